import { latticeOf } from "../../grid/lattice.js";
import type { Simulation } from "../../model/types.js";
import { type Refusals, refusal } from "./refusal.js";

export function* refusedModes(sim: Simulation): Refusals {
  for (const [index, { type, size }] of sim.monitors.entries()) {
    if (type !== "ModeMonitor" || !latticeOf(sim)[size.indexOf(0)].invariant) continue;
    yield refusal(["monitors", index], "a ModeMonitor across an axis of one cell", "Give the domain a size along it.");
  }
}
