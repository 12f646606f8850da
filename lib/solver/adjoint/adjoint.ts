/**
 * The adjoint run. By the symmetry that stepped-fields.ts describes, it is the forward run with the Bloch phases reversed,
 * driven from the monitors. With primes on its fields, and κ the inverse permittivity,
 *
 *   dF = Re Σ W (s D′ dκ D + E′ dJ − H′ dM)
 */
import { mapAxes } from "../../model/axes.js";
import { abs, multiply, scale } from "../../model/complex.js";
import { LeapwaveError, warning } from "../../model/diagnostics.js";
import { timeStep } from "../../model/grid/time.js";
import type { Simulation } from "../../model/types.js";
import type { AdjointTask } from "../../plan/adjoint/task.js";
import { onSameGrid } from "../../plan/adjoint/variations.js";
import { withCures } from "../../plan/grid/fallback.js";
import { idleSpec, type RunPlan } from "../../plan/lowering.js";
import type { EngineSpec } from "../../plan/native/engine.js";
import { withModeWalls } from "../mode-walls.js";
import type { Conclusion, Ending } from "../purpose.js";
import { Solver, type SolverOptions } from "../solver.js";
import { derivativesOf } from "./derivatives.js";
import { recordDirect } from "./direct.js";
import { adjointCurrents, designPulse } from "./drive.js";
import { patternsOf } from "./patterns.js";
import { LEAST_DECAY, precedentOf } from "./precedent.js";
import { seedsOf } from "./readings.js";
import { joined, recordDisplacement } from "./region.js";
import { weigh } from "./stepped-fields.js";
import { tapeOf } from "./tape.js";

/** The error of the sources: a share of the fields that the forward run cut off, within these limits. */
const TOLERANCE = { share: 0.1, least: 2e-5, most: 3e-4 };
/** Where the forward run ended by its shutoff, the adjoint may ring on for this share of it more. */
const PATIENCE = 0.3;
/** A gradient is in doubt if either run leaves more than this share of its energy, and ten times the shutoff. */
const DOUBTFUL_DECAY = 1e-4;

const reversed = (spec: EngineSpec): EngineSpec => ({
  ...spec,
  axes: mapAxes((axis) => ({ ...spec.axes[axis], blochPhase: -spec.axes[axis].blochPhase })),
});

/** A solver that steps the currents of a spec, with the forward run's cures, until its energy falls to `shutoff`. */
function solverOf(
  plan: RunPlan,
  spec: EngineSpec,
  shutoff: number,
  options: SolverOptions,
  conclude: (ending: Ending) => Conclusion,
) {
  const simulation = onSameGrid(plan.simulation, [
    [["monitors"], []],
    [["shutoff"], shutoff],
  ]);
  const quietStep = spec.currents.reduce((last, { signals, terms }) => Math.max(last, signals.length / terms), 0);
  const excitation = { currents: spec.currents, quietStep, warnings: [] };
  return new Solver({ ...plan, simulation }, options, {
    assembly: () => ({ spec, excitation, observers: [] }),
    conclude,
  });
}

function warningsOf({ shutoff }: Simulation, decay: number) {
  if (decay < Math.max(DOUBTFUL_DECAY, 10 * shutoff)) return [];
  const message =
    `The fields had ${decay.toPrecision(2)} of their peak energy left when a run ended, so the gradient may be far off. ` +
    "A resonance that is cut short changes it much more than it changes the data.";
  return [warning("gradient_not_decayed", ["run_time"], message, "Raise run_time, and lower the shutoff.")];
}

export function adjointSolver(plan: RunPlan, task: AdjointTask, given: SolverOptions): Solver {
  const { simulation: sim, lowered } = plan;
  const { region, cotangents, byFrequency } = task;
  const { threads, stop = new Int32Array(1) } = given;
  const tape = tapeOf(task, plan.steps);
  const options = { ...given, guard: { recent: [], lowest: null, cures: tape.cures } };
  const precedent = precedentOf(sim, tape);
  const tolerance = Math.max(TOLERANCE.least, Math.min(TOLERANCE.most, TOLERANCE.share * Math.sqrt(precedent.decay)));

  const dt = timeStep(sim);
  const band = { ...region, angles: Float64Array.from(region.frequencies, (f) => 2 * Math.PI * f * dt) };
  const seeds = seedsOf(sim, tape.sums, cotangents, { threads, stop });
  const patterns = patternsOf(seeds, withCures(lowered.spec, sim, tape.cures).axes, band, tolerance);
  if (patterns.driven.length === 0) {
    const conclude = () => ({ derivatives: derivativesOf(sim, task), warnings: [] });
    return solverOf({ ...plan, steps: 1 }, lowered.spec, 0, options, conclude);
  }
  const frequencies = patterns.driven.map((f) => band.frequencies[f]);
  const angles = patterns.driven.map((f) => band.angles[f]);
  const design = designPulse(patterns, angles, precedent, { tolerance, byFrequency });
  const { pulses, factors } = design;
  const patience = tape.steps < plan.steps ? PATIENCE * tape.steps : 0;
  const steps = Math.ceil(pulses.length + design.lingering * (precedent.ringing + patience) + precedent.pulse / 10);
  const sampling = { angles: Float64Array.from(angles), highest: pulses.highest, steps };
  const currents = adjointCurrents(patterns.patterns, design, dt, lowered.spec.complexFields);
  const driven = { ...reversed(withModeWalls(lowered.spec, sim, stop)), currents };
  const inside = recordDisplacement(driven, region.indices, sampling);
  const direct = recordDirect(inside.spec, {
    sim,
    task,
    tape,
    readout: { threads, stop },
    frequencies,
    factors,
    sampling,
  });
  const energy = Math.max(1, design.fit.energy);

  const conclude = (ending: Ending): Conclusion => {
    if (ending.diverged)
      throw new LeapwaveError("internal", "The adjoint run diverged, though the forward run did not.");
    const warnings = warningsOf(sim, Math.max(tape.decay, Math.min(1, ending.decay * energy)));
    ending.engine.retire();
    const { axes } = withCures(driven, sim, ending.cures);
    const unit = factors.reduce((most, factor) => Math.max(most, abs(factor)), 0);
    const adjoint = angles.map((angle, f) => {
      const rates = inside.read(ending, axes, f);
      rates.forEach((values, component) => {
        weigh(values, axes, { component, indices: region.indices }, angle, 1);
        multiply(values, scale(factors[f], 1 / unit));
      });
      return joined(rates);
    });
    const forward = patterns.driven.map((f) => tape.displacements[f]);
    const fields = { indices: region.indices, angles: sampling.angles, forward, adjoint };
    const specOf = (varied: Simulation) => withCures(idleSpec(varied, threads), varied, ending.cures);
    const reactions = { frequencies, fields, unit, stop, specOf, directSlope: direct.read(ending, axes) };
    return { derivatives: derivativesOf(sim, task, reactions), warnings };
  };
  return solverOf({ ...plan, steps }, direct.spec, Math.max(LEAST_DECAY, sim.shutoff / energy), options, conclude);
}
