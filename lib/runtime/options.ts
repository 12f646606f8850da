import { resolve } from "node:path";
import { checkWritable } from "../formats/atomic-file.js";
import { checkResultPath } from "../formats/hdf5/result-file.js";
import { LeapwaveError, misuse } from "../model/diagnostics.js";
import { MOST_THREADS } from "../plan/lowering.js";
import { freeAddresses } from "../plan/memory.js";
import type { Destinations } from "./protocol.js";

/** In seconds. */
export const CHECKPOINT_INTERVAL = 300;

export function checkThreads(threads: number | undefined): void {
  if (threads === undefined || (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) return;
  throw misuse(`threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}.`);
}

export function checkSignal(signal: AbortSignal | undefined): void {
  if (signal === undefined || typeof signal?.addEventListener === "function") return;
  throw misuse("signal must be an AbortSignal.");
}

export interface FileOptions {
  /** A `.hdf5`, `.h5` or `.hdf5.gz` file for the result. It is checked before the run. */
  readonly output?: string;
  /**
   * A file for the run's whole state. If it exists, the run goes on from it. It is written at intervals, when the run is
   * interrupted, and at the end.
   */
  readonly checkpoint?: string;
  /** Seconds between checkpoints; 300 by default. */
  readonly checkpointInterval?: number;
}

/** HDF5 runs as WebAssembly, for which Node reserves nearly so many addresses, unless it has this flag. */
const WEBASSEMBLY = { addresses: 12 * 2 ** 30, flag: "--disable-wasm-trap-handler" };

function checkAddresses(output: string): void {
  const { addresses, flag } = WEBASSEMBLY;
  if (freeAddresses() > addresses || [...process.execArgv, process.env.NODE_OPTIONS].join().includes(flag)) return;
  const remedy = `Lift it, or set NODE_OPTIONS=${flag}`;
  throw new LeapwaveError("io", `Cannot write ${output}: "ulimit -v" leaves HDF5 too few addresses. ${remedy}.`);
}

/** Throws now the errors that writing these files would meet after the run. */
export async function destinationsOf({ output, checkpoint, checkpointInterval }: FileOptions): Promise<Destinations> {
  for (const [name, path] of Object.entries({ output, checkpoint }))
    if (path !== undefined && typeof path !== "string") throw misuse(`${name} must be a path, as a string.`);
  if (checkpointInterval !== undefined && !(typeof checkpointInterval === "number" && checkpointInterval > 0))
    throw misuse(`The interval between checkpoints must be a positive number of seconds, not ${checkpointInterval}.`);
  if (checkpointInterval !== undefined && checkpoint === undefined)
    throw misuse("An interval between checkpoints needs a checkpoint. Name its file too.");
  if (output !== undefined) {
    await checkResultPath(output);
    checkAddresses(output);
  }
  const files = { output: output && resolve(output) };
  if (checkpoint === undefined) return files;
  if (resolve(checkpoint) === files.output)
    throw misuse("The checkpoint and the result are one file. Give each a name.");
  await checkWritable(checkpoint);
  const interval = checkpointInterval ?? CHECKPOINT_INTERVAL;
  return { ...files, checkpoint: { path: resolve(checkpoint), interval, atEnd: true } };
}

/** Sends the work to a `leapwave serve`, in place of this machine. */
export interface ServerOptions {
  /** Such as "http://127.0.0.1:7390". */
  readonly server?: string;
  /** By default, the one that this user's local server made for itself, or else the environment's LEAPWAVE_TOKEN. */
  readonly token?: string;
  /** From -100 to 100, and 0 by default. Higher ones start first. */
  readonly priority?: number;
}

export const SERVER_OPTIONS = ["server", "token", "priority"] as const;

export function checkServerOptions(options: ServerOptions & FileOptions): void {
  const stray = SERVER_OPTIONS.find((name) => options[name] !== undefined);
  if (options.server === undefined && stray) throw misuse(`A ${stray} needs a server. Name one.`);
  if (options.server !== undefined && (options.checkpoint ?? options.checkpointInterval) !== undefined)
    throw misuse("A server keeps its own checkpoints. Leave out the checkpoint or the server.");
}
