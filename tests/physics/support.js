/** Builds small simulations and solves them in this process. Lengths are in µm, and F0 has a wavelength of 1 µm. */
import * as lw from "../../dist/index.js";
import { abs, complex, sub } from "../../dist/model/complex.js";
import { planRun } from "../../dist/plan/plan.js";
import { Series } from "../../dist/solver/fixed-angle/series.js";
import { Solver } from "../../dist/solver/solver.js";

export const F0 = lw.C_0;
export const BAND = [0.9 * F0, F0, 1.1 * F0];
export const NAMES = ["x", "y", "z"];
export const DIRECTIONS = [0, 1, 2].flatMap((axis) => [
  [axis, "+"],
  [axis, "-"],
]);

/** A triple with one value along an axis and another across it. */
export const on = (axis, along, across = 0) => [0, 1, 2].map((a) => (a === axis ? along : across));

export const pulse = (changes) => lw.GaussianPulse({ freq0: F0, fwidth: F0 / 4, ...changes });
export const dipole = (polarization, center = [0, 0, 0], changes = {}) =>
  lw.PointDipole({ polarization, center, source_time: pulse(), ...changes });

/** The place of an infinite plane across an axis. */
export const plane = (axis, at) => ({ center: on(axis, at), size: on(axis, 0, Infinity) });
export const planeWave = (axis, at, changes) =>
  lw.PlaneWave({ ...plane(axis, at), direction: "+", source_time: pulse(), ...changes });
export const sheet = (polarization, axis, at, changes) =>
  lw.UniformCurrentSource({ ...plane(axis, at), polarization, source_time: pulse(), ...changes });
export const block = (center, size, medium) =>
  lw.Structure({ geometry: lw.Box({ center, size }), medium: medium.type ? medium : lw.Medium(medium) });
export const slab = (axis, at, thickness, medium) => block(on(axis, at), on(axis, thickness, Infinity), medium);

export const fluxPlane = (name, axis, at, changes) =>
  lw.FluxMonitor({ name, ...plane(axis, at), freqs: BAND, ...changes });
export const fluxBox = (name, size, changes) => lw.FluxMonitor({ name, size, freqs: BAND, ...changes });
export const probe = (name, center, changes) =>
  lw.FieldMonitor({ name, center, size: [0, 0, 0], freqs: [F0], ...changes });
export const trace = (name, center, changes) => lw.FieldTimeMonitor({ name, center, size: [0, 0, 0], ...changes });

/** Open space: PML along each axis that has a size. `walls` replaces some, as `{ x: [minus, plus] }`. */
export function space({ size, dl = 0.05, walls = {}, ...fields }) {
  const sides = NAMES.map((name, axis) => {
    const [minus, plus = minus] = walls[name] ?? [size[axis] > 0 ? lw.PML() : lw.Periodic()];
    return [name, { minus, plus }];
  });
  const boundary_spec = lw.BoundarySpec(Object.fromEntries(sides));
  const grid_spec = lw.uniformGridSpec(dl);
  return lw.Simulation({ size, grid_spec, boundary_spec, run_time: 3e-13, shutoff: 1e-10, ...fields });
}

/** A 1D domain, 4 µm long with 100 cells to the wavelength. */
export const line = (axis, fields) => space({ size: on(axis, 4), dl: 0.01, ...fields });

/** Runs to the end. `onBatch` is given the solver after each batch of steps. */
export function solve(simulation, onBatch, options = { threads: 1 }) {
  const plan = planRun(simulation);
  const solver = plan.bands ? new Series(plan, plan.bands, options) : new Solver(plan, options);
  try {
    while (!solver.done) {
      solver.advance();
      onBatch?.(solver);
    }
    const result = solver.finish();
    const data = Object.fromEntries(result.data.map((entry) => [entry.monitor.name, entry]));
    return {
      ...result,
      plan,
      data,
      codes: result.warnings.map(({ code }) => code),
      flux: (name) => data[name].flux.toArray(),
      field: (name, component) => data[name][component].toArray(),
    };
  } finally {
    solver.dispose();
  }
}

const listOf = (values) => [values].flat().map((value) => (typeof value === "number" ? complex(value) : value));

/** The largest magnitude among real or complex numbers. */
export const peak = (values) => listOf(values).reduce((most, value) => Math.max(most, abs(value)), 0);

/** The largest difference from a list of the same length, or from one value. */
export function difference(actual, expected) {
  const [ours, theirs] = [listOf(actual), listOf(expected)];
  if (ours.length === 0 || (Array.isArray(expected) && ours.length !== theirs.length)) {
    throw new Error(`Cannot compare ${ours.length} values with ${theirs.length}.`);
  }
  return peak(ours.map((value, n) => sub(value, theirs[n % theirs.length])));
}

/** The largest difference, over the largest expected value. */
export const mismatch = (actual, expected) => difference(actual, expected) / peak(expected);

/** All six components of a field monitor in one list, with H scaled to the size of E. */
export const allFields = (result, name) =>
  ["Ex", "Ey", "Ez", "Hx", "Hy", "Hz"].flatMap((component) =>
    Array.from(result.data[name][component].values(), (value) => value * (component[0] === "H" ? lw.ETA_0 : 1)),
  );

/** The frequency of the one mode that rings in a trace: x[n + 1] + x[n − 1] = 2 cos(ω dt) x[n]. */
export function ringing(field) {
  const [{ t }, x] = [field.coords, field.toArray()];
  const middle = x.slice(1, -1);
  const cos =
    middle.reduce((sum, v, n) => sum + v * (x[n] + x[n + 2]), 0) / middle.reduce((sum, v) => sum + 2 * v * v, 0);
  return Math.acos(cos) / (2 * Math.PI * (t[1] - t[0]));
}
