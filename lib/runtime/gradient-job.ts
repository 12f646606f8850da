/** One of the two runs of a gradient, as data that can pass through a file or to a server. */
import { badFile } from "../formats/text-file.js";
import type { Cotangents, GradientRequest } from "../model/gradients.js";
import { hash } from "../model/hash.js";
import type { Simulation } from "../model/types.js";
import { adjointPlanner, forwardPlanner } from "../plan/adjoint/plan.js";
import { orOnRanks, type Plan, type Planner } from "../plan/plan.js";
import type { Tape } from "../solver/adjoint/tape.js";
import { performJob } from "./job.js";
import { failureOf, fromFailure, type Listener, type Outcome } from "./protocol.js";
import { type Means, planWithin } from "./run-here.js";
import { SOLVER_VERSION } from "./version.js";

/** A tape means something only to the release that made it, and for its own simulation. */
export interface LabelledTape {
  readonly leapwave: string;
  /** The simulation's hash. */
  readonly simulation: string;
  readonly recorded: Tape;
}

/** With a tape it is an adjoint run, and without one a forward run. */
export interface GradientJob {
  readonly simulation: Simulation;
  readonly request: GradientRequest;
  readonly tape?: LabelledTape;
  readonly cotangents?: Cotangents;
  readonly byFrequency?: boolean;
}

/** A forward run gives data and a tape, and an adjoint run derivatives. */
export interface GradientOutcome extends Omit<Outcome, "tape"> {
  readonly tape?: LabelledTape;
}

function plannerFor({ simulation, request, tape, cotangents = {}, byFrequency }: GradientJob): Planner<Plan> {
  if (!tape) return forwardPlanner(simulation, request);
  const refuse = (message: string) => badFile("bad_tape", message, "Make the forward run again.");
  if (tape.leapwave !== SOLVER_VERSION)
    throw refuse(`The tape is from leapwave ${tape.leapwave.slice(0, 40)}, and this is ${SOLVER_VERSION}.`);
  if (tape.simulation !== hash(simulation)) throw refuse("The simulation has changed since its tape was made.");
  return adjointPlanner(simulation, request, { tape: tape.recorded, cotangents, byFrequency });
}

export const planGradient = (job: GradientJob, memoryLimit?: number): Plan =>
  orOnRanks(job.simulation, plannerFor(job), memoryLimit);

/** Carries out a job on the calling thread, as `runHere` does a plain run. */
export async function performGradient(
  job: GradientJob,
  means: Means,
  { control, onEvent }: Listener,
): Promise<GradientOutcome> {
  const { plan, ...options } = planWithin(job.simulation, plannerFor(job), means);
  try {
    const { tape, ...outcome } = await performJob(plan, options, control, onEvent);
    return { ...outcome, tape: tape && { leapwave: SOLVER_VERSION, simulation: hash(job.simulation), recorded: tape } };
  } catch (error) {
    throw fromFailure(failureOf(error, control));
  }
}
