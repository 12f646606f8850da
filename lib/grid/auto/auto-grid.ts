import { boxBounds } from "../../geometry/bounds.js";
import { mapAxes, type Axis, type Triple } from "../../model/axes.js";
import type { AutoGrid, Simulation } from "../../model/types.js";
import { runningSums } from "../fixed-grids.js";
import { requireCellCount } from "../limits.js";
import { isPeriodic } from "../walls.js";
import { demandsAlong, meshWavelength } from "./demands.js";
import { gradedSteps } from "./grading.js";
import { partition, snapTo } from "./partition.js";

/** The boundaries of a graded grid along one axis; only those above the mirror where the axis has one. */
export function autoBoundaries(sim: Simulation, spec: AutoGrid, axis: Axis): number[] {
  const box = meshedBox(sim);
  const domain = boxBounds(box);
  const segments = box.size[axis] === 0 ? [] : partition(demandsAlong(sim, spec, domain, axis), axis);
  if (segments.length === 0) {
    // A domain thinner than one step is one cell, of the size that vacuum asks for.
    const step = meshWavelength(sim) / spec.min_steps_per_wvl;
    return [box.center[axis] - step / 2, box.center[axis] + step / 2];
  }

  const points = sim.grid_spec.snapping_points.map((point) => point[axis]);
  const snapped = snapTo(segments, points);
  const fewestCells = snapped.reduce((sum, { from, to, step }) => sum + (to - from) / step, 0);
  requireCellCount(axis, fewestCells);

  const steps = gradedSteps(snapped, spec.max_scale, isPeriodic(sim, axis) && sim.symmetry[axis] === 0);
  const boundaries = runningSums(steps).map((distance) => domain.min[axis] + distance);
  boundaries[steps.length] = domain.max[axis];
  return boundaries;
}

/** The part of the domain above every mirror. Structures elsewhere are images of those in it. */
function meshedBox({ center, size, symmetry }: Simulation): { center: Triple<number>; size: Triple<number> } {
  return {
    center: mapAxes((axis) => center[axis] + (symmetry[axis] === 0 ? 0 : size[axis] / 4)),
    size: mapAxes((axis) => size[axis] / (symmetry[axis] === 0 ? 1 : 2)),
  };
}
