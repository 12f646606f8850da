import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { planForward } from "../../dist/plan/adjoint/plan.js";
import { planRun } from "../../dist/plan/plan.js";
import { forwardSolver } from "../../dist/solver/adjoint/forward.js";
import { heldPieces, isSavedRun } from "../../dist/solver/saved-run.js";
import { Solver } from "../../dist/solver/solver.js";
import { isBounded, passiveMedia, ring } from "./stability.js";
import { allFields, BAND, block, dipole, F0, mismatch, probe, pulse, slab, solve, space } from "./support.js";

const SILICA = lw.Sellmeier({
  coeffs: [
    [0.6961663, 0.0684043 ** 2],
    [0.4079426, 0.1162414 ** 2],
    [0.8974794, 9.896161 ** 2],
  ],
});
const cureOf = ({ warnings }) => warnings.find(({ code }) => code === "pml_amplified")?.message;

test("silica leaves no static field to grow in the corner of a PML, and needs no cure", () => {
  const result = ring(SILICA, { role: "alone", steps: 1e5, courant: 0.41, wavelength: 1.55, cellsPerWavelength: 15 });
  expect(cureOf(result)).toBeUndefined();
  expect(result.summary.final_decay).toBeLessThan(1e-5);
});

test("any passive medium stays bounded, in any role and at any Courant number", () => {
  const roles = fc.constantFrom("alone", "cladding", "guide");
  const property = fc.property(passiveMedia, roles, fc.constantFrom(0.3, 0.7, 1), (medium, role, courant) => {
    expect(isBounded(ring(medium, { role, courant, steps: 2e4 }))).toBe(true);
  });
  fc.assert(property, { seed: 1, numRuns: 6, endOnFailure: true });
});

/** A gap of 60 nm between two metals, along x. Just under the plasma frequency it carries backward waves. */
const gap = (plasma, length, fields) =>
  space({
    size: [length, 0.2, 0],
    dl: 0.01,
    walls: { y: [lw.PECBoundary()] },
    structures: [-1, 1].map((side) =>
      block([0, 0.53 * side, 0], [Infinity, 1, Infinity], lw.Drude({ coeffs: [[plasma * F0, 1e12]] })),
    ),
    sources: [dipole("Ey", [0, 0.01, 0])],
    monitors: [probe("p", [0.15, 0, 0], { freqs: BAND })],
    shutoff: 0,
    ...fields,
  });

test("a gap whose backward waves lie above the band gives the field of an endless one", () => {
  const short = solve(gap(4, 0.5, { run_time: 2e-13 }));
  expect(cureOf(short)).toBeDefined();
  // An absorber two wavelengths thick stands for the endless gap.
  const walls = { x: [lw.Absorber({ num_layers: 200, parameters: { sigma_max: 0.1 } })], y: [lw.PECBoundary()] };
  const endless = solve(gap(4, 0.5, { run_time: 2e-13, walls }));
  expect(mismatch(allFields(short, "p"), allFields(endless, "p"))).toBeLessThan(0.02);
});

test("a gap with backward waves in the band rings down", () => {
  const result = solve(gap(1.25, 0.5, { run_time: 6e-13, sources: [dipole("Ex")] }));
  expect(result.diverged).toBe(false);
  expect(result.summary.final_decay).toBeLessThan(0.1);
  expect(cureOf(result)).toMatch(/started again/);
});

test("a guided wave whose tail reaches the PML does not grow", () => {
  const result = solve(
    space({
      size: [0.5, 0.5, 0],
      walls: { x: [lw.Periodic()] },
      structures: [block([0, 0, 0], [Infinity, 0.15, Infinity], { permittivity: 4 })],
      sources: ["Ey", "Ez"].map((field) => dipole(field, [0.05, 0.1, 0])),
      run_time: 6e-12,
      shutoff: 0,
    }),
  );
  expect(cureOf(result)).toMatch(/absorbers took its place across y/);
  expect(result.summary.final_decay).toBeLessThan(0.2);
});

test.each([4, 1.25])("a cured run goes on from any saved step to the same bits (plasma frequency %d)", (plasma) => {
  const plan = planRun(gap(plasma, 0.32, { run_time: 2e-13 }));
  const resumed = ({ run, pieces }) => {
    const [saved, held] = [JSON.parse(JSON.stringify(run)), heldPieces(pieces)];
    expect(isSavedRun(saved)).toBe(true);
    const solver = new Solver(plan, { threads: 1, strides: saved.strides, guard: saved.guard });
    solver.restore(saved, held);
    return solver;
  };
  let solver = new Solver(plan, { threads: 1 });
  while (!solver.done) {
    solver.advance();
    const last = solver;
    solver = resumed(last.save());
    last.dispose();
  }
  const [broken, whole] = [solver.finish(), solve(plan.simulation)];
  solver.dispose();
  expect(cureOf(whole)).toBeDefined();
  expect(broken.log).toBe(whole.log);
  expect(broken.data[0].Ey.toArray()).toEqual(whole.field("p", "Ey"));
});

test("two close metal films in a PML are cured while a TFSF box still feeds in its echoes", () => {
  const metal = lw.Drude({ coeffs: [[5 * F0, 0.05 * F0]] });
  const wave = { direction: "+", injection_axis: 2, angle_theta: 0.3, source_time: pulse({ fwidth: F0 / 10 }) };
  const { summary } = solve(
    space({
      ...{ size: [0.9, 0, 0.9], dl: 0.025, medium: lw.Medium({ permittivity: 6 }) },
      structures: [slab(2, 0.111, 0.012, metal), slab(2, 0.17, 0.037, metal)],
      sources: [lw.TFSF({ size: [0.5, Infinity, 0.5], ...wave })],
    }),
  );
  expect(summary.final_decay).toBeLessThan(1e-8);
});

test("a gradient's forward run that starts again has the data of the plain run", () => {
  const plain = gap(1.25, 0.5, { run_time: 6e-13, sources: [dipole("Ex")] });
  const simulation = lw.copy(plain, {
    structures: [...plain.structures, block([0.1, 0, 0], [0.04, 0.02, Infinity], { permittivity: 1.1 })],
    monitors: [...plain.monitors, lw.FieldTimeMonitor({ name: "t", size: [0, 0, 0], interval: 100 })],
  });
  const plan = planForward(simulation, { parameters: [{ path: ["structures", 2, "medium", "permittivity"] }] });
  const solver = forwardSolver(plan, plan.task, { threads: 1 });
  while (!solver.done) solver.advance();
  const forward = solver.finish();
  solver.dispose();
  expect(cureOf(forward)).toMatch(/started again/);
  expect(lw.equals(forward.data, Object.values(solve(simulation).data))).toBe(true);
});
