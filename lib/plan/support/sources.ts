import { latticeOf } from "../../grid/lattice.js";
import { waveFrame } from "../../model/wave-frame.js";
import type { Simulation } from "../../model/types.js";
import { type Refusals, refusal } from "./refusal.js";

export function* refusedSources(sim: Simulation): Refusals {
  for (const [index, source] of sim.sources.entries()) {
    const normal = "pol_angle" in source ? waveFrame(source).normal : source.size.indexOf(0);
    if (("direction" in source || source.type === "CustomFieldSource") && latticeOf(sim)[normal].invariant) {
      yield refusal(
        ["sources", index],
        `a ${source.type} along an axis of one cell`,
        "Give the domain a size along it.",
      );
    }
  }
}
