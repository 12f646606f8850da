import * as lw from "../../dist/index.js";
import { block, dipole, F0, fluxPlane, line, planeWave, probe, solve, space, trace } from "../physics/support.js";

const cube = (side, fields) => space({ size: [side, side, side], sources: [dipole("Ez")], ...fields });
const closed = { x: [lw.PECBoundary()], y: [lw.PECBoundary()], z: [lw.PECBoundary()] };

test("the result size is that of the data", () => {
  const monitors = [
    probe("plane", [0, 0, 0], { size: [0.5, 0.5, 0], freqs: [F0, 1.1 * F0] }),
    trace("line", [0, 0, 0], { size: [0.5, 0, 0], interval: 3, fields: ["Ez"] }),
  ];
  const simulation = cube(0.6, { monitors, run_time: 1e-14, shutoff: 0 });
  const { data, summary } = solve(simulation);
  const arrays = [...["Ex", "Ey", "Ez", "Hx", "Hy", "Hz"].map((name) => data.plane[name]), data.line.Ez];
  const bytes = arrays.reduce((sum, array) => sum + array.values().byteLength, 8 * data.line.Ez.coords.t.length);
  expect(lw.estimate(simulation)).toMatchObject({ cells: summary.cells, steps: summary.steps, result_bytes: bytes });
});

test("memory grows by six floats a cell, and by more where the PML keeps its state", () => {
  const [small, large, open] = [cube(16, { walls: closed }), cube(24, { walls: closed }), cube(22.8)].map((s) =>
    lw.estimate(s),
  );
  expect((large.memory_bytes - small.memory_bytes) / (large.cells - small.cells)).toBeCloseTo(24.5, 0);
  expect(open.cells).toBe(large.cells);
  const pmlBytes = 16 * 6 * 12 * 480 ** 2;
  // Along the vectors, the layers are rounded up to whole ones.
  expect((open.memory_bytes - large.memory_bytes) / pmlBytes).toBeGreaterThan(0.99);
  expect((open.memory_bytes - large.memory_bytes) / pmlBytes).toBeLessThan(1.15);
});

test("time follows the work", () => {
  const seconds = (fields) => lw.estimate(cube(10, { run_time: 1e-9, ...fields }), { threads: 1 }).seconds;
  expect(seconds({ run_time: 2e-9 }) / seconds({})).toBeCloseTo(2, 2);
  expect(seconds({ structures: [block([0, 0, 0], [8, 8, 8], { conductivity: 0.01 })] })).toBeGreaterThan(seconds({}));
});

test("what does not fit is refused with the size needed", () => {
  expect(() => lw.estimate(cube(100, { dl: 0.01 }))).toThrow(/needs 24\d00 GB/);
  expect(() => lw.estimate(cube(1), { threads: 0 })).toThrow("threads must be");
});

test("the summary gives the share of the steps that the shutoff saved", () => {
  const fields = { sources: [planeWave(2, -1)], monitors: [fluxPlane("t", 2, 1)] };
  const { summary, plan } = solve(line(2, fields));
  expect(summary.cost_unspent).toBeGreaterThan(0.5);
  expect(summary.steps).toBe(Math.round(plan.steps * (1 - summary.cost_unspent)));
  expect(solve(line(2, { ...fields, shutoff: 0 })).summary.cost_unspent).toBe(0);
});
