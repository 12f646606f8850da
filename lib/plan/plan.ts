import { totalmem } from "node:os";
import { latticeOf } from "../grid/lattice.js";
import { numTimeSteps } from "../grid/time.js";
import { type Diagnostic, LeapwaveError, type Path } from "../model/diagnostics.js";
import type { Simulation } from "../model/types.js";
import { cellsOf, fieldBytes, monitorCost } from "./cost.js";
import { runWarnings, unsupportedFeatures } from "./support.js";

/** A run that the engine can make. It holds shapes and requests, never an array per cell. */
export interface Plan {
  readonly simulation: Simulation;
  readonly warnings: readonly Diagnostic[];
  /** The cells that are stepped, absorbing layers included. */
  readonly cells: number;
  readonly steps: number;
  readonly memoryBytes: number;
  readonly resultBytes: number;
}

const MOST_STEPS = 2 ** 31 - 1;

const gigabytes = (bytes: number) => `${Number((bytes / 1e9).toPrecision(3))} GB`;

function tooLarge(path: Path, message: string, remedy: string): LeapwaveError {
  return LeapwaveError.of("too_large", [{ severity: "error", code: "too_large", path, message, remedy }]);
}

function requireMemory(needed: number, path: Path, remedy: string): void {
  const available = Math.min(totalmem(), process.constrainedMemory() || Infinity);
  if (needed <= available) return;
  throw tooLarge(
    path,
    `The run needs ${gigabytes(needed)} of memory, and this machine has ${gigabytes(available)}.`,
    remedy,
  );
}

/** @throws LeapwaveError "unsupported" or "too_large", before anything is allocated. */
export function planRun(simulation: Simulation): Plan {
  const refusals = [...unsupportedFeatures(simulation)];
  if (refusals.length > 0) throw LeapwaveError.of("unsupported", refusals);

  const steps = numTimeSteps(simulation);
  if (steps > MOST_STEPS) {
    throw tooLarge(["run_time"], `The run needs ${steps} steps, and the limit is ${MOST_STEPS}.`, "Shorten run_time.");
  }
  let memoryBytes = fieldBytes(simulation);
  requireMemory(memoryBytes, ["grid_spec"], "Use a coarser grid, a smaller domain or a symmetry.");
  let resultBytes = 0;
  for (const [index, monitor] of simulation.monitors.entries()) {
    const cost = monitorCost(simulation, monitor);
    resultBytes += cost.resultBytes;
    memoryBytes += cost.workingBytes + cost.resultBytes;
    requireMemory(memoryBytes, ["monitors", index], "Record fewer frequencies, times or points.");
  }
  const cells = cellsOf(latticeOf(simulation));
  return { simulation, warnings: [...runWarnings(simulation)], cells, steps, memoryBytes, resultBytes };
}
