import type { ModeSolverMonitor, Simulation } from "../model/types.js";
import type { Plan } from "../plan/plan.js";
import { modeSolverObserver } from "../solver/monitors/mode-solver.js";
import { Solver } from "../solver/solver.js";
import type { Control } from "./control.js";
import { abortError, type ModesPlan, type Outcome, type RunEvent } from "./protocol.js";
import { Reporter } from "./reporter.js";

function throwIfStopped(control: Control): void {
  if (control.stopped) throw abortError();
}

/** Steps to the end. The fields are freed on return, before anything is loaded to write the result. */
function solve(plan: Plan, threads: number, control: Control, post: (event: RunEvent) => void): Outcome {
  throwIfStopped(control);
  const solver = new Solver(plan, { threads, stop: control.stopFlag });
  try {
    const reporter = new Reporter(solver, control, post);
    for (let seconds = 0; !solver.done;) {
      throwIfStopped(control);
      const start = performance.now();
      const progress = solver.advance();
      seconds += (performance.now() - start) / 1000;
      throwIfStopped(control);
      reporter.afterBatch(progress, seconds);
    }
    const outcome = solver.finish();
    throwIfStopped(control);
    return outcome;
  } finally {
    solver.dispose();
  }
}

/** Tidy3D reads a result's final decay from its log. */
const MODES_LOG = "leapwave: modes solved, with no steps\nfield decay: 0.00e+00\n";

function solveModes(simulation: Simulation, control: Control): Outcome {
  const start = performance.now();
  const observer = modeSolverObserver(simulation, simulation.monitors[0] as ModeSolverMonitor, control.stopFlag);
  const data = [observer.read()];
  throwIfStopped(control);
  const idle = { cells: 0, steps: 0, seconds_stepping: 0, mcells_per_second: 0, cost_unspent: 1, final_decay: 0 };
  const summary = { ...idle, seconds_setup: (performance.now() - start) / 1000, diverged: false };
  return {
    data,
    log: MODES_LOG,
    diverged: false,
    warnings: observer.warnings ?? [],
    summary,
  };
}

/** Carries out a plan and writes its result. It holds the calling thread until the writing begins. */
export async function performJob(
  plan: Plan | ModesPlan,
  { output, threads }: { readonly output?: string; readonly threads: number },
  control: Control,
  post: (event: RunEvent) => void,
): Promise<Outcome> {
  const simulation = "modesOf" in plan ? plan.modesOf : plan.simulation;
  const outcome = "modesOf" in plan ? solveModes(simulation, control) : solve(plan, threads, control, post);
  if (output) {
    const { writeResult } = await import("../io/hdf5/result-file.js");
    await writeResult(output, { ...outcome, simulation }, { checkpoint: () => throwIfStopped(control) });
  }
  return outcome;
}
