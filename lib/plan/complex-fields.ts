import { cached } from "../grid/cache.js";
import { latticeOf } from "../grid/lattice.js";
import { mediaOf } from "../grid/media.js";
import { nonlinearModels, usesComplexFields } from "../model/medium.js";
import type { Simulation } from "../model/types.js";

/**
 * Whether the engine steps complex fields, whose real part is the physical field. A Bloch phase needs them, and so do
 * the nonlinear models that follow the intensity rather than the field.
 */
export const hasComplexFields = cached(
  (sim: Simulation): boolean =>
    latticeOf(sim).some(({ blochPhase }) => blochPhase !== 0) ||
    mediaOf(sim).some((medium) => nonlinearModels(medium).some(usesComplexFields)),
);
