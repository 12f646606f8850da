import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { difference, mismatch, solve } from "../physics/support.js";
import { F, guide, modes, monitor, placed } from "./support.js";

const all = (data, field) => ["x", "y", "z"].flatMap((axis) => data[field + axis].toArray());
const reference = modes(guide(), { spec: { num_modes: 2 } });

test.each([0, 1, 2])("along axis %i, modes carry 1 W either way, on the Yee points or colocated", (normal) => {
  for (const [direction, colocate] of [
    ["+", false],
    ["-", true],
  ]) {
    const { n, data, rows } = modes(guide({ normal }), { normal, direction, colocate, spec: { num_modes: 2 } });
    expect(difference(n, reference.n)).toBeLessThan(1e-7);
    expect(difference(lw.fieldFlux(data).toArray(), direction === "+" ? 1 : -1)).toBeLessThan(1e-5);
    expect(rows.map(({ te_fraction }) => te_fraction > 0.5)).toEqual([true, false]);
  }
});

test("the largest tangential E is real and positive", () => {
  const { real, imag } = reference.data.Ex.select({ x: 0, y: 0, mode_index: 0 }, { method: "nearest" }).toArray()[0];
  expect(real).toBeGreaterThan(10);
  expect(imag / real).toBeCloseTo(0, 6);
});

test.each([
  [[-1, 1, 0], 0],
  [[1, -1, 0], 1],
])("the symmetry %j gives mode %i of the whole plane", (symmetry, mode_index) => {
  const { data, n } = modes(guide({ symmetry }));
  expect(n[0]).toBeCloseTo(reference.n[mode_index], 7);
  for (const field of "EH") {
    const whole = all(reference.data, field).filter((_, place) => place % 2 === mode_index);
    expect(mismatch(all(data, field), whole)).toBeLessThan(1e-4);
  }
});

test("planes beside a mirror, before it and behind it, hold a whole mode each", () => {
  const cores = [1.2, -1.2].map((at) => [12, [0.5, 0.2], [at, 0]]);
  const sim = guide({ size: [4.8, 2], cores, symmetry: [1, 0, 0] });
  for (const at of [1.2, -1.2]) {
    const { n, data } = modes(sim, { center: [at, 0] });
    expect(n[0]).toBeCloseTo(reference.n[0], 6);
    expect(mismatch(data.Ex.toArray(), reference.data.Ex.select({ mode_index: 0 }).toArray())).toBeLessThan(1e-4);
  }
});

test("a degenerate pair comes as one mode along each axis, even when only one is asked for", () => {
  const sim = guide({ cores: [[6, [0.6, 0.6]]], size: [2.4, 2.4], dl: 0.1 });
  const [pair, single] = [2, 1].map((num_modes) => modes(sim, { size: [2, 2], spec: { num_modes } }));
  const [first, second] = pair.rows.map(({ te_fraction }) => te_fraction);
  expect(first).toBeGreaterThan(0.98);
  expect(first + second).toBeCloseTo(1, 5);
  expect(difference(lw.modeOverlap(single.data, pair.data).toArray(), [1, 0])).toBeLessThan(1e-4);
});

test("tracking follows a mode through a crossing, with a continuous phase", () => {
  const cores = [
    [12, [0.4, 0.24], [-1.1, 0]],
    [6.25, [1.2, 0.64], [1.1, 0]],
  ];
  const sim = guide({ size: [4.4, 1.6], cores, dl: 0.08 });
  const freqs = [1.3, 1.4, 1.5, 1.6, 1.7].map((wavelength) => lw.C_0 / wavelength);
  const smallest = (track_freq) => {
    const { rows, data } = modes(sim, { size: [4, 1.4], freqs, spec: { num_modes: 6, sort_spec: { track_freq } } });
    const fields = data.Ex.select({ x: -1.1, y: 0 }, { method: "nearest" }).toArray();
    const places = freqs.map((_, f) => {
      const sizes = fields.slice(6 * f, 6 * f + 6).map(({ real }) => Math.abs(real));
      return sizes.indexOf(Math.max(...sizes));
    });
    return { rows, places, signs: places.map((mode, f) => Math.sign(fields[6 * f + mode].real)) };
  };
  const { places } = smallest(null);
  expect(places[0]).toBeLessThan(places[4]);
  expect(smallest("lowest")).toMatchObject({ places: freqs.map(() => places[0]), signs: freqs.map(() => 1) });
  expect(smallest("highest").places).toEqual(freqs.map(() => places[4]));
});

