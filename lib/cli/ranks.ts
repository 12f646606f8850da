/** How a command goes about a launcher, such as mpirun or srun, that has started several copies of it. */
import { resolve } from "node:path";
import { LeapwaveError, misuse } from "../model/diagnostics.js";
import { stopOnSignals } from "../plan/native/signals.js";
import { Control } from "../runtime/control.js";
import { INSTALL_MPI, launchOf } from "../runtime/ranks/launcher.js";
import type { SplitEngines } from "../runtime/ranks/split-engines.js";
import { EXIT_CODES, reportFailure } from "./report.js";

export interface RankFlags {
  readonly ranks?: number;
  readonly threads?: number;
  readonly maxMemory?: number;
  readonly checkpoint?: string;
  readonly server?: string;
}

interface Job {
  /** With the options, they tell one job from another. */
  readonly files: readonly (string | undefined)[];
  readonly options?: readonly unknown[];
  readonly control: Control;
  /** The flag of `control` that signals raise. Without one, the command sees to them. */
  readonly onSignal?: Int32Array;
}

/** A job that steps on this thread, unless it goes to a server. */
export function steppingJob(files: Job["files"], { checkpoint, server, maxMemory }: RankFlags): Job {
  if (server !== undefined && maxMemory !== undefined)
    throw misuse("A server has its own limit of memory. Leave out --max-memory or the server.");
  const control = new Control();
  const onSignal = checkpoint === undefined ? control.stopFlag : control.suspendFlag;
  return { files: [...files, checkpoint], control, onSignal: server === undefined ? onSignal : undefined };
}

/** Carries a command out once, however many copies there are. */
export async function asOneJob(
  { files, options, control, onSignal }: Job,
  { ranks, threads, maxMemory }: RankFlags,
  command: (engines?: SplitEngines) => Promise<number>,
): Promise<number> {
  const launch = ranks === 1 ? undefined : launchOf();
  if (!launch) {
    const start = `Start the command with "mpirun -n ${ranks}", or with srun. ${INSTALL_MPI}`;
    if ((ranks ?? 1) > 1) throw new LeapwaveError("unsupported", `Ranks are started by MPI's launcher. ${start}`);
    if (onSignal) stopOnSignals(onSignal);
    return command();
  }
  const [{ onRanks }, { checkThreads }] = await Promise.all([
    import("../runtime/ranks/join.js"),
    import("../runtime/options.js"),
  ]);
  checkThreads(threads);
  const job = JSON.stringify([files.map((file) => file && resolve(file)), options]);
  const code = await onRanks(launch, { job, threads, maxMemory }, control, {
    // MPI may set handlers of its own as it starts.
    joined: () => onSignal && stopOnSignals(onSignal, { alsoOnUserSignal: true }),
    lead(engines) {
      const started = engines.members.length;
      if ((ranks ?? started) !== started)
        throw misuse(`--ranks is ${ranks}, but ${started} were started. Make them agree.`);
      return command(onSignal && engines);
    },
    report: (loss) => void reportFailure(loss, process.argv.includes("--json") && launch.rank === 0),
  });
  // A launcher passes on the code of the first rank, if the others give none.
  return code ?? EXIT_CODES.done;
}
