import type { Simulation } from "../model/types.js";
import { checkCheckpoint, orOnRanks, type Plan, type Planner, plannerOf } from "../plan/plan.js";
import { type Allowance, planOnRanks } from "../plan/split/plan.js";
import type { Engines } from "../solver/engines.js";
import { machineResources } from "./budget.js";
import { performJob } from "./job.js";
import { destinationsOf, type FileOptions } from "./options.js";
import { fromFailure, type Listener, type Outcome, failureOf } from "./protocol.js";

/** What a job on the calling thread may use: threads and memory of this process, or else some ranks. */
export interface Means {
  readonly threads?: number;
  readonly memory?: number;
  readonly engines?: Engines & { readonly members: readonly Allowance[] };
}

export function planWithin(simulation: Simulation, planner: Planner<Plan>, { threads, memory, engines }: Means) {
  if (!engines) return { plan: orOnRanks(simulation, planner, memory), threads: threads ?? machineResources().cores };
  const { members } = engines;
  return { plan: planOnRanks(simulation, planner, members).plan, threads: members[0].threads, engines };
}

/**
 * Runs a valid simulation on the calling thread. A process with one job is spared a worker's start-up and memory. The
 * event loop seldom turns meanwhile, so only native code or another thread can stop the run at once.
 */
export async function runHere(
  simulation: Simulation,
  options: FileOptions & Means,
  { control, onEvent }: Listener,
): Promise<Outcome> {
  const { plan, ...means } = planWithin(simulation, plannerOf(simulation), options);
  checkCheckpoint(plan, options.checkpoint);
  const destinations = await destinationsOf(options);
  try {
    return await performJob(plan, { ...destinations, ...means }, control, onEvent);
  } catch (error) {
    throw fromFailure(failureOf(error, control));
  }
}
