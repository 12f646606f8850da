import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { dipole, pulse, ringing, solve, space, trace } from "./support.js";

const WALL = [lw.PECBoundary()];

/** The relative error of the resonance of a round cavity of radius 0.5 µm, for which k r is `root`. */
function cavityError(geometry, depth, component, root, dl, subpixel) {
  const freq0 = (lw.C_0 * root) / Math.PI;
  const { data } = solve(
    space({
      ...{ size: [1.2, 1.2, depth], dl, subpixel, shutoff: 0, run_time: 50 / freq0 },
      walls: { x: WALL, y: WALL, ...(depth > 0 && { z: WALL }) },
      structures: [
        { geometry: lw.Box({ size: [Infinity, Infinity, Infinity] }), medium: lw.PEC },
        { geometry, medium: lw.Medium() },
      ],
      sources: [dipole(component, geometry.center, { source_time: pulse({ freq0, fwidth: freq0 / 20, offset: 6 }) })],
      monitors: [trace("t", geometry.center, { start: 40 / freq0, interval: 4, fields: [component] })],
    }),
  );
  return Math.abs(ringing(data.t[component]) / freq0 - 1);
}

const center = [0.013, -0.021, 0];
const staircase = lw.SubpixelSpec({ pec: lw.Staircasing() });

// The roots are the first of J1' and of (x j1(x))'.
test.each([
  ["a circular guide's TE11", lw.Cylinder({ center, radius: 0.5, length: Infinity }), 0, 1.841184],
  ["a sphere's lowest TM", lw.Sphere({ center, radius: 0.5 }), 1.2, 2.743707],
])("conformal cells find %s mode far better than a staircase", (_, geometry, depth, root) => {
  const [conformal, stairs] = [true, staircase].map((rule) => cavityError(geometry, depth, "Ex", root, 0.04, rule));
  expect(conformal).toBeLessThan(3e-3);
  expect(conformal).toBeLessThan(stairs / 4);
});

test("no cut cell makes a closed cavity unstable, at any reduction of the time step", () => {
  const within = (most) => fc.double({ min: -most, max: most, noNaN: true });
  const place = fc.tuple(within(0.15), within(0.15), within(0.15));
  const property = fc.property(
    place,
    place,
    within(3),
    fc.constantFrom(0, 0.3, 0.6),
    (ball, bar, angle, timestep_reduction) => {
      const plate = lw.translate(lw.rotate(lw.Box({ size: [0.3, 0.02, 0.4] }), angle, 0), bar);
      const { summary } = solve(
        space({
          ...{ size: [0.6, 0.6, 0.6], walls: { x: WALL, y: [lw.Periodic()], z: WALL }, courant: 1, run_time: 5e-13 },
          structures: [lw.Sphere({ center: ball, radius: 0.13 }), plate].map((geometry) => ({
            geometry,
            medium: lw.PEC,
          })),
          subpixel: lw.SubpixelSpec({ pec: lw.PECConformal({ timestep_reduction }) }),
          sources: [dipole("Ez", [0.26, 0.27, 0.25])],
        }),
      );
      expect(summary.diverged).toBe(false);
    },
  );
  fc.assert(property, { seed: 3, numRuns: 20 });
});
