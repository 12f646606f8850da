import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { abs, sub } from "../../dist/model/complex.js";
import { elementsOf } from "../../dist/model/medium.js";
import { evaluate } from "../../dist/model/dispersion.js";

const F = 2e14;
const between = (min, max) => fc.double({ min, max, noNaN: true });
const holds = (...args) => fc.assert(fc.property(...args), { seed: 7, numRuns: 200 });

describe("mediumFromIndex", () => {
  test("gives σ = 2πf ε0 Im ε where the real part is at least 1", () => {
    const medium = lw.mediumFromIndex(2, 0.5, F, { name: "film" });
    expect(medium).toMatchObject({ type: "Medium", permittivity: 3.75, name: "film" });
    expect(medium.conductivity).toBeCloseTo(2 * Math.PI * F * 8.8541878e-18 * 2, 8);
  });

  test("has the index asked for, and is passive elsewhere", () =>
    holds(between(0.01, 6), between(0, 30), (n, k) => {
      const medium = lw.mediumFromIndex(n, k, F);
      expect(medium.type).toBe(n ** 2 - k ** 2 < 1 ? "Lorentz" : "Medium");
      fc.pre(Math.hypot(n - 1, k) > 1e-3);
      expect(lw.indexAt(medium, F)).toEqual({ n: expect.closeTo(n, 9), k: expect.closeTo(k, 9) });
      for (const f of [0.01 * F, 0.7 * F, 50 * F]) expect(lw.indexAt(medium, f).k).toBeGreaterThanOrEqual(0);
    }));

  test("a trace of loss leaves the pole where it was", () => {
    const resonance = (k) => lw.mediumFromIndex(0.7, k, F).coeffs[0][1] / F;
    expect(resonance(1e-9)).toBeCloseTo(resonance(0), 9);
  });

  test("gain needs allow_gain", () => {
    expect(() => lw.mediumFromIndex(2, -0.1, F)).toThrow(/allow_gain/);
    expect(lw.indexAt(lw.mediumFromIndex(2, -0.1, F, { allow_gain: true }), F).k).toBeCloseTo(-0.1, 12);
    expect(lw.indexAt(lw.mediumFromIndex(0.5, -2, F, { allow_gain: true }), F).k).toBeCloseTo(-2, 12);
  });

  test.each([
    [-1, 0, F, "n"],
    [2, NaN, F, "k"],
    [2, 0, 0, "frequency"],
  ])("refuses (%d, %d, %d)", (n, k, f, name) => expect(() => lw.mediumFromIndex(n, k, f)).toThrow(`${name} cannot be`));
});

test("a lossless metal has n = 0 and a positive k", () => {
  const { n, k } = lw.indexAt(lw.Lorentz({ coeffs: [[30, F / 2, 0]] }), F);
  expect([n, k]).toEqual([0, expect.closeTo(3, 12)]);
});

test("sellmeierFromDispersion has the index and the slope asked for", () => {
  holds(between(1.1, 4), between(-0.5, -1e-3), between(0.4, 3), (n, slope, wavelength) => {
    const medium = lw.sellmeierFromDispersion(n, slope, lw.C_0 / wavelength);
    const at = (shift) => lw.indexAt(medium, lw.C_0 / (wavelength + shift)).n;
    expect(at(0)).toBeCloseTo(n, 10);
    expect((at(1e-5) - at(-1e-5)) / 2e-5).toBeCloseTo(slope, 6);
  });
  expect(() => lw.sellmeierFromDispersion(1.5, 0.01, F)).toThrow(/negative dn\/dλ/);
  expect(() => lw.sellmeierFromDispersion(1, -0.01, F)).toThrow(/above 1/);
});

describe("toPoleResidue", () => {
  const coords = { x: [0, 1], y: [0], z: [0] };
  const spatial = (...values) => lw.DataArray.from({ type: "SpatialDataArray", coords, values });
  const field = (...values) =>
    lw.DataArray.from({ type: "ScalarFieldDataArray", coords: { ...coords, f: [F] }, values, complex: true });
  const drude = lw.Drude({ eps_inf: 3, coeffs: [[2e15, 1e13]] });
  const lossy = lw.Medium({ permittivity: 2, conductivity: 0.03 });
  const graded = lw.CustomMedium({ permittivity: spatial(2, 3), conductivity: spatial(0, 0.01) });
  const dataset = { eps_xx: field(2, 0, 3, 1), eps_yy: field(4, 1, 5, 0), eps_zz: field(6, 0, 7, 0) };

  test.each([
    [lossy, "PoleResidue"],
    [drude, "PoleResidue"],
    [lw.Sellmeier({ coeffs: [[1.1, 0.01]] }), "PoleResidue"],
    [lw.Debye({ eps_inf: 2, coeffs: [[3, 4e-15]] }), "PoleResidue"],
    [lw.Lorentz({ coeffs: [[2, 3e14, 3e14]] }), "PoleResidue"],
    [lw.AnisotropicMedium({ xx: drude, yy: lossy, zz: lw.PEC }), "AnisotropicMedium"],
    [lw.Medium2D({ ss: drude, tt: lossy }), "Medium2D"],
    [graded, "CustomPoleResidue"],
    [lw.CustomMedium({ eps_dataset: dataset }), "CustomAnisotropicMedium"],
    [lw.CustomAnisotropicMedium({ xx: graded, yy: graded, zz: graded }), "CustomAnisotropicMedium"],
    [
      lw.CustomLorentz({ eps_inf: spatial(1, 2), coeffs: [[spatial(1, 2), spatial(3e14, 3e14), spatial(1e13, 9e14)]] }),
      "CustomPoleResidue",
    ],
  ])("keeps ε(f) of every element and sample of medium %#", (medium, type) => {
    const converted = lw.toPoleResidue(medium);
    expect(converted.type).toBe(type);
    const laws = (of) => elementsOf(of).flatMap(({ count, at }) => Array.from({ length: count }, (_, i) => at(i)));
    expect(laws(converted)).toHaveLength(laws(medium).length);
    for (const [i, law] of laws(converted).entries()) {
      expect(["PoleResidue", "PECMedium"]).toContain(law.type);
      for (const f of [0.1 * F, F, 5 * F]) {
        const expected = evaluate(laws(medium)[i], f);
        expect(abs(sub(evaluate(law, f), expected))).toBeLessThan(1e-8 * abs(expected));
      }
    }
  });

  test("keeps the fields that all media share", () => {
    const fields = { name: "amplifier", allow_gain: true, frequency_range: [1e14, 3e14] };
    expect(lw.toPoleResidue(lw.Medium({ conductivity: -0.01, ...fields }))).toMatchObject(fields);
  });

  test("refuses a perfect conductor", () => expect(() => lw.toPoleResidue(lw.PEC)).toThrow(/PECMedium has no form/));
});
