/** The ranks that a launcher started, and messages between them. Every call blocks this thread. */
import { statSync } from "node:fs";
import { deserialize, serialize } from "node:v8";
import { LeapwaveError, misuse } from "../../model/diagnostics.js";
import { loadAddon } from "../../plan/native/addon.js";
import type { Control } from "../control.js";
import { ALONE, INSTALL_MPI, type Launch } from "./launcher.js";
import { librariesFor } from "./libraries.js";

interface Native {
  /** A text says why the library cannot be used. */
  join(library: string): string | { rank: number; size: number };
  watch(stop: Int32Array, suspend: Int32Array, timeout: number): void;
  lost(): number;
  send(rank: number, bytes: Uint8Array): void;
  flush(): void;
  receive(rank: number): Uint8Array;
  close(timeout: number, code: number): void;
  abort(code: number): void;
}

/** The seconds of silence after which a rank is taken for dead. */
const TIMEOUT = 8;

/**
 * To keep memory registered with a fast network, these libraries would rewrite the code of mmap as they start. One of
 * V8's threads is now and then inside it, and the process then crashes.
 */
const NO_MEMORY_HOOKS = { UCX_MEM_EVENTS: "no", OMPI_MCA_memory: "^patcher", FI_MR_CACHE_MONITOR: "disabled" };

const cannotJoin = (message: string) => new LeapwaveError("unsupported", `${message} ${ALONE}`);

function timeoutOf(text = String(TIMEOUT)): number {
  if (Number(text) >= 1 && Number(text) <= 1e6) return Number(text);
  throw misuse(`LEAPWAVE_RANK_TIMEOUT is "${text}". Give a number of seconds, from 1 to 1000000.`);
}

/** MPICH's launcher, and Slurm's PMI-2, hand each rank an open socket. */
function hasLostItsLine({ PMI_FD } = process.env): boolean {
  return PMI_FD !== undefined && !statSync(`/dev/fd/${Number(PMI_FD)}`, { throwIfNoEntry: false })?.isSocket();
}

function joinAny(native: Native, { size, kinds }: Launch) {
  const copies = `${size ?? "Several"} copies of leapwave were started`;
  if (kinds.length === 0)
    throw cannotJoin(
      `${copies} by srun, with no way for MPI to join them. Add --mpi=pmix or --mpi=pmi2 to srun. ${INSTALL_MPI}`,
    );
  if (hasLostItsLine()) {
    const remedy =
      'Give the launcher leapwave itself, as installed with "npm install --global", or node_modules/.bin/leapwave.';
    throw cannotJoin(`${copies} through a program, such as npx, that closed their line to the launcher. ${remedy}`);
  }
  for (const [name, value] of Object.entries(NO_MEMORY_HOOKS)) process.env[name] ??= value;
  const reasons: string[] = [];
  for (const library of librariesFor(kinds)) {
    const place = native.join(library);
    if (typeof place === "string") reasons.push(place);
    else if (place.size === (size ?? place.size)) return place;
    else {
      const remedy = "Use that library's own mpirun, or name the launcher's library in LEAPWAVE_MPI_LIBRARY.";
      throw cannotJoin(`${copies}, but ${library} sees ${place.size}. ${remedy}`);
    }
  }
  const remedy = `${INSTALL_MPI} If it is installed, name its library in LEAPWAVE_MPI_LIBRARY.`;
  throw cannotJoin(`${copies}, but no MPI library loads (${reasons[0]}). ${remedy}`);
}

export class World {
  readonly rank: number;
  readonly size: number;
  private readonly native = loadAddon<{ ranks: Native }>().ranks;
  private readonly timeout = timeoutOf(process.env.LEAPWAVE_RANK_TIMEOUT);

  /** From now on, a flag of `control` that is raised on any rank is raised on all. MPI ends with the process. */
  constructor(
    launch: Launch,
    private readonly control: Control,
  ) {
    ({ rank: this.rank, size: this.size } = joinAny(this.native, launch));
    process.once("exit", this.close);
    this.native.watch(control.stopFlag, control.suspendFlag, this.timeout);
  }

  /** Why the run cannot go on, once a rank has fallen silent. Every call that waits then throws. */
  get loss(): LeapwaveError | undefined {
    const rank = this.native.lost();
    if (rank < 0) return undefined;
    const remedy =
      "Any checkpoint is whole, so run the command again. If the rank was only slow, raise LEAPWAVE_RANK_TIMEOUT.";
    return new LeapwaveError(
      "io",
      `Rank ${rank} has been silent for ${this.timeout} s, and is taken for dead. ${remedy}`,
    );
  }

  /** Plain data and typed arrays. They move only until the next call that waits, so `flush` must follow. */
  send(rank: number, value: unknown): void {
    this.native.send(rank, serialize(value));
  }

  flush(): void {
    this.native.flush();
  }

  receive<Value>(rank: number): Value {
    return deserialize(this.native.receive(rank)) as Value;
  }

  private readonly close = (code: number): void => {
    // MPICH's own launcher forgets the ranks' exit codes once it has passed a signal on.
    const wasSignalled = this.control.stopped || this.control.suspended;
    if (code !== 0 && wasSignalled && process.env.MPI_LOCALNRANKS !== undefined) this.native.abort(code);
    this.native.close(this.timeout, code);
  };

  /** Ends every rank, with a failing exit code. */
  abort(): never {
    process.off("exit", this.close);
    this.native.abort(1);
    process.exit(1);
  }
}
