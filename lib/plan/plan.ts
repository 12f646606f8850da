/** The way from a valid simulation to a job: `planRun` refuses, lowers and counts the cost. */
import { availableParallelism } from "node:os";
import { LeapwaveError, tooLarge } from "../model/diagnostics.js";
import { fixedAngleSource } from "../model/fixed-angle.js";
import { numTimeSteps, timeStep } from "../model/grid/time.js";
import type { Monitor, Simulation } from "../model/types.js";
import type { AdjointTask, ForwardTask } from "./adjoint/task.js";
import { type Band, bandsOf, freqsOf, MOST_SAMPLES, runTimeOf, tunedTo } from "./fixed-angle.js";
import { lower, type RunPlan, steppedCells } from "./lowering.js";
import {
  gigabytes,
  LEAST_BYTES_PER_CELL,
  machineMemory,
  type Overhead,
  OVERHEAD,
  OverMemory,
  requireMemory,
} from "./memory.js";
import { monitorCost, roleOf } from "./monitors/table.js";
import { footprintOf } from "./native/engine.js";
import { mightBeHeld, SplitCost } from "./split/cost.js";
import { unsupportedFeatures } from "./support/features.js";
import { refusedAtFixedAngle } from "./support/fixed-angle.js";
import { refusal } from "./support/refusal.js";

/** What a job will take. */
export interface JobCost {
  readonly simulation: Simulation;
  /** The cells that are stepped: absorbing layers count, and mirrored halves do not. */
  readonly cells: number;
  readonly steps: number;
  /** The peak of the whole process. */
  readonly memoryBytes: number;
  /** The same for the command line, which has no worker. */
  readonly commandMemoryBytes: number;
  readonly resultBytes: number;
  /** Of the memory, what a job has beside one plain run: sums over its region, and whatever else it holds. */
  readonly sumBytes?: number;
  readonly heldBytes?: number;
  /** Of the whole run, in the engine's unit, and the most threads that can share the parallel part. */
  readonly work: { readonly parallel: number; readonly serial: number; readonly threads: number };
}

export interface SinglePlan extends JobCost, RunPlan {
  readonly bands?: undefined;
  /** Makes it one of the two runs of a gradient. */
  readonly task?: ForwardTask | AdjointTask;
}

/** A wave at a fixed angle takes up to one run for each frequency, and each is lowered in its turn. The cost is of all. */
export interface SeriesPlan extends JobCost {
  readonly bands: readonly Band[];
  readonly lowered?: undefined;
  readonly task?: undefined;
}

/** All that a worker needs. */
export type Plan = SinglePlan | SeriesPlan;

const MOST_STEPS = 2 ** 31 - 1;
const SETUP_WORK_PER_CELL = 1;

/** A plan that holds more throughout: on the ranks that step a region, and on the first rank. */
export function withMoreMemory(
  plan: SinglePlan,
  more: { readonly sumBytes: number; readonly heldBytes: number },
  remedy: string,
  memoryLimit?: number,
): SinglePlan {
  const bytes = more.sumBytes + more.heldBytes;
  requireMemory(plan.memoryBytes + bytes, memoryLimit, [], remedy);
  return {
    ...plan,
    ...more,
    memoryBytes: plan.memoryBytes + bytes,
    commandMemoryBytes: plan.commandMemoryBytes + bytes,
  };
}

export function splitCostOf(plan: Plan): SplitCost {
  const { heldBytes = 0, sumBytes = 0, task } = plan;
  if (plan.bands)
    return new SplitCost({ run: lower(largestRun(plan.simulation, plan.bands)), streams: false, heldBytes });
  return new SplitCost({ run: plan, streams: true, heldBytes, region: task && { ...task.region, bytes: sumBytes } });
}

/** Makes a plan within a limit of memory. */
export type Planner<Made extends Plan> = (memoryLimit?: number) => Made;

/** What a refusal says of the ranks that would hold a job, with `limit` bytes and so many threads each. */
export function ranksNeeded(sim: Simulation, planner: Planner<Plan>, limit: number, threads: number): string {
  const ranks = mightBeHeld(sim, limit) ? splitCostOf(planner(Infinity)).ranksWithin(limit, threads) : undefined;
  const each = `with ${gigabytes(limit)} each`;
  return ranks ? `${ranks} ranks of MPI ${each} would hold it.` : `No number of ranks of MPI ${each} would hold it.`;
}

/** Follows a planner. Its refusal of a job that needs too much memory says how many ranks would hold that. */
export function orOnRanks<Made extends Plan>(sim: Simulation, planner: Planner<Made>, memoryLimit?: number): Made {
  try {
    return planner(memoryLimit);
  } catch (failure) {
    if (!(failure instanceof OverMemory)) throw failure;
    const [{ path, message, remedy }] = failure.diagnostics;
    const ranks = ranksNeeded(sim, planner, memoryLimit ?? machineMemory(), availableParallelism());
    throw tooLarge(path, `${message} ${ranks}`, remedy);
  }
}

/** The planner of `planRun`. It throws at once what the engine lacks. */
export function plannerOf(simulation: Simulation): Planner<Plan> {
  const refusals = [...unsupportedFeatures(simulation), ...refusedAtFixedAngle(simulation)];
  if (refusals.length > 0) throw LeapwaveError.of("unsupported", refusals);
  return (memoryLimit) => (fixedAngleSource(simulation) ? planSeries : planOne)(simulation, memoryLimit);
}

