import * as lw from "../../dist/index.js";
import { generator } from "../seeded.js";
import { dipole, peak, solve, space, trace } from "../physics/support.js";

/** A closed, lossless box. */
function cavity(steps, fields) {
  const [grid_x, grid_y, grid_z] = steps.map((dl) => lw.CustomGrid({ dl }));
  return space({
    size: steps.map((dl) => dl.reduce((sum, step) => sum + step)),
    walls: { x: [lw.PECBoundary()], y: [lw.PMCBoundary()], z: [lw.Periodic()] },
    grid_spec: lw.GridSpec({ grid_x, grid_y, grid_z }),
    sources: [dipole("Ez", [0.03, 0.02, 0.01])],
    relax_courant: true,
    ...fields,
  });
}

test("a lone thin cell counts as the geometric mean of itself and its neighbour", () => {
  const steps = new Array(3).fill([0.1, 0.1, 0.025, 0.1, 0.1]);
  expect(lw.timeStep(cavity(steps)) / lw.timeStep(cavity(steps, { relax_courant: false }))).toBeCloseTo(2, 10);
});

test.each([
  [1, lw.Medium()],
  [2, lw.Medium({ permittivity: 9 })],
  [3, lw.PECMedium()],
])("fields stay bounded at the relaxed step on rough grid %d", (seed, medium) => {
  const random = generator(seed);
  const steps = [0, 1, 2].map(() => Array.from({ length: 7 }, (_, n) => (n % 2 ? 0.01 : 0.1) * random.between(1, 2)));
  const sim = cavity(steps, {
    structures: [lw.Structure({ geometry: lw.Sphere({ center: [-0.12, -0.1, 0.05], radius: 0.13 }), medium })],
    monitors: [trace("t", [0.1, 0.1, -0.1], { fields: ["Ez"] })],
    courant: 1,
    run_time: 3e-13,
    shutoff: 0,
  });
  expect(lw.timeStep(sim)).toBeGreaterThan(2 * lw.timeStep(lw.copy(sim, { relax_courant: false })));
  const values = solve(sim).field("t", "Ez");
  const half = values.length >> 1;
  expect(peak(values.slice(half))).toBeLessThan(2 * peak(values.slice(0, half)));
});
