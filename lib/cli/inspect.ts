import { AXES, AXIS_NAMES } from "../model/axes.js";
import { type LeapwaveError, misuse } from "../model/diagnostics.js";
import { resolvingConductors } from "../model/grid/conductors/resolve.js";
import { type LengthUnit, lengthUnitOf } from "../model/length-unit.js";
import type { ModeSimulation, Simulation } from "../model/types.js";
import { plannerOf } from "../plan/plan.js";
import { MOST_RANKS } from "../plan/split/cost.js";
import { type Allowance, planOnRanks } from "../plan/split/plan.js";
import { machineResources } from "../runtime/budget.js";
import { type Estimate, estimateOf, type SplitEstimate, splitEstimateOf } from "../runtime/estimate.js";
import { gridFacts, planOrRefusal, tryPlan } from "../runtime/inspection.js";
import { planModeSimulation } from "../runtime/mode-simulation.js";
import { checkThreads } from "../runtime/options.js";
import { readEitherInput } from "./input.js";
import { describeDiagnostics, diagnosticsJson, EXIT_CODES, printJson } from "./report.js";
import { bytes, count, printable, simulatedTime, table, wallTime } from "./text.js";

const NO_STEPS = { dt: 0, run_time: 0, num_time_steps: 0 };
/** In bytes. Past it, a refusal comes without estimates. */
const LARGEST_MACHINE = 16e12;

type Input = { readonly simulation: Simulation; readonly modeSimulation?: ModeSimulation };

function describeAxis(edges: readonly number[], { unit, per }: LengthUnit): string {
  const short = (length: number) => Number((length / per).toPrecision(4));
  const steps = edges.slice(1).map((edge, index) => short(edge - edges[index]));
  const [least, most] = [steps.reduce((a, b) => Math.min(a, b)), steps.reduce((a, b) => Math.max(a, b))];
  const span = `${short(edges[0])} to ${short(edges[edges.length - 1])} ${unit}`;
  return `${span}, in steps of ${least === most ? least : `${least} to ${most}`} ${unit}`;
}

function describe(
  facts: ReturnType<typeof gridFacts>,
  lengths: LengthUnit,
  estimate?: Estimate | SplitEstimate,
): string {
  const rows: [string, string][] = [
    ["Grid", `${facts.num_cells.map(count).join(" × ")} cells, absorbing layers included`],
    ...AXES.map((axis): [string, string] => [
      `  ${AXIS_NAMES[axis]}`,
      describeAxis(facts.boundaries[AXIS_NAMES[axis]], lengths),
    ]),
  ];
  const steps = facts.num_time_steps > 0;
  if (steps) {
    rows.push(["Time step", simulatedTime(facts.dt)]);
    rows.push(["Run time", `${simulatedTime(facts.run_time)}, ${count(facts.num_time_steps)} steps at most`]);
  }
  if (!estimate) return table([...rows, ["Estimates", "none, because leapwave cannot run this simulation:"]]);
  if (steps && estimate.steps !== facts.num_time_steps)
    rows.push(["Fixed angle", `a series of runs, with ${count(estimate.steps)} steps at most in all`]);
  if (steps) rows.push(["Cells stepped", count(estimate.cells)]);
  const split = "ranks" in estimate ? estimate : undefined;
  rows.push(["Memory", `${bytes(estimate.memory_bytes)}${split ? " on the fullest rank" : ""}`]);
  for (const [rank, { memory_bytes, work_share }] of split?.ranks.entries() ?? [])
    rows.push([`  rank ${rank}`, `${bytes(memory_bytes)}, and ${(100 * work_share).toPrecision(3)}% of the work`]);
  rows.push(["Result", bytes(estimate.result_bytes)]);
  const threads = `${estimate.threads} thread${estimate.threads === 1 ? "" : "s"}`;
  const where = split
    ? `${split.ranks.length} ranks of ${threads}, at ${Math.round(100 * split.efficiency)}% efficiency`
    : `${threads} here`;
  return table([
    ...rows,
    ["Time", `about ${wallTime(estimate.seconds)} on ${where}${steps ? ", less with an early shutoff" : ""}`],
  ]);
}

interface Flags {
  readonly json?: boolean;
  readonly threads?: number;
  readonly ranks?: number;
  readonly link?: number;
  readonly maxMemory?: number;
  readonly resolveConductors?: boolean;
}

interface Costs {
  readonly estimate?: Estimate | SplitEstimate;
  readonly refusal?: LeapwaveError;
}

function costsAlone({ simulation, modeSimulation }: Input, { threads, maxMemory }: Flags): Costs {
  const planner = modeSimulation && (() => planModeSimulation(modeSimulation, simulation, maxMemory));
  const { plan, refusal } = tryPlan(simulation, maxMemory, planner);
  return {
    refusal,
    estimate: plan && estimateOf({ ...plan, memoryBytes: plan.commandMemoryBytes }, threads, process.uptime()),
  };
}

/** The ranks' costs are given even where they are too large, as the machines may be larger than this one. */
function costsOnRanks(input: Input, ranks: number, flags: Flags): Costs {
  const { simulation } = input;
  const { cores, bytes } = machineResources();
  const { threads = cores, maxMemory = bytes, link = 10 } = flags;
  const within = (memoryBytes: number) =>
    planOrRefusal(() =>
      planOnRanks(simulation, plannerOf(simulation), Array<Allowance>(ranks).fill({ threads, memoryBytes })),
    );
  const { plan: fitting, refusal } = within(maxMemory);
  const split = fitting ?? within(Math.max(maxMemory, LARGEST_MACHINE)).plan;
  if (split?.costs.length === 0) return costsAlone(input, flags);
  return {
    refusal,
    estimate: split && splitEstimateOf(split, { threads, bitsPerSecond: 1e9 * link }, process.uptime()),
  };
}

export async function inspectCommand(file: string, flags: Flags): Promise<number> {
  const { json, threads, ranks = 1, link, resolveConductors } = flags;
  if (ranks > MOST_RANKS)
    throw misuse(`--ranks is ${ranks}, and the limit is ${MOST_RANKS}. Use fewer, with more threads each.`);
  if (link !== undefined && flags.ranks === undefined) throw misuse("A link joins ranks. Give --ranks too.");
  if (ranks > 1) checkThreads(threads);
  const { simulation: given, modeSimulation, warnings } = await readEitherInput(file);
  const simulation = resolveConductors ? resolvingConductors(given) : given;
  const facts = { ...gridFacts(simulation), ...(modeSimulation && NO_STEPS) };
  const input = { simulation, modeSimulation };
  const { estimate, refusal } =
    ranks > 1 && !modeSimulation ? costsOnRanks(input, ranks, flags) : costsAlone(input, flags);
  if (json) {
    printJson({
      ...facts,
      estimates: estimate ?? null,
      refusal: refusal
        ? { code: refusal.code, message: refusal.message, errors: diagnosticsJson(refusal.diagnostics) }
        : null,
      warnings: diagnosticsJson(warnings),
    });
  } else {
    const reasons = refusal ? describeDiagnostics(refusal.diagnostics) || `${printable(refusal.message)}\n` : "";
    process.stderr.write(describeDiagnostics(warnings));
    process.stdout.write(describe(facts, lengthUnitOf(simulation), estimate) + reasons);
  }
  return EXIT_CODES.done;
}
