import { type Bounds, boundsOf, boundsTouch, boxBounds } from "../geometry/bounds.js";
import { contains } from "../geometry/contains.js";
import { AXES, type Axis, type Triple, mapAxes } from "../model/axes.js";
import { equals } from "../model/equality.js";
import type { AnyMedium, Simulation } from "../model/types.js";
import { type Findings, error } from "./rule.js";

/** Where a range is probed, as shares of its length. */
const PROBES = [1e-6, 0.13, 0.31, 0.5, 0.69, 0.87, 1 - 1e-6];

/** The distance between the two points of a probe, likewise. A shape that only grazes the plane holds just one. */
const PROBE_SPAN = [1e-4, 1.3e-4, 1.7e-4];

/** Probing costs the product of this and the number of structures that touch the plane. */
const MOST_STRUCTURES_PROBED = 16;

/** The one axis of zero size, if there is exactly one. */
export function normalAxis({ size }: { size: Triple<number> }): Axis | undefined {
  const flat = AXES.filter((axis) => size[axis] === 0);
  return flat.length === 1 ? flat[0] : undefined;
}

export function* checkPlanar(part: { type: string; size: Triple<number> }): Findings {
  if (normalAxis(part) !== undefined) return;
  yield error(
    "not_planar",
    ["size"],
    `A ${part.type} must be a plane, but its size is (${part.size.join(", ")}).`,
    "Set exactly one size to 0.",
    part.size,
  );
}

/** The face of a box on one side of an axis. */
export function faceOf(box: Bounds, normal: Axis, side: keyof Bounds): Bounds {
  const corner = (end: keyof Bounds) => mapAxes((axis) => box[axis === normal ? side : end][axis]);
  return { min: corner("min"), max: corner("max") };
}

const overlap = (a: Bounds, b: Bounds): Bounds => ({
  min: mapAxes((axis) => Math.max(a.min[axis], b.min[axis])),
  max: mapAxes((axis) => Math.min(a.max[axis], b.max[axis])),
});

const sameMedium = (a: AnyMedium, b: AnyMedium) => equals({ ...a, name: null }, { ...b, name: null });

/** Pairs of points close together, spread over an area. */
function* probesIn({ min, max }: Bounds): Iterable<[Triple<number>, Triple<number>]> {
  const at = (shares: Triple<number>) => mapAxes((axis) => min[axis] + shares[axis] * (max[axis] - min[axis]));
  const [xs, ys, zs] = mapAxes((axis) => (min[axis] === max[axis] ? [0] : PROBES));
  for (const shares of xs.flatMap((x) => ys.flatMap((y) => zs.map((z) => [x, y, z] as const)))) {
    yield [at(shares), at(mapAxes((axis) => shares[axis] + (shares[axis] < 0.5 ? 1 : -1) * PROBE_SPAN[axis]))];
  }
}

/**
 * The media on the part of a plane that is inside the domain: none, one, or the first two that differ. They are found
 * by probing the plane and each structure's share of it, so two are never reported in error.
 */
export function mediaOn(sim: Simulation, plane: Bounds): AnyMedium[] {
  const domain = boxBounds(sim);
  if (!boundsTouch(plane, domain)) return [];
  const region = overlap(plane, domain);
  const touching = sim.structures.filter(({ geometry }) => boundsTouch(boundsOf(geometry), region));
  if (touching.every(({ medium }) => sameMedium(medium, sim.medium))) return [sim.medium];
  const mediumAt = (point: Triple<number>) =>
    touching.findLast(({ geometry }) => contains(geometry, point))?.medium ?? sim.medium;
  const found: AnyMedium[] = [];
  const isNew = (medium: AnyMedium) =>
    found.length < 2 && !found.some((known) => known === medium || sameMedium(known, medium));
  const probe = (area: Bounds) => {
    for (const [point, neighbour] of probesIn(area)) {
      const medium = mediumAt(point);
      if (isNew(medium) && sameMedium(medium, mediumAt(neighbour))) found.push(medium);
    }
  };
  const hasArea = ({ min, max }: Bounds) =>
    AXES.every((axis) => min[axis] < max[axis] || region.min[axis] === region.max[axis]);
  probe(region);
  const suspects = touching
    .filter(({ medium }) => isNew(medium))
    .map(({ geometry }) => overlap(boundsOf(geometry), region));
  for (const area of suspects.filter(hasArea).slice(-MOST_STRUCTURES_PROBED)) if (found.length < 2) probe(area);
  return found;
}
