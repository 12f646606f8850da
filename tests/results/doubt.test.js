import { readFileSync } from "node:fs";
import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { formatDiagnostic } from "../../dist/model/diagnostics.js";
import { storedWarnings, warningLine } from "../../dist/results/warnings.js";
import { F0, line, planeWave, slab } from "../physics/support.js";
import { scratchFolder } from "../scratch.js";

const at = scratchFolder();
const FWIDTH = F0 / 10;
const [INDEX, THICKNESS] = [3.5, 0.6];
const plane = (type, name, z, freqs) => ({ type, name, center: [0, 0, z], size: [Infinity, Infinity, 0], freqs });

/** A slab that rings, between two flux planes far out on the pulse's flank. */
const etalon = (fields = {}, freqs = [F0 - 3.8 * FWIDTH, F0 + 3.8 * FWIDTH]) =>
  line(2, {
    sources: [{ ...planeWave(2, -1), source_time: { type: "GaussianPulse", freq0: F0, fwidth: FWIDTH } }],
    structures: [slab(2, 0, THICKNESS, { permittivity: INDEX ** 2 })],
    monitors: [
      plane("FluxMonitor", "T", 1, freqs),
      plane("FluxMonitor", "R", -1.2, freqs),
      plane("FieldMonitor", "field", 1, [F0]),
      { type: "FieldTimeMonitor", name: "probe", size: [0, 0, 0], interval: 4 },
    ],
    shutoff: 1e-5,
    run_time: 2e-12,
    ...fields,
  });
const codes = ({ warnings }) => warnings.map(({ code, path }) => `${code} ${path.join("/")}`);
const imbalance = (result) => {
  const [T, R] = ["T", "R"].map((name) => result.get(name).flux.values());
  return Math.max(...T.map((value, n) => Math.abs(value - R[n] - 1)));
};

test("a run goes on until frequencies at which the source is weak conserve power, and no longer than they need", async () => {
  const [weak, strong] = await Promise.all([lw.run(etalon()), lw.run(etalon({}, [F0 + 2 * FWIDTH]))]);
  expect([codes(weak), codes(strong)]).toEqual([[], []]);
  // The error of an amplitude is held to √shutoff / 0.1, which is 3%.
  expect(imbalance(weak)).toBeLessThan(0.03);
  expect(strong.summary.final_decay).toBeGreaterThan(1e-7);
  expect(weak.summary.cost_unspent).toBeGreaterThan(0);

  const run_time = (2e-12 * strong.summary.steps) / lw.numTimeSteps(strong.simulation);
  for (const shutoff of [1e-5, 0]) {
    const cut = await lw.run(etalon({ run_time: 1.01 * run_time, shutoff }));
    expect(imbalance(cut)).toBeGreaterThan(0.03);
    expect(codes(cut)).toEqual(["source_too_weak monitors/0/freqs", "source_too_weak monitors/1/freqs"]);
  }
});

test("a run's warnings reach its file, and the exports of the monitors that they concern", async () => {
  const result = await lw.run(etalon({ run_time: 9e-14 }), { output: at("short.hdf5") });
  expect(codes(result)).toContain("fields_not_decayed run_time");
  await (await lw.loadResult(at("short.hdf5"))).save(at("again.hdf5"));
  const loaded = await lw.loadResult(at("again.hdf5"));
  expect(loaded.warnings.map(formatDiagnostic)).toEqual(result.warnings.map(formatDiagnostic));

  const exported = async (name, monitor) =>
    readFileSync((await lw.exportData(loaded, at(name), { monitor }))[0], "latin1");
  expect(await exported("T.csv", "T")).toMatch(/,warnings\n(T,.*,fields_not_decayed source_too_weak\n){2}$/);
  expect(await exported("field.vtk", "field")).toContain("\nleapwave, with warnings: fields_not_decayed\nBINARY");
  const bytes = /Name="warnings" NumberOfTuples="1" format="ascii">\n(.*)/.exec(
    await exported("field.vtr", "field"),
  )[1];
  expect(Buffer.from(bytes.split(" ").map(Number)).toString()).toMatch(/^run_time: .*\[fields_not_decayed\]\0$/);

  const failed = new lw.SimulationData({ ...loaded, diverged: true });
  await expect(lw.findResonances(failed, "probe")).rejects.toThrow("[result_diverged]");
});

test("any warning comes back from a log, and another solver's log tells of its decay", () => {
  const simulation = { shutoff: 1e-5 };
  const sentence = fc.string().map((text) => `A${text}.`);
  const path = fc.constantFrom([], ["run_time"], ["monitors", 12, "freqs"]);
  fc.assert(
    fc.property(fc.record({ path, message: sentence, remedy: sentence, code: fc.constant("a_code") }), (given) => {
      const [found] = storedWarnings({ simulation, log: `leapwave:\n${warningLine(given)}\n` });
      expect([found.path, formatDiagnostic(found)]).toEqual([given.path, formatDiagnostic(given)]);
    }),
  );
  const after = (log, diverged) => storedWarnings({ simulation, log, diverged }).map(({ code }) => code);
  expect(after("field decay: 1.00e+00\nfield decay: 2.00e-03\n", false)).toEqual(["fields_not_decayed"]);
  expect(after("field decay: 1.00e+00\nfield decay: 2.00e-06\n", false)).toEqual([]);
  expect(after(null, true)).toEqual(["diverged"]);
});
