import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { fitMedium } from "../../dist/materials/fit.js";
import { frequencyOfGain } from "../../dist/materials/passivity.js";
import { complex, sqrt } from "../../dist/model/complex.js";
import { poleResidueOf } from "../../dist/model/medium.js";

const spaced = (low, high, count) => Array.from({ length: count }, (_, i) => low * (high / low) ** (i / (count - 1)));
const indexAt = (medium, wavelength) => sqrt(lw.permittivityAt(medium, lw.C_0 / wavelength));

function measured(medium, wavelengths) {
  const indices = wavelengths.map((wavelength) => indexAt(medium, wavelength));
  return { wavelengths, n: indices.map(({ real }) => real), k: indices.map(({ imag }) => Math.abs(imag)) };
}

function errorOf(medium, { wavelengths, n, k }) {
  const fit = measured(medium, wavelengths);
  const squares = n.map((_, i) => ((fit.n[i] - n[i]) ** 2 + (fit.k[i] - k[i]) ** 2) / (n[i] ** 2 + k[i] ** 2));
  return Math.sqrt(squares.reduce((a, b) => a + b) / n.length);
}

/** Whether Im ε is negative, beyond rounding, anywhere on a scan of twelve decades. */
const scanFindsGain = (medium) =>
  spaced(1e8, 1e20, 1500).some((f) => {
    const { real, imag } = lw.permittivityAt(medium, f);
    return imag < -1e-12 * Math.abs(real);
  });

const BAND = spaced(0.4, 2, 60);
const LORENTZ = lw.Lorentz({ eps_inf: 2, coeffs: [[1.5, 5e14, 4e13]] });

let level;
beforeAll(() => (level = lw.setLogLevel("error")));
afterAll(() => lw.setLogLevel(level));

describe("known models are recovered with their own number of poles", () => {
  test.each([
    ["a constant", lw.Medium({ permittivity: 4 }), 0],
    ["a conductor", lw.Medium({ permittivity: 4, conductivity: 0.01 }), 1],
    ["Lorentz", LORENTZ, 1],
    [
      "two Lorentz lines",
      lw.Lorentz({
        eps_inf: 1.5,
        coeffs: [
          [1, 3e14, 2e13],
          [2, 6e14, 5e13],
        ],
      }),
      2,
    ],
    ["Debye", lw.Debye({ eps_inf: 3, coeffs: [[5, 4e-15]] }), 1],
    ["Drude", lw.Drude({ eps_inf: 4, coeffs: [[2e15, 1e14]] }), 2],
    [
      "Sellmeier",
      lw.Sellmeier({
        coeffs: [
          [1.1, 0.02],
          [0.9, 80],
        ],
      }),
      2,
    ],
  ])("%s", (_, model, poles) => {
    const { medium, error, met, warnings } = fitMedium(measured(model, BAND), { tolerance: 1e-6 });
    expect([met, warnings, medium.poles.length]).toEqual([true, [], poles]);
    expect(error).toBeLessThan(1e-6);
    expect(errorOf(medium, measured(model, spaced(0.3, 3, 41)))).toBeLessThan(1e-4);
    expect(medium.frequency_range).toEqual([lw.C_0 / BAND[59], lw.C_0 / 0.4]);
  });
});

test("any resolved Lorentz line is recovered as one pole", () => {
  const line = fc.tuple(
    fc.integer({ min: 1, max: 40 }),
    fc.integer({ min: 10, max: 90 }),
    fc.integer({ min: 3, max: 50 }),
  );
  const recovered = ([step, centre, width]) => {
    const model = lw.Lorentz({ eps_inf: 2, coeffs: [[step / 10, centre * 1e13, centre * width * 1e11]] });
    const { medium, met } = fitMedium(measured(model, BAND), { tolerance: 1e-6, maxPoles: 1 });
    expect([met, frequencyOfGain(medium)]).toEqual([true, undefined]);
  };
  fc.assert(fc.property(line, recovered), { seed: 4, numRuns: 15 });
});

test("lossless data give poles with no damping at all", () => {
  const { medium, met } = fitMedium(
    { wavelengths: BAND, n: BAND.map((w) => 1.5 + 0.004 / w ** 2) },
    { tolerance: 1e-4 },
  );
  expect([met, medium.poles.length]).toEqual([true, 1]);
  expect(lw.permittivityAt(medium, 3e14).imag).toBeCloseTo(0, 15);
  expect(medium.poles.map(([a, c]) => [a.real, c.real])).toEqual([[0, 0]]);
});

