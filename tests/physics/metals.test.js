import * as lw from "../../dist/index.js";
import { complex } from "../../dist/model/complex.js";
import { stack } from "./formulas.js";
import {
  BAND,
  block,
  dipole,
  F0,
  fluxPlane,
  line,
  mismatch,
  NAMES,
  planeWave,
  pulse,
  slab,
  solve,
  space,
} from "./support.js";

test("a metal film whose faces lie on grid nodes has its own thickness", () => {
  const metal = lw.Drude({ coeffs: [[3 * F0, 0.1 * F0]] });
  const { flux } = solve(
    line(2, { structures: [slab(2, 0, 0.1, metal)], sources: [planeWave(2, -1)], monitors: [fluxPlane("t", 2, 1)] }),
  );
  const exact = BAND.map((f) => {
    const { n, k } = lw.indexAt(metal, f);
    return stack([{ index: complex(n, k), thickness: 0.1 }], f).T;
  });
  // One cell more would pass 30% less.
  expect(mismatch(flux("t"), exact)).toBeLessThan(0.01);
});

test("the staircase of a metal ball has no edge with a free end, which would resonate at ε = −5", () => {
  const ball = {
    geometry: lw.Sphere({ radius: 0.26, center: [0.013, 0.004, -0.02] }),
    medium: lw.Drude({ coeffs: [[3 * F0, 1e13]] }),
  };
  const freeEnds = (subpixel) => {
    const monitors = [lw.PermittivityMonitor({ name: "eps", size: [0.7, 0.7, 0.7], freqs: [F0] })];
    const { data } = solve(
      space({ size: [1, 1, 1], structures: [ball], sources: [dipole("Ez")], monitors, subpixel, run_time: 1e-15 }),
    );
    const edgesAt = new Map();
    NAMES.forEach((name, axis) => {
      const array = data.eps[`eps_${name}${name}`];
      const [, ny, nz] = array.shape;
      array.toArray().forEach(({ real }, n) => {
        const cell = [Math.floor(n / (ny * nz)), Math.floor(n / nz) % ny, n % nz];
        const ends = real < 0 ? [cell, cell.with(axis, cell[axis] + 1)].map(String) : [];
        for (const end of ends) edgesAt.set(end, (edgesAt.get(end) ?? 0) + 1);
      });
    });
    return [...edgesAt.values()].filter((count) => count === 1).length;
  };
  expect(freeEnds(false)).toBeGreaterThan(50);
  expect(freeEnds(true)).toBe(0);
});

test("lossless glass with an infrared pole stays stable where it crosses the PML", () => {
  const glass = lw.Sellmeier({
    coeffs: [
      [0.696, 0.00468],
      [0.408, 0.0135],
      [0.897, 97.9],
    ],
  });
  const source_time = pulse({ freq0: F0 / 1.55, fwidth: F0 / 6 });
  const guide = { size: [3, 3, 0], dl: 0.1, structures: [block([0, 0, 0], [Infinity, 1, Infinity], glass)] };
  const { summary } = solve(
    space({ ...guide, sources: [dipole("Ey", [0.1, 0.3, 0], { source_time })], run_time: 3e-11, shutoff: 0 }),
  );
  expect(summary.diverged).toBe(false);
  expect(summary.final_decay).toBeLessThan(1e-4);
});
