import { boxBounds } from "../geometry/bounds.js";
import { AXES } from "../model/axes.js";
import { sqrt } from "../model/complex.js";
import { C_0 } from "../model/constants.js";
import { invalidInput, LeapwaveError } from "../model/diagnostics.js";
import { courantIndex, isPec, permittivityAt } from "../model/medium.js";
import { endTime } from "../model/source-time.js";
import type { Simulation } from "../model/types.js";
import { cached } from "./cache.js";
import { gridOf } from "./grid.js";
import { mediaOf } from "./media.js";

/** The share of the time step that conformal PEC gives up when `subpixel` is simply `true`. */
const DEFAULT_CONFORMAL_REDUCTION = 0.3;

/**
 * Seconds per step: courant · n / (c · √Σ 1/Δ²), with Δ the smallest step of each axis that has more than one cell,
 * and n the lowest high-frequency index, at most 1. Conformal PEC reduces it further.
 */
export const timeStep = cached((sim: Simulation): number => {
  const { boundaries } = gridOf(sim);
  const varying = boundaries.filter((axis) => axis.length > 2);
  // A single cell has no stability limit; its own size still gives a step that resolves the wave.
  const steps = (varying.length > 0 ? varying : boundaries).map(smallestStep);
  const length = 1 / Math.sqrt(steps.reduce((sum, step) => sum + 1 / step ** 2, 0));
  const media = mediaOf(sim);
  const index = media.reduce((lowest, medium) => Math.min(lowest, courantIndex(medium)), 1);
  const courant = sim.courant * (media.some(isPec) ? 1 - conformalReduction(sim) : 1);
  const dt = (index * courant * length) / C_0;
  if (dt > 0 && Number.isFinite(dt)) return dt;
  throw invalidInput(
    "time_step",
    ["courant"],
    `A Courant factor of ${courant}, a lowest index of ${index} and cells of ${length} µm give a time step of ${dt} s.`,
    "Keep the Courant factor, every high-frequency permittivity and the grid steps above zero.",
  );
});

/**
 * Seconds to simulate. A `RunTimeSpec` gives source_factor × the latest end of a source, plus quality_factor × the
 * time to cross the domain's longest side at the highest index.
 */
export const runTime = cached((sim: Simulation): number => {
  if (typeof sim.run_time === "number") return sim.run_time;
  const { source_factor, quality_factor } = sim.run_time;
  const { min, max } = boxBounds(sim);
  const longestSide = Math.max(...AXES.map((axis) => max[axis] - min[axis]));
  return source_factor * latestSourceEnd(sim) + (quality_factor * highestIndex(sim) * longestSide) / C_0;
});

/** The number of times n · dt, counting n = 0, up to and including the first that reaches the run time. */
export function numTimeSteps(sim: Simulation): number {
  const dt = timeStep(sim);
  const steps = Math.ceil((runTime(sim) + dt) / dt);
  if (Number.isSafeInteger(steps)) return steps;
  throw LeapwaveError.of("too_large", [
    {
      severity: "error",
      code: "too_many_steps",
      path: ["run_time"],
      message: `A run of ${runTime(sim)} s needs ${steps} steps of ${dt} s.`,
      remedy: "Shorten run_time, which is in seconds.",
    },
  ]);
}

function smallestStep(boundaries: readonly number[]): number {
  let smallest = Infinity;
  for (let index = 1; index < boundaries.length; index++) {
    smallest = Math.min(smallest, boundaries[index] - boundaries[index - 1]);
  }
  return smallest;
}

/** The share of the time step that conformal PEC gives up. */
export function conformalReduction({ subpixel }: Simulation): number {
  if (typeof subpixel === "boolean") return subpixel ? DEFAULT_CONFORMAL_REDUCTION : 0;
  return subpixel.pec.type === "PECConformal" ? subpixel.pec.timestep_reduction : 0;
}

function latestSourceEnd({ sources }: Simulation): number {
  const ends = sources.flatMap(({ source_time }) => endTime(source_time) ?? []);
  if (ends.length > 0 || sources.length === 0) return ends.reduce((latest, end) => Math.max(latest, end), 0);
  throw invalidInput(
    "run_time_spec",
    ["run_time"],
    "A RunTimeSpec counts from the end of the sources, and none of them ends.",
    "Give run_time in seconds, or use a pulse.",
  );
}

/** The highest real index at any source's centre frequency; that of vacuum where there is no source. */
function highestIndex(sim: Simulation): number {
  if (sim.sources.length === 0) return 1;
  const media = mediaOf(sim);
  let highest = 0;
  for (const frequency of new Set(sim.sources.map(({ source_time }) => source_time.freq0))) {
    for (const medium of media) highest = Math.max(highest, sqrt(permittivityAt(medium, frequency)).real);
  }
  return highest;
}
