import { totalmem } from "node:os";
import { latticeOf } from "../grid/lattice.js";
import { numTimeSteps } from "../grid/time.js";
import { LeapwaveError, type Path, tooLarge } from "../model/diagnostics.js";
import type { Simulation } from "../model/types.js";
import { footprintOf } from "../native/engine.js";
import { monitorCost } from "./cost.js";
import { idleSpec } from "./idle-spec.js";
import { unsupportedFeatures } from "./support.js";

/** A run that the engine can make. It holds shapes and requests, never an array per cell. */
export interface Plan {
  readonly simulation: Simulation;
  /** The cells that are stepped: absorbing layers count, and mirrored halves do not. */
  readonly cells: number;
  readonly steps: number;
  /** The peak of the whole process. */
  readonly memoryBytes: number;
  /** The same for the command line, which has no worker and loads a bundle. */
  readonly commandMemoryBytes: number;
  readonly resultBytes: number;
  /** Of the whole run, in the engine's unit, and the most threads that can share the parallel part. */
  readonly work: { readonly parallel: number; readonly serial: number; readonly threads: number };
}

const MOST_STEPS = 2 ** 31 - 1;
export const MOST_THREADS = 1024;
/** Six float32 fields. */
const LEAST_BYTES_PER_CELL = 24;
/** Node with a worker; and with the HDF5 library too, which is loaded once the fields are freed. */
const RUNTIME_BYTES = { stepping: 100e6, writing: 138e6 };
const COMMAND_BYTES: typeof RUNTIME_BYTES = { stepping: 75e6, writing: 88e6 };
const SETUP_WORK_PER_CELL = 1;

const gigabytes = (bytes: number) => `${Number((bytes / 1e9).toPrecision(3))} GB`;

export const machineMemory = (): number => Math.min(totalmem(), process.constrainedMemory() || Infinity);

/** @throws LeapwaveError "unsupported" or "too_large", before anything is allocated. */
export function planRun(simulation: Simulation, memoryLimit?: number): Plan {
  const requireMemory = (needed: number, path: Path, remedy: string) => {
    const available = memoryLimit ?? machineMemory();
    if (needed <= available) return;
    const room = `${memoryLimit === undefined ? "this machine has" : "the limit is"} ${gigabytes(available)}`;
    throw tooLarge(path, `The run needs ${gigabytes(needed)} of memory, and ${room}.`, remedy);
  };
  const refusals = [...unsupportedFeatures(simulation)];
  if (refusals.length > 0) throw LeapwaveError.of("unsupported", refusals);

  const steps = numTimeSteps(simulation);
  if (steps > MOST_STEPS) {
    throw tooLarge(["run_time"], `The run needs ${steps} steps, and the limit is ${MOST_STEPS}.`, "Shorten run_time.");
  }
  const cells = latticeOf(simulation).reduce((product, axis) => product * axis.cells, 1);
  const requireForGrid = (bytes: number) =>
    requireMemory(RUNTIME_BYTES.stepping + bytes, ["grid_spec"], "Use a coarser grid, a smaller domain or a symmetry.");
  requireForGrid(LEAST_BYTES_PER_CELL * cells);
  const engine = footprintOf(idleSpec(simulation, MOST_THREADS));
  requireForGrid(engine.bytes);

  const work = { parallel: engine.work * steps + SETUP_WORK_PER_CELL * cells, serial: 0, threads: engine.threads };
  let [steppingBytes, resultBytes] = [RUNTIME_BYTES.stepping + engine.bytes, 0];
  for (const [index, monitor] of simulation.monitors.entries()) {
    const cost = monitorCost(simulation, monitor);
    resultBytes += cost.resultBytes;
    steppingBytes += cost.workingBytes + cost.resultBytes;
    work.parallel += cost.parallelWork;
    work.serial += cost.serialWork;
    requireMemory(steppingBytes, ["monitors", index], "Record fewer frequencies, times or points.");
  }
  const peakWith = ({ stepping, writing }: typeof RUNTIME_BYTES) =>
    Math.round(Math.max(steppingBytes - RUNTIME_BYTES.stepping + stepping, writing + resultBytes));
  const [memoryBytes, commandMemoryBytes] = [RUNTIME_BYTES, COMMAND_BYTES].map(peakWith);
  return { simulation, cells, steps, memoryBytes, commandMemoryBytes, resultBytes, work };
}
