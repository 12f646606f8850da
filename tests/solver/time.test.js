import * as lw from "../../dist/index.js";
import { complex, mul, scale } from "../../dist/model/complex.js";
import {
  allFields,
  dipole,
  F0,
  fluxBox,
  fluxPlane,
  line,
  mismatch,
  peak,
  probe,
  pulse,
  sheet,
  slab,
  solve,
  space,
  trace,
} from "../physics/support.js";

const HERE = [0, 0, 0.5];
const driven = (source_time, fields) =>
  solve(
    line(2, {
      sources: [sheet("Ex", 2, 0, { source_time })],
      monitors: [probe("p", HERE), trace("t", HERE), fluxPlane("s", 2, 0.5)],
      ...fields,
    }),
  );

describe("normalisation", () => {
  const reference = driven(pulse());
  const [field] = reference.field("p", "Ex");

  test("amplitude and phase stay in the data", () => {
    const result = driven(pulse({ amplitude: 2, phase: Math.PI / 2 }));
    expect(mismatch(result.field("p", "Ex"), mul(field, complex(0, 2)))).toBeLessThan(1e-4);
    expect(
      mismatch(
        result.flux("s"),
        reference.flux("s").map((p) => 4 * p),
      ),
    ).toBeLessThan(1e-4);
  });

  test.each([{ offset: 9 }, { fwidth: F0 / 10 }, { freq0: 1.2 * F0 }, { remove_dc_component: false }])(
    "the pulse's shape %j does not",
    (shape) => {
      expect(mismatch(driven(pulse(shape)).field("p", "Ex"), field)).toBeLessThan(1e-4);
    },
  );

  test("a delay of 50,000 steps leaves the phase alone", () => {
    const result = driven(pulse({ offset: 3000 }), { run_time: 7e-12, monitors: [probe("p", HERE)] });
    expect(result.summary.steps).toBeGreaterThan(50_000);
    expect(mismatch(result.field("p", "Ex"), field)).toBeLessThan(1e-4);
  });

  test.each([1e-33, 1e-20, 1e20, 1e33])("an amplitude of %d only scales the run", (amplitude) => {
    const result = driven(pulse({ amplitude }));
    expect(result.summary).toMatchObject({ steps: reference.summary.steps, diverged: false });
    expect(mismatch(result.field("p", "Ex"), scale(field, amplitude))).toBeLessThan(1e-4);
    expect(
      mismatch(
        result.field("t", "Hy"),
        reference.field("t", "Hy").map((h) => h * amplitude),
      ),
    ).toBeLessThan(1e-4);
    expect(
      mismatch(
        result.flux("s"),
        reference.flux("s").map((p) => p * amplitude ** 2),
      ),
    ).toBeLessThan(1e-4);
  });

  test.each([1e-3, 1e6, 1e9])("a dipole's power falls as 1/λ² when all lengths are %d times as long", (unit) => {
    const power = (u) => {
      const sources = [dipole("Hz", [0, 0, 0], { source_time: pulse({ freq0: F0 / u, fwidth: F0 / u / 4 }) })];
      const monitors = [fluxBox("box", [u / 2, u / 2, u / 2], { freqs: [F0 / u] })];
      const { flux, summary } = solve(
        space({
          size: [u, u, u],
          dl: u / 7.5,
          symmetry: [-1, -1, 1],
          run_time: 1e-13 * u,
          shutoff: 1e-7,
          sources,
          monitors,
        }),
      );
      return [flux("box")[0] * u ** 2, summary.steps];
    };
    const [[ours, steps], expected] = [power(unit), power(1)];
    expect(mismatch(ours, expected[0])).toBeLessThan(1e-4);
    expect(steps).toBe(expected[1]);
  });
});

