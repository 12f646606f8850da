/** What is known about a valid simulation without running it. */
import { LeapwaveError } from "../model/diagnostics.js";
import { gridOf } from "../model/grid/grid.js";
import { numTimeSteps, runTime, timeStep } from "../model/grid/time.js";
import type { Simulation } from "../model/types.js";
import { type JobCost, planRun } from "../plan/plan.js";

export function gridFacts(simulation: Simulation) {
  const [x, y, z] = gridOf(simulation).boundaries;
  return {
    boundaries: { x, y, z },
    num_cells: [x, y, z].map((edges) => edges.length - 1),
    dt: timeStep(simulation),
    run_time: runTime(simulation),
    num_time_steps: numTimeSteps(simulation),
  };
}

/** A valid simulation has a grid even where the engine refuses to run it. */
export const tryPlan = (
  simulation: Simulation,
  memoryLimit?: number,
  planner: (simulation: Simulation, memoryLimit?: number) => JobCost = planRun,
) => planOrRefusal(() => planner(simulation, memoryLimit));

export function planOrRefusal<Made>(make: () => Made): { plan?: Made; refusal?: LeapwaveError } {
  try {
    return { plan: make() };
  } catch (error) {
    if (error instanceof LeapwaveError && error.code !== "internal") return { refusal: error };
    throw error;
  }
}
