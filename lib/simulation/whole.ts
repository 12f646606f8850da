/** The constructors of whole simulations, which also check the rules between their parts. */
import type * as Model from "../model/types.js";
import type { Input } from "./builder.js";
import { simulationOrThrow, validateSimulation } from "./validate.js";

/**
 * Everything that defines one run. Throws a LeapwaveError "invalid" that holds every error; see also `warningsOf`.
 *
 * @example
 * const sim = Simulation({
 *   size: [2, 2, 2],
 *   run_time: 1e-13,
 *   sources: [PointDipole({ polarization: "Ez", source_time: GaussianPulse({ freq0: 3e14, fwidth: 3e13 }) })],
 * });
 */
export const Simulation = (fields: Input<Simulation>): Simulation => simulationOrThrow(validateSimulation(fields));
export type Simulation = Model.Simulation;
