import { latticeOf, type LatticeAxis, type Stagger, staggerOf } from "../../grid/lattice.js";
import { atPoint, density, integral, interpolation, nearestPoint, type Stencil } from "../../grid/stencil.js";
import { mapAxes } from "../../model/axes.js";
import { abs, scale } from "../../model/complex.js";
import type { PointDipole, Simulation, UniformCurrentSource } from "../../model/types.js";
import { type Drive, offsetOf, separableDrive } from "./drive.js";
import type { Waveform } from "./waveform.js";

/** Positions this share of a cell from a mirror, or nearer, lie on it. */
const ON_MIRROR = 1e-6;

const scaled = (stencil: Stencil, factor: number): Stencil =>
  new Map([...stencil].map(([index, weight]) => [index, scale(weight, factor)]));

/** How much of a point source the stepped half holds: all above a plane of symmetry, half on it, none below. */
export function steppedShare(axis: LatticeAxis, at: number): number {
  if (!axis.symmetric || axis.invariant) return 1;
  const above = (at - axis.edges[0]) / (axis.edges[1] - axis.edges[0]);
  return Math.abs(above) <= ON_MIRROR ? 0.5 : above > 0 ? 1 : 0;
}

/** The density of a source that is 1 between two positions. Only its stepped part counts; symmetry makes the rest. */
export function spanDensity(axis: LatticeAxis, stagger: Stagger, min: number, max: number): Stencil {
  return density(axis, stagger, integral(axis, stagger, Math.max(min, axis.edges[0]), max));
}

type Current = PointDipole | UniformCurrentSource;

function densityAlong(axis: LatticeAxis, stagger: Stagger, source: Current, center: number, size: number): Stencil {
  if (size === 0) {
    const point = source.interpolate
      ? interpolation(axis, stagger, center)
      : atPoint(axis, stagger, nearestPoint(axis, stagger, center));
    return density(axis, stagger, scaled(point, steppedShare(axis, center)));
  }
  const [min, max] = [center - size / 2, center + size / 2];
  const spread = spanDensity(axis, stagger, min, max);
  return source.confine_to_bounds && !axis.invariant ? confined(axis, stagger, spread, min, max) : spread;
}

/** Moves the current of the points outside the source's bounds onto those inside, keeping its total. */
function confined(axis: LatticeAxis, stagger: Stagger, spread: Stencil, min: number, max: number): Stencil {
  const width = (index: number) => axis.ownInterval(stagger, index).reduce((low, high) => high - low);
  const period = axis.periodic ? axis.thickness : 0;
  const isInside = (index: number) =>
    [0, period].some((shift) => {
      const at = axis.position(stagger, index) + shift;
      return Math.max(min - at, at - max) <= ON_MIRROR * width(index);
    });
  const inside = new Map([...spread].filter(([index]) => isInside(index)));
  const total = (stencil: Stencil) => [...stencil].reduce((sum, [index, value]) => sum + abs(value) * width(index), 0);
  return scaled(inside, total(spread) / total(inside));
}

/** Unit amplitude is a density of 1 along each axis where the source has a size, and an integral of 1 along the rest. */
export function currentDrives(sim: Simulation, source: Current, waveform: Waveform): Drive[] {
  const { polarization, center, size } = source;
  const densities = mapAxes((axis) =>
    densityAlong(latticeOf(sim)[axis], staggerOf(polarization, axis), source, center[axis], size[axis]),
  );
  return separableDrive(polarization, densities, 1, waveform.signal(offsetOf(polarization)));
}
