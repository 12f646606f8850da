/** A figure is what its labels say. The data here are made from formulas, so nothing is run. */
import * as fc from "fast-check";
import * as lw from "../../dist/index.js";
import { comparisonFigure, matchingSlice } from "../../dist/plot/figures/comparison.js";
import { sliceOf } from "../../dist/plot/figures/monitor.js";
import { usualPlane } from "../../dist/plot/figures/usual-plane.js";
import { reportOf } from "../../dist/plot/report.js";
import { sourceOf } from "../../dist/results/source.js";
import { LivePlanes } from "../../dist/server/live-planes.js";
import { solidsFor } from "../../dist/server/view/solids.js";
import { block, F0, planeWave, probe, slab, space } from "../physics/support.js";
import { drawn, near } from "./drawn.js";

const walls = { x: [lw.Periodic()], y: [lw.Periodic()] };
const cell = (changes) => space({ size: [0.6, 0.6, 3], walls, sources: [planeWave(2, -1)], ...changes });
const simulation = cell({ monitors: [probe("m", [0, 0, 0], { size: [0.5, 0.5, 0.5] })] });

/** A result whose monitor holds one array, with `value` at each point. */
function made(name, type, coords, value, warnings = []) {
  const points = Object.entries(coords).reduce(
    (all, [dim, list]) => all.flatMap((point) => list.map((at) => ({ ...point, [dim]: at }))),
    [{}],
  );
  const array = lw.DataArray.from({ type, coords, values: points.map(value) });
  const data = [{ type: "FluxData", monitor: simulation.monitors[0], [name]: array }];
  return new lw.SimulationData({ simulation, data, log: "", diverged: false, warnings });
}
const field = (coords, value = () => 1) =>
  made("Ex", "ScalarFieldDataArray", { x: [0, 1], y: [0, 1], z: [0], f: [F0], ...coords }, value);
const read = async (...given) => drawn((await lw.plot(...given)).svg());

function compared(results) {
  const sources = results.map((result) => sourceOf(result));
  const slice = sliceOf(sources[0], { monitor: "m", axes: ["x", "y"] });
  return comparisonFigure(sources, [slice, matchingSlice(slice, sources[1], "b")], ["a", "b"]);
}

test("one plane field less itself on any other grid is zero, and has no value beyond that grid", async () => {
  const grid = fc
    .uniqueArray(fc.integer({ min: -20, max: 20 }), { minLength: 2, maxLength: 6 })
    .map((list) => list.map((n) => n / 10));
  const property = fc.asyncProperty(grid, grid, grid, grid, async (x, y, u, v) => {
    const { image } = await compared(
      [
        { x, y },
        { x: u, y: v },
      ].map((coords) => field(coords, (at) => 3 * at.x - 2 * at.y)),
    );
    const isWithin = (at, list) => at >= Math.min(...list) && at <= Math.max(...list);
    const expected = [...image.x].flatMap((a) =>
      [...image.y].map((b) => (isWithin(a, u) && isWithin(b, v) ? expect.closeTo(0, 9) : NaN)),
    );
    expect([...image.values]).toEqual(expected);
  });
  await fc.assert(property, { seed: 1, numRuns: 50 });
});

test("an overlay is of the same frequency, plane and mode, or is refused", async () => {
  const overlay = (other) => lw.plot(field({}), { overlay: field(other) });
  await expect(overlay({ f: [1.01 * F0, 2 * F0] })).rejects.toThrow("no data at 299.79 THz. Its nearest is 302.79 THz");
  await expect(overlay({ z: [0.2, 0.25] })).rejects.toThrow("no data at z = 0 µm");
  expect((await overlay({ z: [-0.04, 0.01, 0.06] })).svg()).toContain("other run at z = 0.01 µm");
  const modes = (mode_index) => made("n_complex", "ModeIndexDataArray", { f: [F0, 2 * F0], mode_index }, () => 2);
  await expect(lw.plot(modes([0, 1]), { at: { mode_index: 1 }, overlay: modes([0]) })).rejects.toThrow(
    "no data at mode 1",
  );
  await expect(lw.plot(modes([0]), { at: { mode_index: 1 } })).rejects.toThrow("has no mode_index 1");
  expect((await read(modes([0, 1]), { overlay: modes([0]) })).texts).toContain("other run: mode 0");
});

test("times on either side of 2 ps share an axis", async () => {
  const trace = (end) => made("flux", "FluxTimeDataArray", { t: [0, end] }, ({ t }) => t / end);
  const { ofClass, pointsOf, texts } = await read(trace(1e-12), { overlay: trace(3e-12) });
  expect(texts).toContain("Time (fs)");
  expect(ofClass("series").map((line) => pointsOf(line)[1][0])).toEqual(near([1000, 3000], -1));
});

