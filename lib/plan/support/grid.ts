import type { Simulation } from "../../model/types.js";
import { type Refusals, refusal } from "./refusal.js";

export function* refusedGrid(sim: Simulation): Refusals {
  if (sim.grid_spec.layer_refinement_specs.length > 0)
    yield refusal(["grid_spec", "layer_refinement_specs"], "a LayerRefinementSpec", "Use override_structures.");
}
