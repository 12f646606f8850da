import { AXIS_NAMES, mapAxes, type Axis, type Triple } from "../model/axes.js";
import type { BoundaryEdge, Simulation } from "../model/types.js";
import { cached } from "./cache.js";

export interface Walls {
  readonly minus: BoundaryEdge;
  readonly plus: BoundaryEdge;
}

/** The boundary conditions in force. A periodic wall that faces a PEC or PMC wall becomes that conductor too. */
export const wallsOf = cached((sim: Simulation): Triple<Walls> => {
  const facing = (wall: BoundaryEdge, opposite: BoundaryEdge): BoundaryEdge =>
    wall.type === "Periodic" && (opposite.type === "PECBoundary" || opposite.type === "PMCBoundary") ? opposite : wall;
  return Object.freeze(
    mapAxes((axis) => {
      const { minus, plus } = sim.boundary_spec[AXIS_NAMES[axis]];
      return Object.freeze({ minus: facing(minus, plus), plus: facing(plus, minus) });
    }),
  );
});

/** Whether the axis wraps around, with or without a Bloch phase. */
export function isPeriodic(sim: Simulation, axis: Axis): boolean {
  const { minus, plus } = wallsOf(sim)[axis];
  return [minus, plus].every(({ type }) => type === "Periodic" || type === "BlochBoundary");
}

/** The number of cells that a wall adds outside the domain. */
export function layerCount(wall: BoundaryEdge): number {
  return "num_layers" in wall ? wall.num_layers : 0;
}
