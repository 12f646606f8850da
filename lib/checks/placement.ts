import { boundsOf, boundsTouch, boxBounds } from "../geometry/bounds.js";
import { AXES, AXIS_NAMES, type Axis } from "../model/axes.js";
import { C_0 } from "../model/constants.js";
import type { BoundaryEdge, Monitor, Simulation, Source } from "../model/types.js";
import { surfacesOf } from "./planes.js";
import { type Rule, error, um, warning } from "./rule.js";
import { isMatchedLayer } from "./walls.js";

/** Positions that agree to this share count as equal. */
const COINCIDENT = 1e-9;

export interface Face {
  readonly axis: Axis;
  readonly end: "min" | "max";
  readonly label: string;
  readonly wall: BoundaryEdge;
  /** How far a coordinate lies outside the domain through this face (µm); negative on the inner side. */
  beyond(position: number): number;
}

export function facesOf(sim: Simulation): Face[] {
  const { min, max } = boxBounds(sim);
  return AXES.flatMap((axis): Face[] => {
    const name = AXIS_NAMES[axis];
    const { minus, plus } = sim.boundary_spec[name];
    return [
      { axis, end: "min", label: `${name}-`, wall: minus, beyond: (position) => min[axis] - position },
      { axis, end: "max", label: `${name}+`, wall: plus, beyond: (position) => position - max[axis] },
    ];
  });
}

/** Every source and monitor, with its path. */
export function* sourcesAndMonitors(sim: Simulation): Iterable<[Source | Monitor, readonly [string, number]]> {
  for (const list of ["sources", "monitors"] as const) {
    for (const [index, item] of sim[list].entries()) yield [item, [list, index]];
  }
}

export const uniqueNames: Rule = {
  needs: [],
  *check(sim) {
    for (const list of ["structures", "sources", "monitors"] as const) {
      const seen = new Set<string>();
      for (const [index, { name }] of sim[list].entries()) {
        if (name === null || name === "") continue;
        if (seen.has(name))
          yield error(
            "duplicate_name",
            [list, index, "name"],
            `Two ${list} are called ${JSON.stringify(name)}.`,
            "Rename one.",
            name,
          );
        seen.add(name);
      }
    }
  },
};

export const insideDomain: Rule = {
  needs: ["center", "size"],
  *check(sim) {
    const domain = boxBounds(sim);
    for (const [item, path] of sourcesAndMonitors(sim)) {
      const { min, max } = boxBounds(item);
      const gap = (axis: Axis) => Math.max(min[axis] - domain.max[axis], domain.min[axis] - max[axis]);
      const axis = AXES.find((axis) => gap(axis) > 0 || (gap(axis) === 0 && sim.size[axis] > 0));
      if (axis === undefined) {
        if ("exclude_surfaces" in item && !surfacesOf(item).some((surface) => boundsTouch(surface, domain)))
          yield error(
            "outside_domain",
            path,
            `Every face of the ${item.type} is outside the domain or left out.`,
            "Shrink the box until it fits inside.",
            item.size,
          );
        continue;
      }
      const where = gap(axis) === 0 ? "on the edge of" : `${um(gap(axis))} outside`;
      const span = `${um(domain.min[axis])} to ${um(domain.max[axis])} along ${AXIS_NAMES[axis]}`;
      yield error(
        "outside_domain",
        path,
        `The ${item.type} lies ${where} the domain, which spans ${span}.`,
        "Move it inside, or enlarge the domain.",
        item.center,
      );
    }
  },
};

export const modePlanesOnMirrors: Rule = {
  needs: ["center"],
  *check(sim) {
    for (const [item, path] of sourcesAndMonitors(sim)) {
      if (item.type !== "ModeSource" && item.type !== "ModeMonitor") continue;
      for (const axis of AXES) {
        const offset = item.center[axis] - sim.center[axis];
        if (sim.symmetry[axis] === 0 || offset === 0 || offset >= item.size[axis] / 2) continue;
        const message = `The ${item.type} reaches past the ${AXIS_NAMES[axis]} mirror, but its centre is ${um(offset)} off it.`;
        yield error(
          "mode_plane_symmetry",
          [...path, "center", axis],
          message,
          `Centre it at exactly ${sim.center[axis]}, or keep it on the positive side.`,
          item.center[axis],
        );
      }
    }
  },
};

export const structuresClearOfFaces: Rule = {
  needs: ["center", "size", "boundary_spec"],
  *check(sim) {
    const [domain, faces] = [boxBounds(sim), facesOf(sim)];
    const margin = sim.sources.reduce((most, { source_time }) => Math.max(most, C_0 / source_time.freq0 / 2), 0);
    for (const [index, { geometry }] of sim.structures.entries()) {
      const path = ["structures", index];
      const bounds = boundsOf(geometry);
      const endAt = (face: Face) => bounds[face.end][face.axis];
      const overhang = (face: Face) => face.beyond(endAt(face));
      if (!boundsTouch(bounds, domain))
        yield warning(
          "structure_outside",
          path,
          "The structure lies wholly outside the domain.",
          "Move it or remove it. Lengths are in µm.",
          [bounds.min, bounds.max],
        );
      const flush = faces.find(
        (face) => Math.abs(overhang(face)) <= COINCIDENT * Math.abs(domain[face.end][face.axis]),
      );
      if (flush)
        yield warning(
          "structure_at_edge",
          path,
          `The structure ends exactly on the domain's ${flush.label} face.`,
          "If it should go on, extend it well past that face.",
          endAt(flush),
        );
      const near = faces.find((face) => isMatchedLayer(face.wall) && overhang(face) < 0 && overhang(face) > -margin);
      if (near) {
        const message = `The structure ends ${um(-overhang(near))} short of the ${near.label} PML, where its evanescent fields can make the run diverge.`;
        yield warning(
          "structure_near_pml",
          path,
          message,
          `Leave half a wavelength, ${um(margin)}, or extend it through the PML.`,
          endAt(near),
        );
      }
    }
  },
};
