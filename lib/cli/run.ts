import { setFlagsFromString } from "node:v8";
import { showWarnings } from "../model/log/display.js";
import { misuse } from "../model/diagnostics.js";
import type { ModeSimulation, Simulation } from "../model/types.js";
import type { Control } from "../runtime/control.js";
import { type Outcome, type ProgressEvent, progressListener } from "../runtime/protocol.js";
import type { SplitEngines } from "../runtime/ranks/split-engines.js";
import type { RunOptions } from "../runtime/run.js";
import { addWarnings } from "../runtime/warnings.js";
import { outputPathOf, withOutput } from "./default-output.js";
import { EventLines } from "./events.js";
import { ProgressDisplay } from "./progress.js";
import { asOneJob, type RankFlags, steppingJob } from "./ranks.js";
import { EXIT_CODES, printJson } from "./report.js";
import { interruption } from "./signals.js";
import { count, table, wallTime } from "./text.js";
import type { RunSummary } from "../results/result.js";

export interface RunFlags extends Omit<RunOptions, "signal">, RankFlags {
  readonly json?: boolean;
  readonly events?: boolean;
}

/** V8 would optimise the code that starts HDF5, which never runs again, and the exit would wait for it. */
export const PATIENT_OPTIMISER = "--wasm-tiering-budget=1000000000";
/** Setting up would grow V8's nursery to 32 MB, which would then lie idle beside the fields. */
export const SMALL_NURSERY = "--semi-space-growth-factor=1";

function describe(summary: RunSummary, output: string, engines?: SplitEngines): string {
  if (summary.steps === 0)
    return table([
      ["Time", `${wallTime(summary.seconds_setup)} solving modes`],
      ["Result", output],
    ]);
  const idle = engines && engines.ranksUsed < engines.members.length;
  const ranks = !engines
    ? ""
    : `, on ${engines.ranksUsed}${idle ? ` of the ${engines.members.length} ranks: the grid has too few rows for more` : " ranks"}`;
  const times = `${wallTime(summary.seconds_setup)} setting up, ${wallTime(summary.seconds_stepping)} stepping`;
  return table([
    ["Stepped", `${count(summary.cells)} cells for ${count(summary.steps)} steps${ranks}`],
    ["Time", `${times} at ${count(Math.round(summary.mcells_per_second))} million cells a second`],
    ["Field decay", summary.diverged ? "none: the run diverged" : summary.final_decay.toExponential(2)],
    ["Unspent", `${Math.round(100 * summary.cost_unspent)}% of the steps up to run_time`],
    ["Result", output],
  ]);
}

/** Prints a run's summary, and returns its exit code. */
export function reportRun(
  { summary, diverged }: Pick<Outcome, "summary" | "diverged">,
  output: string,
  { json }: { readonly json?: boolean },
  engines?: SplitEngines,
): number {
  if (json) printJson({ ...summary, ranks: engines?.ranksUsed });
  else process.stdout.write(describe(summary, output, engines));
  return diverged ? EXIT_CODES.diverged : EXIT_CODES.done;
}

type Runner = (
  input: { simulation: Simulation; modeSimulation?: ModeSimulation },
  onProgress: (progress: ProgressEvent) => void,
) => Promise<Pick<Outcome, "summary" | "warnings" | "diverged">>;

/** Loads what the run needs. */
async function runnerFor(
  flags: RunFlags & { readonly output: string },
  control: Control,
  engines?: SplitEngines,
): Promise<Runner> {
  if (flags.server === undefined) {
    const { runHere } = await import("../runtime/run-here.js");
    setFlagsFromString(PATIENT_OPTIMISER);
    return async ({ simulation, modeSimulation }, onProgress) => {
      if (!modeSimulation)
        return runHere(
          simulation,
          { ...flags, memory: flags.maxMemory, engines },
          progressListener(control, onProgress),
        );
      if (flags.checkpoint !== undefined) throw misuse("A ModeSimulation takes no steps. Leave out --checkpoint.");
      const { planModeSimulation, runModeSimulation } = await import("../runtime/mode-simulation.js");
      const { destinationsOf } = await import("../runtime/options.js");
      const plan = planModeSimulation(modeSimulation, simulation, flags.maxMemory);
      return runModeSimulation(modeSimulation, plan, await destinationsOf(flags), control);
    };
  }
  const signal = interruption();
  const { fetchResult } = await import("../server/client/run.js");
  return ({ simulation, modeSimulation }, onProgress) => {
    const listener = { ...progressListener(control, onProgress), signal };
    return fetchResult(simulation, { ...flags, upload: modeSimulation }, listener);
  };
}

export async function isResultOf(path: string, simulation: Simulation): Promise<boolean> {
  const [{ loadResult }, { equals }] = await Promise.all([
    import("../formats/load.js"),
    import("../model/equality.js"),
  ]);
  return equals((await loadResult(path)).simulation, simulation);
}

export function runCommand(file: string, flags: RunFlags): Promise<number> {
  setFlagsFromString(SMALL_NURSERY);
  const job = steppingJob([file, flags.output], flags);
  return asOneJob(job, flags, (engines) => runFile(file, flags, job.control, engines));
}

async function runFile(file: string, flags: RunFlags, control: Control, engines?: SplitEngines): Promise<number> {
  const naming = { input: file, given: flags.output, ending: ".result.hdf5" };
  const output = outputPathOf(naming);
  const runner = await runnerFor({ ...flags, output }, control, engines);
  const [{ readEitherInput }, options] = await Promise.all([import("./input.js"), import("../runtime/options.js")]);
  options.checkThreads(flags.threads);
  options.checkServerOptions(flags);
  const { warnings, ...input } = await readEitherInput(file);
  if (flags.server !== undefined) await options.destinationsOf({ output });
  showWarnings(warnings);

  const events = flags.events ? new EventLines() : undefined;
  events?.warn(warnings);
  const display = events ?? new ProgressDisplay(process.stderr);
  const cameFromInput = (path: string) => isResultOf(path, input.simulation);
  const result = await withOutput({ ...naming, cameFromInput }, () =>
    runner(input, (progress) => display.show(progress)).finally(() => display.clear()),
  );
  events?.warn(result.warnings);
  addWarnings(warnings, result.warnings);
  return reportRun(result, output, flags, engines);
}