/** @throws LeapwaveError "unsupported" or "too_large", before anything is allocated. */
export const planRun = (simulation: Simulation, memoryLimit?: number): Plan =>
  orOnRanks(simulation, plannerOf(simulation), memoryLimit);

/** @throws LeapwaveError "unsupported" if a checkpoint is asked of a plan that cannot save one. */
export function checkCheckpoint(plan: Plan, checkpoint: string | undefined): void {
  if (!plan.bands || checkpoint === undefined) return;
  const feature = "a FixedAngleSpec with a checkpoint";
  throw LeapwaveError.of("unsupported", [refusal(["sources", 0, "angular_spec"], feature, "Run it without one.")]);
}

const fullestOf = (bands: readonly Band[]) =>
  bands.reduce((most, band) => (band.freqs.length > most.freqs.length ? band : most));

function largestRun(simulation: Simulation, bands: readonly Band[]): Simulation {
  const fullest = fullestOf(bands);
  const shortened = simulation.monitors.map((monitor) => {
    const role = roleOf(monitor);
    if (role === "still" || role === "tracked") return monitor;
    return { ...monitor, freqs: freqsOf(monitor).slice(0, role === "smooth" ? fullest.freqs.length : 1) } as Monitor;
  });
  return tunedTo(simulation, fullest, fullest.freqs[0], shortened);
}

/** The worst case, in which no frequency can be interpolated. Its largest run stands for all. */
function planSeries(simulation: Simulation, memoryLimit?: number): SeriesPlan {
  const bands = bandsOf(simulation);
  const largest = largestRun(simulation, bands);
  const one = planOne(largest, memoryLimit);
  const dt = timeStep(largest);
  const stepsOf = (band: Band) => Math.ceil((runTimeOf(simulation, band) + dt) / dt);
  const steps = bands.reduce((sum, band) => sum + band.freqs.length * stepsOf(band), 0);
  if (steps > MOST_STEPS) {
    const message = `The runs of a fixed angle need ${steps} steps, and the limit is ${MOST_STEPS}.`;
    throw tooLarge(["run_time"], message, "Shorten run_time, record fewer frequencies or keep away from grazing.");
  }
  const resultBytes = simulation.monitors.reduce((sum, each) => sum + monitorCost(simulation, each).resultBytes, 0);
  // Samples are doubles, where most results are singles.
  const held = resultBytes + (fullestOf(bands).freqs.length > 1 ? 2 * MOST_SAMPLES * one.resultBytes : 0);
  requireMemory(one.memoryBytes + held, memoryLimit, ["monitors"], "Record fewer frequencies or points.");
  const runs = bands.reduce((sum, band) => sum + band.freqs.length, 0);
  return {
    simulation,
    cells: one.cells,
    steps,
    memoryBytes: one.memoryBytes + held,
    commandMemoryBytes: one.commandMemoryBytes + held,
    resultBytes,
    heldBytes: held,
    work: { ...one.work, parallel: (one.work.parallel * steps) / one.steps, serial: one.work.serial * runs },
    bands,
  };
}

/** For a simulation that `planRun` has accepted, and that has no fixed angle. */
export function planOne(simulation: Simulation, memoryLimit?: number): SinglePlan {
  const steps = numTimeSteps(simulation);
  if (steps > MOST_STEPS) {
    throw tooLarge(["run_time"], `The run needs ${steps} steps, and the limit is ${MOST_STEPS}.`, "Shorten run_time.");
  }
  const cells = steppedCells(simulation);
  const requireForGrid = (bytes: number) =>
    requireMemory(
      OVERHEAD.worker.stepping + bytes,
      memoryLimit,
      ["grid_spec"],
      "Use a coarser grid, a smaller domain or a symmetry.",
    );
  requireForGrid(LEAST_BYTES_PER_CELL * cells);
  const run = lower(simulation);
  const engine = footprintOf(run.lowered.spec);
  requireForGrid(engine.bytes);

  const work = { parallel: engine.work * steps + SETUP_WORK_PER_CELL * cells, serial: 0, threads: engine.threads };
  // The fields are freed before the results are made.
  let [workingBytes, grownBytes, resultBytes] = [0, 0, 0];
  const steppingBytes = () => workingBytes + Math.max(engine.bytes, grownBytes);
  for (const [index, monitor] of simulation.monitors.entries()) {
    const cost = monitorCost(simulation, monitor);
    resultBytes += cost.resultBytes;
    workingBytes += cost.workingBytes;
    grownBytes += cost.resultBytes - (cost.reusedBytes ?? 0);
    work.parallel += cost.parallelWork;
    work.serial += cost.serialWork;
    requireMemory(
      OVERHEAD.worker.stepping + steppingBytes(),
      memoryLimit,
      ["monitors", index],
      "Record fewer frequencies, times or points.",
    );
  }
  const peakWith = ({ stepping, writing }: Overhead) =>
    Math.round(Math.max(stepping + steppingBytes(), writing + resultBytes));
  const [memoryBytes, commandMemoryBytes] = [OVERHEAD.worker, OVERHEAD.command].map(peakWith);
  return { ...run, memoryBytes, commandMemoryBytes, resultBytes, work };
}