test("decibels stop 100 under the peak, and counted points lie inside the frame", async () => {
  const flux = made("flux", "FluxDataArray", { f: [F0, 2 * F0] }, ({ f }) => (f > F0 ? 1e-43 : 1));
  expect((await read(flux, { part: "db" })).ofClass("y-tick")[0].text).toBe("−100");
  const orders = made("flux", "DiffractionDataArray", { orders_x: [-1, 0, 1], orders_y: [0], f: [F0] }, () => 1);
  const { ofClass } = await read(orders);
  const [{ x, width }] = ofClass("frame");
  expect(ofClass("x-tick").map((tick) => (tick.x - x) / width)).toEqual(near([1 / 6, 1 / 2, 5 / 6]));
});

test("warnings are written on the figures of the data that they concern", async () => {
  const doubt = (code, path, message) => ({ severity: "warning", code, path, message, remedy: "" });
  const warnings = [
    doubt("fields_not_decayed", ["run_time"], "Still ringing."),
    doubt("source_too_weak", ["monitors", 1], "Another monitor's."),
    doubt("many_time_steps", ["run_time"], "Only slow."),
  ];
  const result = made("flux", "FluxDataArray", { f: [F0] }, () => 1, warnings);
  const told = async (...given) => (await read(...given)).ofClass("doubt").map(({ text }) => text);
  expect(await told(result)).toEqual(["⚠ Still ringing."]);
  expect(await told(result, { overlay: result })).toEqual([
    "⚠ this run: Still ringing.",
    "⚠ other run: Still ringing.",
  ]);
  expect(await reportOf(sourceOf(result), "r")).toContain("⚠ Still ringing.");
  const s = lw.DataArray.from({ type: "DataArray", coords: { f: [F0], output: ["a"], input: ["a"] }, values: [1] });
  expect(await told({ s, warnings: warnings.slice(0, 1) })).toEqual(["⚠ Still ringing."]);
});

test("a metasurface opens on its pillars, and a cell is labelled with its period", () => {
  const substrate = slab(2, -5, 10, { permittivity: 2 });
  const pillar = (x, y) => block([x, y, 0.3], [0.1, 0.1, 0.6], { permittivity: 6 });
  const surface = cell({ size: [4, 4, 3], structures: [substrate, pillar(1, 1), pillar(-1, 1)] });
  expect(usualPlane(surface)).toEqual({ axis: 2, position: 0.3 });
  expect(usualPlane(cell({ structures: [substrate, pillar(0, 0)] }))).toEqual({ axis: 1, position: 0 });
  expect(usualPlane(cell({ size: [4, 4, 3], structures: [substrate] })).axis).toBe(1);
  const offsets = [
    [-3, -3, 0],
    [0, 0, 0],
    [3, 3, 0],
  ];
  const array = lw.copy(pillar(0, 0), { geometry: lw.GeometryArray({ geometry: pillar(0, 0).geometry, offsets }) });
  expect(usualPlane(cell({ size: [4, 4, 3], structures: [array] }))).toEqual({
    axis: 2,
    position: expect.closeTo(0.3),
  });
  expect(solidsFor(cell()).labels).toEqual(["x: 0.6 µm", "y: 0.6 µm", "z: 3 µm + layers"]);
});

test("a conductor does not set the scale of a permittivity", async () => {
  const coords = { x: [0, 1, 2], y: [0, 1], z: [0], f: [F0] };
  const { colourTicks } = await read(made("eps_xx", "ScalarFieldDataArray", coords, ({ x }) => [-1e8, 1, 4][x]));
  expect([colourTicks[0], colourTicks.at(-1)]).toEqual([0, 4]);
});

test("a section shows a lumped resistor", async () => {
  const resistor = lw.LumpedResistor({
    name: "r",
    center: [0.1, 0, 0],
    size: [0.2, 0.1, 0],
    resistance: 50,
    voltage_axis: 0,
  });
  const { boundsOf } = await read(cell({ lumped_elements: [resistor] }), { at: { z: 0 } });
  expect(boundsOf("lumped")).toEqual(near([0, -0.05, 0.2, 0.05]));
});

test("live planes take turns, and a busy machine holds one up for a second at most", () => {
  let clock = 0;
  const solver = { progress: { time: 0 }, live: ({ position }) => ((clock += 100), { position }) };
  const planes = new LivePlanes(() => clock);
  planes.watch([1, 2, 1].map((position) => ({ component: "Ex", axis: 2, position })));
  const frames = Array.from({ length: 4 }, () => ((clock += 1000), JSON.parse(planes.take(solver).data).position));
  expect([frames, planes.take(solver)]).toEqual([[1, 2, 1, 2], undefined]);
});