describe("a default fit keeps what is read from a table", () => {
  const groupIndex = (medium, wavelength) => {
    const [below, n, above] = [0.999, 1, 1.001].map((share) => indexAt(medium, share * wavelength).real);
    return n - (above - below) / 0.002;
  };
  const share = (min, max) => fc.integer({ min: 0, max: 1000 }).map((step) => min + ((max - min) * step) / 1000);
  // n = a + b (centre/λ)², whose group index at the centre is a + 3b.
  const cauchy = fc.record({
    a: share(1.4, 3.5),
    b: share(0.004, 0.03),
    centre: share(0.5, 3),
    width: share(1.03, 1.25),
    count: fc.integer({ min: 5, max: 60 }),
  });
  function tableOf({ a, b, centre, width, count }) {
    const wavelengths = spaced(centre / width, centre * width, count);
    return { wavelengths, n: wavelengths.map((w) => Number((a + b * (centre / w) ** 2).toFixed(5))) };
  }

  test("the group index of a transparent one, with no loss", () => {
    const kept = (law) => {
      const { medium, met, errors } = fitMedium(tableOf(law));
      expect([met, medium.poles.length <= 2, errors.loss]).toEqual([true, true, null]);
      expect(Math.abs(groupIndex(medium, law.centre) / (law.a + 3 * law.b) - 1)).toBeLessThan(2e-3);
      expect(indexAt(medium, law.centre).imag).toBeCloseTo(0, 12);
    };
    fc.assert(fc.property(cauchy, kept), { seed: 16, numRuns: 25 });
  });

  test("a loss of any size, and the group index beside it", () => {
    const kept = (law, exponent) => {
      const table = tableOf(law);
      const k = 10 ** exponent;
      const { medium, met } = fitMedium({ ...table, k: table.n.map(() => k) });
      expect([met, medium.poles.length <= 3, frequencyOfGain(medium)]).toEqual([true, true, undefined]);
      expect(Math.abs(indexAt(medium, law.centre).imag / k - 1)).toBeLessThan(0.04);
      expect(Math.abs(groupIndex(medium, law.centre) / (law.a + 3 * law.b) - 1)).toBeLessThan(3e-3);
    };
    fc.assert(fc.property(cauchy, share(-6, -1.7), kept), { seed: 16, numRuns: 8 });
  });

  test("but not its noise", () => {
    const law = { a: 3.4, b: 0.06, centre: 1.5, width: 1.3, count: 120 };
    const { wavelengths, n } = tableOf(law);
    let seed = 16;
    const noise = () => ((seed = (seed * 16807) % 2147483647) / 2147483647 - 0.5) * 4e-3;
    const k = n.map(() => Math.max(0, noise()));
    const { medium, met } = fitMedium({ wavelengths, n: n.map((value) => value + noise()), k });
    expect([met, medium.poles.length]).toEqual([true, 1]);
    expect(indexAt(medium, 1.5).imag).toBeCloseTo(0, 12);
    expect(groupIndex(medium, 1.5)).toBeCloseTo(3.58, 1);
  });

  test("or else says which of them it missed", () => {
    const table = tableOf({ a: 3.4, b: 0.02, centre: 1.5, width: 1.1, count: 9 });
    const { met, errors, warnings } = fitMedium({ ...table, k: table.n.map(() => 0.01) }, { maxPoles: 0 });
    expect([met, errors.index < 0.01, errors.loss]).toEqual([false, true, 1]);
    expect(warnings[0].message).toMatch(/misses the group index by 1\.2%.*misses the loss by 100%/);
  });
});

test("a missed tolerance warns, and the error is the one defined", () => {
  const data = measured(LORENTZ, BAND);
  data.n = data.n.map((n, i) => n * (1 + 0.02 * (-1) ** i));
  const { medium, error, met, warnings } = fitMedium(data, { tolerance: 1e-3, maxPoles: 2 });
  expect([met, warnings.map(({ code }) => code)]).toEqual([false, ["fit_tolerance_missed"]]);
  expect(error).toBeCloseTo(errorOf(medium, data), 12);
  expect(error).toBeLessThanOrEqual(errorOf(LORENTZ, data));
  expect(medium.poles).toHaveLength(1);
});

test("the order of the points does not matter, and a range picks among them", () => {
  const fit = (wavelengths, options) => fitMedium(measured(LORENTZ, wavelengths), options).medium;
  expect(fit(BAND.toReversed())).toEqual(fit(BAND));
  expect(fit(BAND, { range: [2, 1] })).toEqual(fit(BAND.filter((wavelength) => wavelength >= 1)));
});

test("eps_inf falls under one only when the data need it", () => {
  const thin = fitMedium({ wavelengths: BAND, n: BAND.map(() => 0.6) });
  expect(thin.medium.eps_inf).toBeCloseTo(0.36, 6);
  expect(thin.warnings.map(({ code }) => code)).toEqual(["fit_shortens_time_step"]);
  const plasma = fitMedium(measured(lw.Drude({ coeffs: [[1e14, 1e12]] }), BAND));
  expect([plasma.met, plasma.medium.eps_inf >= 1]).toEqual([true, true]);
});

