/** How a command goes about a launcher, such as mpirun or srun, that has started several copies of it. */
import { resolve } from "node:path";
import { LeapwaveError, misuse } from "../model/diagnostics.js";
import { stopOnSignals } from "../plan/native/signals.js";
import type { Control } from "../runtime/control.js";
import { checkThreads } from "../runtime/options.js";
import { ALONE, INSTALL_MPI, launchOf } from "../runtime/ranks/launcher.js";
import type { SplitEngines } from "../runtime/ranks/split-engines.js";
import { EXIT_CODES, reportFailure } from "./report.js";

export interface RankFlags {
  readonly ranks?: number;
  readonly threads?: number;
  readonly maxMemory?: number;
  readonly checkpoint?: string;
  readonly server?: string;
}

/**
 * Carries a command out, once however many copies there are. `files` are those that tell one job from another.
 * Unless the work goes to a server, this takes over the signals.
 */
export async function asOneJob(
  files: readonly (string | undefined)[],
  { ranks, threads, maxMemory, checkpoint, server }: RankFlags,
  control: Control,
  command: (ranks?: SplitEngines) => Promise<number>,
): Promise<number> {
  const launch = ranks === 1 ? undefined : launchOf();
  const flag = checkpoint === undefined ? control.stopFlag : control.suspendFlag;
  if (!launch) {
    const start = `Start the command with "mpirun -n ${ranks}", or with srun. ${INSTALL_MPI}`;
    if ((ranks ?? 1) > 1) throw new LeapwaveError("unsupported", `Ranks are started by MPI's launcher. ${start}`);
    if (server === undefined) stopOnSignals(flag);
    return command();
  }
  checkThreads(threads);
  if (server !== undefined) throw misuse(`A job on a server is not split between ranks. Start one copy. ${ALONE}`);
  const { onRanks } = await import("../runtime/ranks/join.js");
  const job = JSON.stringify([...files, checkpoint].map((file) => file && resolve(file)));
  const code = await onRanks(launch, { job, threads, maxMemory }, control, {
    // MPI may set handlers of its own as it starts.
    joined: () => stopOnSignals(flag, { alsoOnUserSignal: true }),
    lead(engines) {
      const started = engines.members.length;
      if ((ranks ?? started) !== started) throw misuse(`--ranks is ${ranks}, but ${started} were started. Make them agree.`);
      return command(engines);
    },
    report: (loss) => void reportFailure(loss, process.argv.includes("--json") && launch.rank === 0),
  });
  // A launcher passes on the code of the first rank, if the others give none.
  return code ?? EXIT_CODES.done;
}
