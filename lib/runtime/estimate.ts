import { simulationOrThrow, validateSimulation } from "../model/simulation/validate.js";
import type { Simulation } from "../model/types.js";
import { tunedTo } from "../plan/fixed-angle.js";
import { idleSpec } from "../plan/lowering.js";
import { createEngine, footprintOf, paintingSeconds } from "../plan/native/engine.js";
import { type Plan, planRun, type JobCost } from "../plan/plan.js";
import type { SplitPlan } from "../plan/split/plan.js";
import { machineResources } from "./budget.js";
import { checkThreads } from "./options.js";

/** What a run would cost. */
export interface Estimate {
  /** The cells stepped: absorbing layers included, mirror images not. */
  readonly cells: number;
  /** Up to `run_time`. */
  readonly steps: number;
  /** The peak of the whole process. */
  readonly memory_bytes: number;
  readonly result_bytes: number;
  /** The wall time on this machine if no shutoff ends the run early. */
  readonly seconds: number;
  /** How many threads would share the stepping. */
  readonly threads: number;
}

const START_SECONDS = 0.45;
/** Real grids wait for memory more than the trial does. */
const OVER_TRIAL = 1.2;
const WRITTEN_BYTES_PER_SECOND = 5e8;
/** How much of a further thread's speed reaches the run. */
const THREAD_YIELD = 0.75;
/** A rank's rate over that of a process with no neighbours, and a link's over its nominal speed. */
const RANK_YIELD = 0.92;
const LINK_YIELD = 0.8;
const RANKS_START_SECONDS = 0.4;
/** As in native/engine/layout.cpp. */
const CELLS_PER_THREAD = 12000;
const TRIAL = { rounds: 7, steps: 32 };

/** A grid that overflows a core's own cache, as real ones do. */
const TRIAL_SIMULATION = {
  size: [32, 40, 136],
  run_time: 1e-12,
  sources: [
    { type: "PointDipole", polarization: "Ex", source_time: { type: "GaussianPulse", freq0: 1e13, fwidth: 1e12 } },
  ],
  grid_spec: Object.fromEntries(["x", "y", "z"].map((axis) => [`grid_${axis}`, { type: "UniformGrid", dl: 1 }])),
};

let secondsPerWork: number | undefined;

/** Times a small grid on one thread, once per process. It takes about a tenth of a second. */
function measureSpeed(): number {
  const spec = idleSpec(simulationOrThrow(validateSimulation(TRIAL_SIMULATION)), 1);
  const engine = createEngine(spec);
  try {
    const times = Array.from({ length: TRIAL.rounds }, () => {
      const start = performance.now();
      engine.advance(TRIAL.steps);
      return (performance.now() - start) / 1000;
    });
    return times.sort((a, b) => a - b)[TRIAL.rounds >> 1] / (TRIAL.steps * footprintOf(spec).work);
  } finally {
    engine.dispose();
  }
}

/** The time that one thread takes to paint the grid of each run of a plan. */
function setUpSeconds({ simulation, lowered, bands }: JobCost & Partial<Pick<Plan, "lowered" | "bands">>): number {
  if (lowered) return paintingSeconds({ ...lowered.spec, threads: 1 });
  if (!bands) return 0;
  const runs = bands.reduce((sum, { freqs }) => sum + freqs.length, 0);
  return runs * paintingSeconds(idleSpec(tunedTo(simulation, bands[0], bands[0].freqs[0], []), 1));
}

const speedUpOf = (threads: number) => 1 + THREAD_YIELD * (threads - 1);

/** The times of the parts of a job: those that threads share, on one thread, and all the rest. */
function secondsOf(plan: JobCost, readingSeconds: number) {
  const perWork = OVER_TRIAL * (secondsPerWork ??= measureSpeed());
  const rest = Math.max(START_SECONDS, readingSeconds) + plan.resultBytes / WRITTEN_BYTES_PER_SECOND;
  return { setUp: setUpSeconds(plan), stepping: perWork * plan.work.parallel, rest: rest + perWork * plan.work.serial };
}

/** `readingSeconds` is how long it took to start, read the simulation and plan it, where a run would do the same. */
export function estimateOf(plan: JobCost, wanted = Infinity, readingSeconds = 0): Estimate {
  const { cells, steps, memoryBytes, resultBytes, work } = plan;
  const threads = Math.min(wanted, work.threads, machineResources().cores);
  const { setUp, stepping, rest } = secondsOf(plan, readingSeconds);
  const seconds = rest + (setUp + stepping) / speedUpOf(threads);
  return { cells, steps, memory_bytes: memoryBytes, result_bytes: resultBytes, seconds, threads };
}

/** `memory_bytes` is that of the rank which needs most, and `threads` those of each. */
export interface SplitEstimate extends Estimate {
  readonly ranks: readonly { readonly memory_bytes: number; readonly work_share: number }[];
  /** The time that stepping would take if the ranks shared it evenly and never waited, over that expected. */
  readonly efficiency: number;
}

/** For ranks that have cores like this machine's, and a link each. Rows travel while others are stepped. */
export function splitEstimateOf(
  { plan, costs }: SplitPlan<Plan>,
  { threads: wanted, bitsPerSecond }: { readonly threads: number; readonly bitsPerSecond: number },
  readingSeconds = 0,
): SplitEstimate {
  const { cells, steps, resultBytes } = plan;
  const threads = Math.max(1, Math.min(wanted, Math.floor(cells / CELLS_PER_THREAD / costs.length)));
  const { setUp, stepping, rest } = secondsOf(plan, readingSeconds);
  const alone = stepping / speedUpOf(threads);
  const sending = (bytes: number) => (8 * bytes) / (LINK_YIELD * bitsPerSecond);
  const slowest = Math.max(
    ...costs.map((cost) => Math.max((alone * cost.work) / RANK_YIELD, steps * sending(cost.sentBytes))),
  );
  const once = RANKS_START_SECONDS + setUp / speedUpOf(threads) / costs.length + sending(resultBytes);
  return {
    cells,
    steps,
    memory_bytes: Math.max(...costs.map(({ memoryBytes }) => memoryBytes)),
    result_bytes: resultBytes,
    seconds: rest + once + slowest,
    threads,
    ranks: costs.map(({ memoryBytes, work }) => ({ memory_bytes: memoryBytes, work_share: work })),
    efficiency: alone / costs.length / slowest,
  };
}

/**
 * The cost of a run, found without allocating it. `threads` is one per core by default, as for `run`.
 *
 * @throws LeapwaveError as `run` would: "invalid", "unsupported", or "too_large" with the size needed.
 */
export function estimate(simulation: Simulation, { threads }: { readonly threads?: number } = {}): Estimate {
  checkThreads(threads);
  return estimateOf(planRun(simulationOrThrow(validateSimulation(simulation))), threads);
}
