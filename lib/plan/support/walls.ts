import { latticeOf } from "../../grid/lattice.js";
import { AXES, AXIS_NAMES } from "../../model/axes.js";
import type { Simulation } from "../../model/types.js";
import { type Refusals, refusal } from "./refusal.js";

export function* refusedWalls(sim: Simulation): Refusals {
  for (const axis of AXES) {
    if (sim.size[axis] > 0 || latticeOf(sim)[axis].blochPhase === 0) continue;
    yield refusal(
      ["boundary_spec", AXIS_NAMES[axis]],
      "a Bloch phase across an axis of zero size",
      "Make it one cell thick.",
    );
  }
}
