/** Saves a solver, and makes one that goes on from where it was. */
import { existsSync } from "node:fs";
import { CheckpointReader, damagedCheckpoint, writeCheckpoint } from "../formats/checkpoint-file.js";
import { error, LeapwaveError, type Path } from "../model/diagnostics.js";
import { hasVersion1Scheme, isGridCorrected, withVersion1Scheme } from "../model/grid/grid.js";
import { timeStep } from "../model/grid/time.js";
import { hash } from "../model/hash.js";
import { isPlainObject } from "../model/plain.js";
import type { Simulation } from "../model/types.js";
import { meansAsBefore } from "../model/version.js";
import { type SinglePlan, planOne } from "../plan/plan.js";
import { hasSurfaceRules } from "../plan/scene/scene.js";
import { isSavedRun, type SavedRun } from "../solver/saved-run.js";
import { Solver, type SolverOptions } from "../solver/solver.js";
import { SOLVER_VERSION } from "./version.js";

/** The fields that shape the state. The others say when to stop and how to present the data, and may change. */
const FIRST_BINDING_FIELDS = [
  "center",
  "size",
  "medium",
  "structures",
  "sources",
  "monitors",
  "lumped_elements",
  "boundary_spec",
  "symmetry",
  "grid_spec",
  "subpixel",
  "courant",
] as const satisfies (keyof Simulation)[];
const BINDING_FIELDS = [
  ...FIRST_BINDING_FIELDS,
  "structure_priority_mode",
  "internal_absorbers",
  "relax_courant",
  "precision",
] as const satisfies (keyof Simulation)[];

type Hashes = Record<string, string>;

const hashesOf = (simulation: Simulation): Hashes =>
  Object.fromEntries(BINDING_FIELDS.map((field) => [field, hash([simulation[field]])]));

/** A checkpoint of version 1 knows a simulation by the hashes that it had in format 2.7.8. */
async function firstHashesOf(simulation: Simulation, path: string): Promise<Hashes> {
  if (!meansAsBefore(simulation.grid_spec, "2.10")) {
    const message = `The checkpoint ${path} is from leapwave 0.1, which gave sources and grids the meaning of format 2.7.8.`;
    const remedy = 'Put "version": "2.7.8" in the simulation to keep that meaning, or name another checkpoint.';
    throw LeapwaveError.of("invalid", [mismatch(["version"], message, remedy)]);
  }
  const { inFirstFormat } = await import("../model/simulation/upgrade/first-format.js");
  return Object.fromEntries(FIRST_BINDING_FIELDS.map((field) => [field, hash([inFirstFormat(simulation[field])])]));
}

const mismatch = (path: Path, message: string, remedy: string) => error("checkpoint_mismatch", path, message, remedy);

async function savedRunFor(
  { simulation, steps }: SinglePlan,
  { header, version }: CheckpointReader,
  path: string,
): Promise<SavedRun> {
  if (!isPlainObject(header) || !isPlainObject(header.simulation) || !isSavedRun(header.run))
    throw damagedCheckpoint(path, "its header lacks a field");
  const theirs = header.simulation;
  const ours = version === 1 ? await firstHashesOf(simulation, path) : hashesOf(simulation);
  const remedy =
    "Undo the change, or name another checkpoint. Only run_time, shutoff and the normalisation may differ.";
  const faults = Object.keys(ours)
    .filter((field) => theirs[field] !== ours[field])
    .map((field) => mismatch([field], `The checkpoint ${path} is of a simulation that differs in ${field}.`, remedy));
  if (faults.length === 0 && header.run.step > steps) {
    const reached = (header.run.step * timeStep(simulation)).toExponential(3);
    faults.push(mismatch(["run_time"], `The checkpoint ${path} is already at ${reached} s.`, "Raise run_time."));
  }
  if (faults.length > 0) throw LeapwaveError.of("invalid", faults);
  return header.run;
}

/** Version 1 holds its fields on Tidy3D's grid, with no rules for surfaces, and so do the saves that follow it. */
async function planOnSavedGrid(plan: SinglePlan, { header, version }: CheckpointReader): Promise<SinglePlan> {
  const isUncorrected = version === 1 || (isPlainObject(header) && header.uncorrectedGrid === true);
  return isUncorrected && (isGridCorrected(plan.simulation) || hasSurfaceRules(plan.simulation))
    ? planOne(withVersion1Scheme(plan.simulation), Infinity)
    : plan;
}

/** The plan that a run from this checkpoint follows. It differs from the one given only in its grid and its averages. */
export async function planToResume(plan: SinglePlan, path: string): Promise<SinglePlan> {
  return existsSync(path) ? CheckpointReader.use(path, (reader) => planOnSavedGrid(plan, reader)) : plan;
}

/** A solver at the step that the checkpoint holds, or at the start if there is no such file. */
export async function resumeSolver(plan: SinglePlan, options: SolverOptions, path: string): Promise<Solver> {
  if (!existsSync(path)) return new Solver(plan, options);
  return CheckpointReader.use(path, async (reader) => {
    const saved = await savedRunFor(plan, reader, path);
    const solver = new Solver(plan, { ...options, strides: saved.strides, guard: saved.guard });
    try {
      const next = <Numbers>(Type: { new (bytes: ArrayBuffer): Numbers; BYTES_PER_ELEMENT: number }) => {
        const { length, take } = reader.piece(Type.BYTES_PER_ELEMENT);
        return { length, take: (count: number) => new Type(take(count)) };
      };
      solver.restore(saved, { singles: () => next(Float32Array), doubles: () => next(Float64Array) });
      reader.expectEnd();
      return solver;
    } catch (failure) {
      solver.dispose();
      if (failure instanceof LeapwaveError) throw failure;
      const message = `The checkpoint ${path} does not fit this run: ${(failure as Error).message}.`;
      throw LeapwaveError.of("invalid", [mismatch([], message, "Delete it to start again.")]);
    }
  });
}

export async function saveSolver(solver: Solver, { simulation }: SinglePlan, path: string): Promise<void> {
  const { run, pieces } = solver.save();
  const grid = hasVersion1Scheme(simulation) ? { uncorrectedGrid: true } : {};
  await writeCheckpoint(path, { leapwave: SOLVER_VERSION, simulation: hashesOf(simulation), run, ...grid }, pieces);
}
