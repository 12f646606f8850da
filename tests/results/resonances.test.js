import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { dipole, pulse, space, trace } from "../physics/support.js";
import { resultOf, solved } from "./support.js";

const DT = 1e-16;
lw.setLogLevel("error");

/** Point monitors "p0", "p1"..., each a sum of [frequency, Q, amplitude, phase] with uniform noise. */
function ringing(count, sums, noise = 0, sources = []) {
  let seed = 1;
  const random = () => (seed = (seed * 48271) % 2147483647) / 2147483647 - 0.5;
  const t = Array.from({ length: count }, (_, n) => n * DT);
  const data = sums.map((modes, n) => {
    const term = (time, [f, Q, size, phase]) =>
      size * Math.exp((-Math.PI * f * time) / Q) * Math.cos(2 * Math.PI * f * time - phase);
    const values = Float32Array.from(t, (time) => modes.reduce((sum, m) => sum + term(time, m), noise * random()));
    const Ez = lw.DataArray.from({ type: "ScalarFieldTimeDataArray", coords: { x: [0], y: [0], z: [0], t }, values });
    return { type: "FieldTimeData", monitor: trace(`p${n}`, [0, 0, 0]), Ez };
  });
  return resultOf({ sources, monitors: data.map(({ monitor }) => monitor) }, data);
}

const band = [1.8e14, 2.2e14];
const codes = ({ warnings }) => warnings.map(({ code }) => code);

function expectModes({ resonances }, modes, tolerance) {
  expect(resonances).toHaveLength(modes.length);
  modes.forEach(([f, Q, size, phase], n) => {
    const found = resonances[n];
    expect(Math.abs(found.frequency - f) / (f / Q)).toBeLessThan(tolerance);
    expect(Math.abs(found.Q / Q - 1)).toBeLessThan(tolerance);
    expect(Math.abs(found.amplitude / size - 1)).toBeLessThan(tolerance);
    expect(Math.abs(found.phase - phase)).toBeLessThan(tolerance);
  });
}

test("one record of 100,000 samples gives Q from 10 to a million, and nothing outside the band", async () => {
  const modes = [
    [1.85e14, 1e6, 0.3, 1],
    [1.9e14, 10, 2, -2],
    [2e14, 1e3, 1, 0.5],
    [2.05e14, 100, 1, 3],
    [2.15e14, 1e4, 0.01, 0],
  ];
  const found = await lw.findResonances(ringing(1e5, [[...modes, [2.3e14, 1e4, 5, 0]]]), "p0", { band });
  expectModes(found, modes, 1e-3);
  expect(codes(found)).toEqual([]);
});

test("parts a pair a fifth of a Fourier bin apart", async () => {
  const modes = [
    [2e14, 2000, 1, 0.3],
    [2e14 + 0.2 / (5000 * DT), 3000, 0.7, -1],
  ];
  expectModes(await lw.findResonances(ringing(5000, [modes]), "p0", { band }), modes, 0.01);
});

test("any one mode comes back", async () => {
  const share = fc.integer({ min: 1, max: 999 }).map((n) => n / 1000);
  const check = async (a, b, c) => {
    const modes = [[1.8e14 + 4e13 * a, 10 ** (1 + 4 * b), 1, 6 * c - 3]];
    expectModes(await lw.findResonances(ringing(Math.round(200 + 4000 * c), [modes]), "p0", { band }), modes, 1e-3);
  };
  await fc.assert(fc.asyncProperty(share, share, share, check), { seed: 5, numRuns: 8 });
});

test("noise adds no mode, and the error covers what it does", async () => {
  const modes = [
    [1.9e14, 500, 1, 0],
    [2.1e14, 2000, 0.5, 1],
  ];
  const found = await lw.findResonances(ringing(20000, [modes], 0.3), "p0", { band });
  expectModes(found, modes, 0.05);
  found.resonances.forEach(({ frequency, error }, n) =>
    expect(Math.abs(frequency - modes[n][0])).toBeLessThan(3 * error),
  );
  const empty = await lw.findResonances(ringing(20000, [[]], 1), "p0", { band });
  expect([empty.resonances, codes(empty)]).toEqual([[], ["no_resonance", "record_crowded"]]);
});

test("monitors combine, though each sits on a node of one mode", async () => {
  const modes = [
    [2e14, 800, 1, 0],
    [2.0001e14, 900, 2, 1],
  ];
  const found = await lw.findResonances(ringing(3000, [[modes[0]], [modes[1]]]), ["p0", "p1"], { band });
  expectModes(found, modes, 0.01);
  expect(found.resonances.map(({ monitor }) => monitor)).toEqual(["p0", "p1"]);
});

test("warns of a source that is on, and of a short record", async () => {
  const driven = ringing(3000, [[[2e14, 500, 1, 0]]], 0, [dipole("Ez")]);
  expect(codes(await lw.findResonances(driven, "p0", { band, start: 0 }))).toEqual(["record_includes_source"]);
  expect(codes(await lw.findResonances(driven, "p0", { band }))).toEqual([]);
  const brief = ringing(2000, [[[2e14, 1e6, 1, 0]]], 0.01);
  expect(codes(await lw.findResonances(brief, "p0", { band }))).toContain("record_too_short");
});

test("warns of modes too crowded to part", async () => {
  const modes = Array.from({ length: 80 }, (_, n) => [1.5e14 + n * 2e12, 1e4, 1, n * n]);
  expect(codes(await lw.findResonances(ringing(5000, [modes]), "p0", { band }))).toContain("record_crowded");
});

test.each([
  [{ band: [2e14, 1e14] }, /rising/],
  [{ band: [1e14, 6e15] }, /resolve only/],
  [{ start: 1 }, /0 samples/],
  [{ fields: ["Hx"] }, /none of/],
])("refuses %j", (options, message) =>
  expect(lw.findResonances(ringing(100, [[]]), "p0", options)).rejects.toThrow(message),
);

test("a lossy cavity between mirrors rings at mc/2L and decays at σ/2ε", async () => {
  const conductivity = 1e-4;
  const result = solved(
    space({
      size: [1, 0, 0],
      dl: 0.005,
      walls: { x: [lw.PECBoundary()] },
      medium: lw.Medium({ conductivity }),
      sources: [dipole("Ez", [0.13, 0, 0], { source_time: pulse({ fwidth: lw.C_0 / 3 }) })],
      monitors: [trace("inside", [-0.2, 0, 0], { size: [0.2, 0, 0], interval: 5 })],
    }),
  );
  const { resonances } = await lw.findResonances(result, "inside", { band: [0.3 * lw.C_0, 1.7 * lw.C_0] });
  expect(resonances).toHaveLength(3);
  resonances.forEach(({ frequency, decay }, n) => {
    // The loss lowers the first frequency by 2e-5 of itself.
    expect(frequency / (((n + 1) * lw.C_0) / 2)).toBeCloseTo(1, 4);
    expect(decay / (conductivity / (2 * lw.EPSILON_0))).toBeCloseTo(1, 3);
  });
});
