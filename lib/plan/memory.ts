/** The memory that a job may have, and the refusal of one that needs more. */
import { existsSync, readFileSync } from "node:fs";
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

/** The text of one of Linux's files about this process, and nothing on other systems. */
export const procFile = (name: string): string =>
  process.platform === "linux" && existsSync("/proc/self") ? readFileSync(`/proc/self/${name}`, "utf8") : "";

/** Stacks and heaps that a run adds, and leaves mostly untouched. */
const RESERVED_LATER = 60e6;

/**
 * The limits on this process: that of its container, which others may share; its own, from `ulimit -d` or `-v`; and the
 * addresses that it may still reserve.
 */
export function memoryLimits(): { container: number; own: number; addresses: number } {
  const [limits, status] = ["limits", "status"].map(procFile);
  const capOf = (name: string) => Number(new RegExp(`^Max ${name} +(\\d+)`, "m").exec(limits)?.[1] ?? Infinity);
  const bytesOf = (name: string) => 1024 * Number(new RegExp(`^${name}:\\s+(\\d+)`, "m").exec(status)?.[1] ?? 0);
  const caps = [capOf("data size"), capOf("address space")];
  // These count addresses that are reserved and never used, too.
  const addresses = caps[1] - bytesOf("VmSize");
  const own = Math.max(0, Math.min(caps[0] - bytesOf("VmData"), addresses) + bytesOf("VmRSS") - RESERVED_LATER);
  // Later versions of Node give the least of all three.
  const constrained = process.constrainedMemory() || Infinity;
  return { container: caps.includes(constrained) ? Infinity : constrained, own, addresses };
}

let knownLimits: ReturnType<typeof memoryLimits> | undefined;

/** Read once, since the limits lie in files, and a batch plans thousands of runs. */
const limitsAtFirst = () => (knownLimits ??= memoryLimits());

export const freeAddresses = (): number => limitsAtFirst().addresses;

export const machineMemory = (): number => Math.min(totalmem(), limitsAtFirst().container, limitsAtFirst().own);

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
