/**
 * Waves run slow on a grid, as if ε were larger by the share (q ε h² − c² dt²) k0² / 12 in the mean over directions,
 * where q is 3/4 in two dimensions and 3/5 in three. The tensors of tilted surfaces leave this as the main error, so
 * beside them the engine steps media whose ε is lowered by as much at the carrier.
 */
import { boundsOf } from "../geometry/bounds.js";
import { type LatticeAxis, latticeOf } from "../grid/lattice.js";
import { timeStep } from "../grid/time.js";
import { AXES } from "../model/axes.js";
import { bodiesOf } from "../model/bodies.js";
import { scale } from "../model/complex.js";
import { C_0 } from "../model/constants.js";
import type { PoleResidueForm } from "../model/dispersion.js";
import { isPec, permittivityAt } from "../model/medium.js";
import type { AnyMedium, Simulation } from "../model/types.js";

/** The factor on the susceptibility ε − 1 of a dielectric of a given ε. So vacuum stays, and no ε∞ falls below 1. */
export type Correction = (permittivity: number) => number;

/** The formula holds for small errors. This is reached at under five cells in a wavelength. */
const MOST_CORRECTION = 0.1;

/** The mean square of the steps over some intervals, by length. */
function meanSquareStep({ edges, cells, symmetric }: LatticeAxis, intervals: readonly [number, number][]): number {
  const images = intervals.map(([low, high]): [number, number] => [2 * edges[0] - high, 2 * edges[0] - low]);
  const sorted = [...intervals, ...(symmetric ? images : [])].sort(([a], [b]) => a - b);
  let [length, cubes, next, reach] = [0, 0, 0, -Infinity];
  for (let cell = 0; cell < cells; cell++) {
    const step = edges[cell + 1] - edges[cell];
    const margin = 1e-6 * step;
    for (; next < sorted.length && sorted[next][0] < edges[cell + 1] - margin; next++) {
      reach = Math.max(reach, sorted[next][1]);
    }
    if (reach <= edges[cell] + margin) continue;
    length += step;
    cubes += step ** 3;
  }
  return length > 0 ? cubes / length : 0;
}

/**
 * All media get one smooth function of ε, or a faint contrast between two of them would be lost. Its h is the step in
 * the densest, where a graded grid is finest, so that no medium is corrected too far.
 */
export function dispersionCorrection(sim: Simulation, frequency: number): Correction {
  const lattice = latticeOf(sim);
  const varying = AXES.filter((axis) => !lattice[axis].invariant);
  const densities = new Map<AnyMedium, number>();
  const densityOf = (medium: AnyMedium) => {
    const isBulk = medium.type !== "Medium2D" && !isPec(medium);
    if (!densities.has(medium)) densities.set(medium, isBulk ? permittivityAt(medium, frequency).real : 0);
    return densities.get(medium)!;
  };
  const everywhere = { min: [-Infinity, -Infinity, -Infinity], max: [Infinity, Infinity, Infinity] };
  const bodies = [
    { density: densityOf(sim.medium), ...everywhere },
    ...bodiesOf(sim).map(({ geometry, medium }) => ({ density: densityOf(medium), ...boundsOf(geometry) })),
  ].filter(({ min, max }) => AXES.every((a) => min[a] <= lattice[a].extent[1] && max[a] >= lattice[a].extent[0]));
  const highest = bodies.reduce((most, { density }) => Math.max(most, density), -Infinity);
  const densest = bodies.filter(({ density }) => density === highest);
  const squares = varying.map((a) =>
    meanSquareStep(
      lattice[a],
      densest.map(({ min, max }) => [min[a], max[a]]),
    ),
  );
  const spatial = ((3 / (varying.length + 2)) * squares.reduce((sum, square) => sum + square, 0)) / varying.length;
  const [temporal, k0] = [(C_0 * timeStep(sim)) ** 2, (2 * Math.PI * frequency) / C_0];
  // With e(ε) that share, ε e(ε) − e(1) is taken off, which has the factor ε − 1.
  return (permittivity) =>
    1 - Math.min(MOST_CORRECTION, Math.max(0, ((spatial * (permittivity + 1) - temporal) * k0 ** 2) / 12));
}

/** A law with its susceptibility multiplied by a factor. */
export function scaledForm({ eps_inf, conductivity, poles }: PoleResidueForm, factor: number): PoleResidueForm {
  return {
    eps_inf: 1 + factor * (eps_inf - 1),
    conductivity: factor * conductivity,
    poles: poles.map(([a, c]) => [a, scale(c, factor)]),
  };
}
