import { setImmediate as nextTurn } from "node:timers/promises";
import { adopt } from "../plan/lowering.js";
import type { Plan } from "../plan/plan.js";
import type { Engines } from "../solver/engines.js";
import { Solver, type Stepper } from "../solver/solver.js";
import type { Control } from "./control.js";
import { abortError, type Destinations, type Outcome, type RunEvent, throwIfStopped } from "./protocol.js";
import { Reporter } from "./reporter.js";

export interface JobOptions extends Destinations {
  readonly threads: number;
  readonly engines?: Engines;
  readonly onCheckpoint?: () => void;
  readonly onBatch?: (solver: Stepper) => void;
}

async function prepare(plan: Plan, { threads, engines, checkpoint, onCheckpoint }: JobOptions, control: Control) {
  const options = { threads, engines, stop: control.stopFlag };
  if (plan.bands) {
    // A series saves nothing, so a batch or a server starts it again. `checkCheckpoint` tells those who ask for one.
    const { Series } = await import("../solver/fixed-angle/series.js");
    return { solver: new Series(plan, plan.bands, options) };
  }
  adopt(plan.simulation, plan.lowered);
  // The runs of a gradient save nothing either.
  if (plan.task?.kind === "forward") {
    const { forwardSolver } = await import("../solver/adjoint/forward.js");
    return { solver: forwardSolver(plan, plan.task, options) };
  }
  if (plan.task?.kind === "adjoint") {
    const { adjointSolver } = await import("../solver/adjoint/adjoint.js");
    return { solver: adjointSolver(plan, plan.task, options) };
  }
  if (!checkpoint) return { solver: new Solver(plan, options) };
  const [{ planToResume, resumeSolver }, { Checkpointer }] = await Promise.all([
    import("./checkpoint.js"),
    import("./checkpointer.js"),
  ]);
  const resumed = await planToResume(plan, checkpoint.path);
  const solver = await resumeSolver(resumed, options, checkpoint.path);
  return { solver, checkpointer: new Checkpointer(solver, resumed, checkpoint, onCheckpoint) };
}

/** Steps to the end. The fields are freed on return, before anything is loaded to write the result. */
async function solve(plan: Plan, options: JobOptions, control: Control, post: (event: RunEvent) => void) {
  throwIfStopped(control);
  const { solver, checkpointer } = await prepare(plan, options, control);
  try {
    const reporter = new Reporter(solver, control, post);
    do {
      await nextTurn();
      throwIfStopped(control);
      if (control.suspended) {
        await checkpointer?.save();
        throw abortError();
      }
      solver.advance();
      throwIfStopped(control);
      await checkpointer?.afterBatch();
      options.onBatch?.(solver);
      reporter.afterBatch();
    } while (!solver.done);
    const outcome = solver.finish();
    throwIfStopped(control);
    return { ...outcome, warnings: [...outcome.warnings, ...(checkpointer?.warnings ?? [])] };
  } finally {
    solver.dispose();
  }
}

/** Carries out a plan and writes its result. The calling thread's event loop turns only between batches of steps. */
export async function performJob(
  plan: Plan,
  options: JobOptions,
  control: Control,
  post: (event: RunEvent) => void,
): Promise<Outcome> {
  const { simulation } = plan;
  const outcome = await solve(plan, options, control, post);
  const { output, staging } = options;
  if (output) {
    const { writeResult } = await import("../formats/hdf5/result-file.js");
    await writeResult(output, { ...outcome, simulation }, { staging, checkpoint: () => throwIfStopped(control) });
  }
  return outcome;
}
