import { validateFile } from "../io/load.js";
import { type Diagnostic, LeapwaveError } from "../model/diagnostics.js";
import type { Simulation } from "../model/types.js";

/** The simulation in a file, with its warnings. Throws with every diagnostic if it is invalid. */
export async function readInput(file: string): Promise<{ simulation: Simulation; warnings: Diagnostic[] }> {
  const { simulation, errors, warnings } = await validateFile(file);
  if (!simulation || errors.length > 0) throw LeapwaveError.of("invalid", [...errors, ...warnings]);
  return { simulation, warnings };
}