test.each([
  ["one dielectric point", { wavelengths: [1], n: [1.5] }],
  ["one metallic point", { wavelengths: [1], n: [0.2], k: [7] }],
  ["one point under one", { wavelengths: [1], n: [0.5] }],
  ["a lossless plasma", measured(lw.Lorentz({ coeffs: [[1e4, 1e13, 0]] }), BAND)],
  ["repeated points", measured(LORENTZ, [...BAND, ...BAND])],
  ["typed arrays", { wavelengths: Float64Array.of(1, 1, 1), n: Float64Array.of(2, 2, 2) }],
  ["100,000 points", measured(LORENTZ, spaced(0.4, 2, 100_000))],
])("%s can be fitted", (_, data) => {
  const { met, medium } = fitMedium(data, { tolerance: 1e-3 });
  expect([met, medium.poles.length <= 1, medium.eps_inf >= 1]).toEqual([true, true, true]);
});

test.each([
  [{ wavelengths: [], n: [] }, {}, "bad_data", ["wavelengths"]],
  [{ wavelengths: [1, 2], n: [1] }, {}, "bad_data", ["n"]],
  [{ wavelengths: [1, 2], n: [1, NaN] }, {}, "bad_data", ["n", 1]],
  [{ wavelengths: [1, 2], n: [1, 0] }, {}, "bad_data", ["n", 1]],
  [{ wavelengths: [0, 2], n: [1, 1] }, {}, "bad_data", ["wavelengths", 0]],
  [{ wavelengths: [1, 2], n: [1, 1], k: [0, -0.1] }, {}, "bad_data", ["k", 1]],
  [{ wavelengths: [1], n: [1] }, { range: [400, 700] }, "out_of_range", ["range"]],
  [{ wavelengths: [1], n: [1] }, { tolerance: 0 }, "bad_option", ["tolerance"]],
  [{ wavelengths: [1], n: [1] }, { maxPoles: 1.5 }, "bad_option", ["maxPoles"]],
])("%j with %j is refused", (data, options, code, path) => {
  const diagnostics = [expect.objectContaining({ code, path })];
  expect(() => fitMedium(data, options)).toThrow(expect.objectContaining({ diagnostics }));
});

test("any data, however unphysical, give a stable and passive medium", () => {
  const value = (min, max) => fc.integer({ min, max }).map((hundredths) => hundredths / 100);
  const points = fc.array(fc.tuple(value(30, 300), value(5, 500), value(0, 500)), { minLength: 1, maxLength: 10 });
  const passive = (rows) => {
    const [wavelengths, n, k] = [0, 1, 2].map((column) => rows.map((row) => row[column]));
    const { medium, error } = fitMedium({ wavelengths, n, k }, { maxPoles: 2 });
    expect(medium.poles.every(([a]) => a.real <= 0)).toBe(true);
    expect(scanFindsGain(medium)).toBe(false);
    expect(error).toBeCloseTo(errorOf(medium, { wavelengths, n, k }), 9);
  };
  fc.assert(fc.property(points, passive), { seed: 4, numRuns: 6 });
});

describe("the exact test of passivity", () => {
  const lorentz = (coeffs) => poleResidueOf({ type: "Lorentz", eps_inf: 1, coeffs });

  test("finds gain in a band a billionth of its frequency wide, and accepts a dip that stays lossy", () => {
    // At resonance a line adds Δε f₀/2δ to Im ε: 1 for the broad one, and −depth for the narrow one.
    const dipped = (depth) =>
      lorentz([
        [1, 3e14, 1.5e14],
        [-depth * 2e-9, 3e14, 3e5],
      ]);
    expect(frequencyOfGain(dipped(0.999))).toBeUndefined();
    expect(frequencyOfGain(dipped(1.001)) / 3e14).toBeCloseTo(1, 8);
  });

  test("finds gain far above the poles", () => {
    const poles = [[complex(-1e14, -1e15), complex(-1e3, 1e15)]];
    const f = frequencyOfGain({ poles });
    expect(f).toBeGreaterThan(1e19);
    expect(Number.isFinite(f)).toBe(true);
  });

  test("judges undamped, zero and growing poles", () => {
    expect(frequencyOfGain(lorentz([[1, 3e14, 0]]))).toBeUndefined();
    expect(frequencyOfGain(lorentz([[-1, 3e14, 0]])) / 3e14).toBeCloseTo(1, 12);
    expect(frequencyOfGain(poleResidueOf(lw.Drude({ coeffs: [[2e15, 1e13]] })))).toBeUndefined();
    expect(frequencyOfGain({ poles: [[complex(0), complex(-1)]] })).toBe(0);
    expect(frequencyOfGain({ poles: [[complex(1), complex(1)]] })).toBe(0);
  });
});
