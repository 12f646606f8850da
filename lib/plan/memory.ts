/** The memory that a job may have, and the refusal of one that needs more. */
import { totalmem } from "node:os";
import { error, LeapwaveError, type Path } from "../model/diagnostics.js";

/** What a process takes beside its job: while it steps, and with the HDF5 library, which comes once the fields are freed. */
export interface Overhead {
  readonly stepping: number;
  readonly writing: number;
}

/** Node with a worker; the command line, which has none; and the command line with MPI. */
export const OVERHEAD = {
  worker: { stepping: 100e6, writing: 138e6 },
  command: { stepping: 75e6, writing: 102e6 },
  rank: { stepping: 100e6, writing: 170e6 },
} as const satisfies Record<string, Overhead>;

/** Six float32 fields. */
export const LEAST_BYTES_PER_CELL = 24;

export const gigabytes = (bytes: number): string => `${Number((bytes / 1e9).toPrecision(3))} GB`;

let knownMemory: number | undefined;

/** Read once, since a container's limit lies in files, and a batch plans thousands of runs. */
export const machineMemory = (): number =>
  (knownMemory ??= Math.min(totalmem(), process.constrainedMemory() || Infinity));

/** The refusal of a job that more machines might hold. */
export class OverMemory extends LeapwaveError {
  constructor(path: Path, message: string, remedy: string) {
    const refusal = LeapwaveError.of("too_large", [error("too_large", path, message, remedy)]);
    super(refusal.code, refusal.message, refusal.diagnostics);
  }
}

export function requireMemory(needed: number, limit: number | undefined, path: Path, remedy: string): void {
  const available = limit ?? machineMemory();
  if (needed <= available) return;
  const room = `${limit === undefined ? "this machine has" : "the limit is"} ${gigabytes(available)}`;
  throw new OverMemory(path, `The run needs ${gigabytes(needed)} of memory, and ${room}.`, remedy);
}