describe("a sheet radiates −η0/2 times its delayed current", () => {
  const sampled = (values) => lw.sourceTimeFromValues({ freq0: F0, fwidth: F0 / 4, offset: 0, values, dt: 1e-14 });
  const ramp = (t) => Math.min(1, Math.max(0, t / 2e-14));
  const width = 4 / (2 * Math.PI * F0);

  test.each([
    [
      "ContinuousWave",
      lw.ContinuousWave({ freq0: F0, fwidth: F0 / 4, offset: 10 }),
      (t) => 1 / (1 + Math.exp(10 - t / width)),
      true,
    ],
    ["a custom envelope that holds its last sample", sampled([0, 0.5, 1]), ramp, true],
    ["a custom envelope that ends", sampled([0, 0.5, 1, 0.5, 0]), (t) => ramp(t) - ramp(t - 2e-14), false],
  ])("for %s", (_, sourceTime, envelope, endless) => {
    const { data, field, codes, summary, plan } = driven(sourceTime, { run_time: 1e-13, shutoff: 1e-5 });
    const exact = data.t.Ex.coords.t
      .map((time) => time - 0.5 / lw.C_0)
      .map((t) => (-lw.ETA_0 / 2) * envelope(t) * Math.cos(2 * Math.PI * F0 * t));
    // The grid's impedance differs by (k dl)² / 8, and the envelope's corners ring a little.
    expect(mismatch(field("t", "Ex"), exact)).toBeLessThan(3e-3);
    expect(codes).toEqual([]);
    expect(lw.warningsOf(plan.simulation).some(({ message }) => /normalised/i.test(message))).toBe(endless);
    expect(summary.steps === plan.steps).toBe(endless);
  });
});

describe("the end of a run", () => {
  test("waits for a delayed pulse", () => {
    const sources = [sheet("Ex", 2, 0), sheet("Ex", 2, 0, { source_time: pulse({ offset: 60 }) })];
    const { data, field, summary, plan } = driven(pulse(), { sources });
    const late = field("t", "Ex").filter((_, n) => data.t.Ex.coords.t[n] > 1e-13);
    expect(peak(late)).toBeGreaterThan(0.4 * lw.ETA_0);
    expect(summary.steps).toBeLessThan(plan.steps);
  });

  test("never comes early with shutoff 0, or while the fields are all zero", () => {
    for (const { summary, plan } of [
      driven(pulse(), { shutoff: 0 }),
      driven(pulse({ amplitude: 0 }), { normalize_index: null }),
    ]) {
      expect(summary).toMatchObject({ steps: plan.steps, diverged: false });
    }
  });

  test("is reported when it cuts the fields short", () => {
    const { summary, codes, log } = driven(pulse(), { run_time: 1.2e-14, shutoff: 1e-5 });
    expect(summary.final_decay).toBeGreaterThan(1e-5);
    expect(codes).toEqual(["fields_not_decayed"]);
    expect(log).toMatch(/WARNING.*run_time/);
  });

  test("is not reported when a brief pulse has left before the first test of the decay", () => {
    const { codes, summary, plan } = driven(pulse({ fwidth: F0 }), { size: [0, 0, 1.1], dl: 0.05, shutoff: 1e-5 });
    expect(codes).toEqual([]);
    expect(summary.steps).toBeLessThan(plan.steps / 4);
  });

  test.each([1e-20, 1e-16])("after %d s still leaves finite data", (run_time) => {
    const result = driven(pulse(), { run_time });
    expect([...allFields(result, "p"), ...allFields(result, "t"), ...result.flux("s")].every(Number.isFinite)).toBe(
      true,
    );
  });

  test.each([pulse(), lw.ContinuousWave({ freq0: F0, fwidth: F0 / 4 })])(
    "comes early when gain makes the fields of a $type grow",
    (sourceTime) => {
      const structures = [slab(2, 0, 1, { conductivity: -0.05, allow_gain: true })];
      const { diverged, codes, summary, plan } = driven(sourceTime, { structures });
      expect(diverged).toBe(true);
      expect(codes).toContain("diverged");
      expect(summary.steps).toBeLessThan(plan.steps / 2);
    },
  );
});
