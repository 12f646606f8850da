import { machineResources } from "../runtime/budget.js";
import { checkThreads } from "../runtime/options.js";
import { createLog } from "../server/log.js";
import { runWorker } from "../server/worker.js";
import { EXIT_CODES } from "./report.js";
import { interruption } from "./signals.js";

export interface WorkerFlags {
  readonly queue: string;
  readonly server: string;
  readonly token?: string;
  readonly jobs: number;
  readonly threads?: number;
}

export async function workerCommand(flags: WorkerFlags): Promise<number> {
  const { cores, bytes } = machineResources();
  const { threads = cores, jobs } = flags;
  checkThreads(threads);
  const shares = { threads: Math.max(1, Math.floor(threads / jobs)), memory: bytes / jobs };
  await runWorker({ ...flags, ...shares, log: createLog(), signal: interruption() });
  return EXIT_CODES.done;
}
