import { resolve } from "node:path";
import { checkResultPath } from "../io/hdf5/result-file.js";
import type { Simulation } from "../model/types.js";
import { planRun } from "../plan/plan.js";
import { machineResources } from "./budget.js";
import { type Control, INTEREST } from "./control.js";
import { performJob } from "./job.js";
import { checkThreads } from "./options.js";
import { abortError, fromFailure, type Outcome, type ProgressEvent, toFailure } from "./protocol.js";

export interface RunHereOptions {
  readonly threads?: number;
  readonly output: string;
  /** The event loop does not turn during the run, so only native code or another thread can stop it. */
  readonly control: Control;
  readonly onProgress: (progress: ProgressEvent) => void;
}

/** Runs a valid simulation on the calling thread. A process with one job is spared a worker's start-up and memory. */
export async function runHere(simulation: Simulation, options: RunHereOptions): Promise<Outcome> {
  const { threads = machineResources().cores, output, control, onProgress } = options;
  checkThreads(options.threads);
  const plan = planRun(simulation);
  await checkResultPath(output);
  control.interest = INTEREST.progress;
  try {
    return await performJob(plan, { output: resolve(output), threads }, control, (event) => {
      control.markRead();
      if (event.type === "progress") onProgress(event);
    });
  } catch (error) {
    throw control.stopped ? abortError() : fromFailure(toFailure(error));
  }
}
