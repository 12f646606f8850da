/** The forward run of a gradient: the simulation's own, with the same results, which also leaves a tape. */
import { complex, div, multiply } from "../../model/complex.js";
import { timeStep } from "../../model/grid/time.js";
import type { ForwardTask } from "../../plan/adjoint/task.js";
import { withCures } from "../../plan/grid/fallback.js";
import type { RunPlan } from "../../plan/lowering.js";
import { assemble } from "../assembly.js";
import type { Ending } from "../purpose.js";
import { Solver, type SolverOptions } from "../solver.js";
import { keepSums } from "./readings.js";
import { joined, recordDisplacement } from "./region.js";
import { timeDerivative } from "./stepped-fields.js";
import type { Tape } from "./tape.js";

export function forwardSolver(plan: RunPlan, { region }: ForwardTask, options: SolverOptions): Solver {
  const { simulation: sim, steps } = plan;
  const perStep = 2 * Math.PI * timeStep(sim);
  const assembleAnew = () => assemble(plan, options.stop, [], options.engines);
  const assembly = assembleAnew();
  const { excitation } = assembly;
  const angles = Float64Array.from(region.frequencies, (f) => f * perStep);
  const sampling = { angles, highest: excitation.bandwidth() * perStep, steps };
  const { spec, read } = recordDisplacement(assembly.spec, region.indices, sampling);

  const conclude = (ending: Ending): { tape: Tape } => {
    const lengths = excitation.currents.map(({ signals, terms }) => signals.length / terms);
    const { axes } = withCures(spec, sim, ending.cures);
    const displacements = Array.from(angles, (angle, f) => {
      const rates = read(ending, axes, f);
      for (const values of rates) multiply(values, div(complex(1), timeDerivative(angle)));
      return joined(rates);
    });
    const tape = {
      steps: ending.steps,
      quiet_step: Math.min(ending.steps, Math.ceil(excitation.quietStep)),
      pulse_steps: lengths.reduce((least, length) => Math.min(least, length), ending.steps),
      decay: ending.diverged ? null : ending.decay,
      cures: ending.cures,
      displacements,
      sums: keepSums(sim, assembly, ending.engine, region.monitors),
    };
    return { tape };
  };
  const unused = [assembly];
  return new Solver(plan, options, { assembly: () => ({ ...(unused.pop() ?? assembleAnew()), spec }), conclude });
}