test("frequencies in any order, repeats too, have the indices of separate solves", () => {
  const sim = guide({ dl: 0.1 });
  const shares = fc.array(fc.constantFrom(0.95, 0.98, 1, 1.01, 1.05), { minLength: 2, maxLength: 6 });
  const property = fc.property(shares, (list) => {
    const freqs = list.map((share) => share * F);
    expect(
      difference(
        modes(sim, { freqs }).n,
        freqs.map((f) => modes(sim, { freqs: [f] }).n[0]),
      ),
    ).toBeLessThan(1e-5);
  });
  fc.assert(property, { seed: 6, numRuns: 5 });
});

test("a plane with no core gets a warning, and a rib does not", () => {
  expect(modes(guide({ cores: [] })).codes).toEqual(["no_guided_mode"]);
  expect(modes(guide({ size: [2.4, 0], cores: [] }), { spec: { filter_pol: "tm" } }).codes).toEqual(["no_guided_mode"]);
  expect(
    modes(
      guide({
        cores: [
          [12, [0.5, 0.2]],
          [12, [Infinity, 0.1], [0, -0.05]],
        ],
      }),
    ).codes,
  ).toEqual([]);
});

describe("modeOverlap", () => {
  test("is 1 for a mode with itself, 0 with another, and 0 with its reverse", () => {
    expect(difference(lw.modeOverlap(reference.data, reference.data).toArray(), 1)).toBeLessThan(1e-5);
    expect(difference(lw.modeOverlap(reference.data, modes(guide()).data).toArray(), [1, 0])).toBeLessThan(1e-4);
    expect(
      difference(lw.modeOverlap(reference.data, modes(guide(), { direction: "-" }).data).toArray(), 0),
    ).toBeLessThan(1e-3);
  });

  test("names the monitors that it cannot compare", () => {
    expect(() => lw.modeOverlap(reference.data, modes(guide(), { freqs: [1.1 * F] }).data)).toThrow(
      "share no frequency",
    );
    expect(() => lw.modeOverlap(reference.data, modes(guide({ normal: 0 }), { normal: 0 }).data)).toThrow(
      "face different ways",
    );
  });
});

describe("solveModes", () => {
  beforeAll(() => lw.setLogLevel("error"));
  const source_time = lw.GaussianPulse({ freq0: F, fwidth: F / 10 });

  test("takes a monitor, its name or a source, and gives what a run records", async () => {
    const port = lw.ModeSource({
      name: "in",
      size: placed(2, [1.8, 1.4, 0]),
      source_time,
      direction: "+",
      mode_index: 1,
      mode_spec: { num_modes: 2 },
    });
    const plane = monitor({ spec: { num_modes: 2 } });
    const sim = guide({ monitors: [plane], sources: [port], run_time: 1e-16 });
    for (const which of ["modes", "in", plane]) {
      expect((await lw.solveModes(sim, which)).summary).toEqual(reference.rows);
    }
    expect(lw.modeSummary(solve(sim).data.modes)).toEqual(reference.rows);
  });

  test("gives a warning the path of its monitor, as a run does", async () => {
    const sim = guide({ cores: [], dl: 0.1, monitors: [monitor({ name: "other" }), monitor()], run_time: 1e-16 });
    const warning = expect.objectContaining({ code: "no_guided_mode", path: ["monitors", 1] });
    expect((await lw.solveModes(sim, "modes")).warnings).toEqual([warning]);
    expect(solve(sim).warnings).toContainEqual(warning);
  });

  test("refuses an unknown name, a plane inside a conductor and an aborted signal", async () => {
    const sim = guide({ monitors: [monitor()] });
    await expect(lw.solveModes(sim, "mode")).rejects.toThrow('Choose from "modes"');
    await expect(lw.solveModes(guide({ cores: [[lw.PEC, [9, 9]]] }), monitor())).rejects.toThrow("too_few_modes");
    await expect(lw.solveModes(sim, "modes", { signal: AbortSignal.abort() })).rejects.toMatchObject({
      code: "aborted",
    });
  });
});
