import { bodiesOf } from "../../model/bodies.js";
import type { Path } from "../../model/diagnostics.js";
import { withElements } from "../../model/medium.js";
import { unsupportedMedia } from "../scene-support.js";
import type { AnyMedium, Simulation } from "../../model/types.js";
import { type Refusals, refusal } from "./refusal.js";

/** In the engine a nonlinearity belongs to a whole medium, and a full tensor, a sheet or a conductor has no effects. */
function* unsupportedEffects(path: Path, medium: AnyMedium): Refusals {
  const inert = medium.type === "FullyAnisotropicMedium" || medium.type === "Medium2D" || medium.type === "PECMedium";
  for (const field of ["nonlinear_spec", "modulation_spec"] as const) {
    const holders = withElements(medium).filter((part) => part[field]);
    if (!holders.some((part) => inert || (part !== medium && field === "nonlinear_spec"))) continue;
    yield refusal(path, `a ${field} inside a ${medium.type}`, `Remove ${field}, or use an isotropic medium.`);
  }
}

export function* refusedMedia(sim: Simulation): Refusals {
  yield* unsupportedEffects(["medium"], sim.medium);
  for (const { index, medium } of bodiesOf(sim)) yield* unsupportedEffects(["structures", index, "medium"], medium);
  for (const { path, feature, remedy } of unsupportedMedia(sim)) yield refusal(path, feature, remedy);
}
