import * as lw from "../../dist/index.js";
import {
  BAND,
  F0,
  dipole,
  fluxPlane,
  line,
  mismatch,
  planeWave,
  probe,
  pulse,
  space,
  trace,
} from "../physics/support.js";
import { arrayOf, resultOf, solved } from "./support.js";

lw.setLogLevel("error");

describe("power from fields", () => {
  test.each([0, 1, 2])("a 1 W wave down axis %i has S = −1 and |E|² = 2η", (axis) => {
    const monitors = [probe("point", [0, 0, 0])];
    const data = solved(line(axis, { sources: [planeWave(axis, 1, { direction: "-" })], monitors })).get("point");
    const vector = Object.values(lw.poyntingVector(data)).map((array) => array.item());
    vector.forEach((value, n) => expect(value).toBeCloseTo(n === axis ? -1 : 0, 2));
    expect(lw.poynting(data, "xyz"[axis]).item()).toBe(vector[axis]);
    expect(lw.intensity(data).item() / (2 * lw.ETA_0)).toBeCloseTo(1, 2);
    expect(() => lw.fieldFlux(data)).toThrow(/Name the normal/);
  });

  test.each([true, false])("a 2D run's fields give its flux monitors' values, with colocate %s", (colocate) => {
    const place = { center: [0.07, 0.31, 0], size: [0.63, 0, Infinity] };
    const monitors = [
      probe("f", place.center, { ...place, freqs: BAND, colocate }),
      trace("t", place.center, { ...place, interval: 7, colocate }),
      lw.FluxMonitor({ name: "flux", ...place, freqs: BAND }),
      lw.FluxTimeMonitor({ name: "fluxTime", ...place, interval: 7 }),
      probe("partial", place.center, { ...place, fields: ["Ez"] }),
    ];
    const result = solved(
      space({ size: [1.5, 1.5, 0], dl: 0.025, sources: [dipole("Ex")], monitors, run_time: 4e-14 }),
    );
    // Interpolating onto the plane loses about (k dl)²/8 = 0.3%, which flux monitors do not.
    expect(mismatch(lw.fieldFlux(result.get("f")).toArray(), result.get("flux").flux.toArray())).toBeLessThan(5e-3);
    expect(mismatch(lw.fieldFlux(result.get("t")).toArray(), result.get("fluxTime").flux.toArray())).toBeLessThan(5e-3);
    expect(lw.poynting(result.get("f")).dims).toEqual(["x", "z", "f"]);
    expect(() => lw.poynting(result.get("partial"))).toThrow(/did not record Ex/);
    expect(() => lw.intensity(result.get("flux"))).toThrow(/not FluxData/);
  });

  test("stored symmetry and grid corrections count", () => {
    const uniform = (value) => arrayOf("ScalarFieldDataArray", { x: [0, 1], y: [0], z: [0], f: [F0] }, () => value);
    const data = {
      type: "FieldData",
      monitor: probe("half", [0, 0, 0], { size: [2, 1, 0] }),
      ...{ Ex: uniform([0, 0]), Hy: uniform([0, 0]), Ey: uniform([0, 3]), Hx: uniform([-5, 0]) },
      symmetry: [1, 0, 0],
      symmetry_center: [0, 0, 0],
      grid_expanded: { boundaries: { x: [-1, 0, 1, 2], y: [0, 0], z: [0, 0] } },
      grid_primal_correction: 2,
      grid_dual_correction: arrayOf("FreqDataArray", { f: [F0] }, () => [0, 1]),
    };
    // −½ Re(2 · 3i · conj(−5i)) over 2 µm.
    expect(lw.fieldFlux(data).item()).toBeCloseTo(30, 12);
  });
});

describe("renormalize", () => {
  const sources = [
    planeWave(0, -1),
    planeWave(0, -1.2, { source_time: pulse({ fwidth: F0 / 6, amplitude: 2, phase: 1 }) }),
  ];
  const monitors = [
    probe("field", [0, 0, 0], { freqs: BAND }),
    fluxPlane("flux", 0, 1),
    trace("time", [0, 0, 0], { interval: 9 }),
  ];
  const runWith = (normalize_index) => solved(line(0, { sources, monitors, normalize_index }));

  test.each([
    [0, 1],
    [1, null],
    [null, 0],
  ])("from %s to %s equals a run made that way", (from, to) => {
    const [original, direct] = [runWith(from), runWith(to)];
    const changed = original.renormalize(to);
    expect(lw.equals(changed.simulation, direct.simulation)).toBe(true);
    expect(original.simulation.normalize_index).toBe(from);
    expect(mismatch(changed.get("field").Ey.toArray(), direct.get("field").Ey.toArray())).toBeLessThan(1e-6);
    expect(mismatch(changed.get("flux").flux.toArray(), direct.get("flux").flux.toArray())).toBeLessThan(1e-6);
    expect(changed.get("time")).toBe(original.get("time"));
  });

  test("scales mode amplitudes and far fields by the pulse's spectrum, and leaves mode indices", () => {
    const one = () => [1, 0];
    const amps = arrayOf("ModeAmpsDataArray", { direction: ["+", "-"], f: BAND, mode_index: [0, 1] }, one);
    const n_complex = arrayOf("ModeIndexDataArray", { f: BAND, mode_index: [0, 1] }, one);
    const Ephi = arrayOf("DiffractionDataArray", { orders_x: [0], orders_y: [0], f: BAND }, one);
    const data = [
      { type: "ModeData", monitor: { name: "mode" }, amps, n_complex },
      { type: "DiffractionData", monitor: { name: "orders" }, Ephi },
    ];
    const result = resultOf(line(0, { sources }), data);
    const raw = result.renormalize(null);
    const peakFrequency = (F0 + Math.hypot(F0, 2 * (F0 / 4))) / 2;
    const spectrum = BAND.map((f) => ((f / peakFrequency) * Math.exp(-8 * (f / F0 - 1) ** 2)) / (Math.PI * F0));
    expect(mismatch(raw.get("orders").Ephi.abs().toArray(), spectrum)).toBeLessThan(1e-4);
    expect(raw.get("mode").amps.select({ direction: "-", mode_index: 1 }).toArray()).toEqual(
      raw.get("orders").Ephi.toArray(),
    );
    expect(raw.get("mode").n_complex).toBe(n_complex);
    for (const index of [2, -1, 0.5, undefined]) expect(() => result.renormalize(index)).toThrow(/from 0 to 1/);
  });
});
