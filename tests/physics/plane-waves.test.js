import * as lw from "../../dist/index.js";
import { cis, complex, div, scale } from "../../dist/model/complex.js";
import { indexOf, phaseOf, stack, wavenumber } from "./formulas.js";
import {
  BAND,
  difference,
  DIRECTIONS,
  F0,
  fluxBox,
  fluxPlane,
  line,
  mismatch,
  on,
  peak,
  planeWave,
  probe,
  slab,
  solve,
  space,
} from "./support.js";

const signOf = (direction) => (direction === "+" ? 1 : -1);

/** The power that a wave leaves beyond the origin and behind its source, both counted away from the source. */
function launch(axis, direction, fields = {}, wave = {}) {
  const sign = signOf(direction);
  const monitors = [
    fluxPlane("T", axis, 1.2 * sign),
    fluxPlane("R", axis, -1.5 * sign),
    probe("p", on(axis, 0.203 * sign)),
  ];
  const result = solve(line(axis, { sources: [planeWave(axis, -sign, { direction, ...wave })], monitors, ...fields }));
  return { ...result, T: result.flux("T").map((p) => p * sign), R: result.flux("R").map((p) => -p * sign) };
}

describe.each(DIRECTIONS)("along axis %i towards %s", (axis, direction) => {
  // The source solves the grid's own equations, so only float32 and the PML's echo are left.
  test("a plane wave carries 1 W one way", () => {
    const { T, R } = launch(axis, direction);
    expect(difference(T, 1)).toBeLessThan(2e-4);
    expect(peak(R)).toBeLessThan(1e-7);
  });

  // At 50 cells to the wavelength in the film, the phase error (k dl)²/24 · kd is 0.003 rad.
  test.each([{ permittivity: 4 }, { permittivity: 4, conductivity: 0.01 }])(
    "a film of %j follows its transfer matrix",
    (medium) => {
      const { T, R } = launch(axis, direction, { structures: [slab(axis, 0.003, 0.333, medium)] });
      const exact = BAND.map((f) => stack([{ index: indexOf(medium, f), thickness: 0.333 }], f));
      expect(
        difference(
          T,
          exact.map((film) => film.T),
        ),
      ).toBeLessThan(4e-3);
      expect(
        difference(
          R,
          exact.map((film) => film.R),
        ),
      ).toBeLessThan(4e-3);
    },
  );
});

test("a half space reflects ((n − 1) / (n + 1))², and the rest goes on", () => {
  const { T, R } = launch(2, "+", { structures: [slab(2, 5, 10, { permittivity: 4 })] });
  // The interface errs by about (k dl)² / 16 in the glass.
  expect(difference(R, 1 / 9)).toBeLessThan(1.5e-3);
  expect(
    difference(
      T.map((t, n) => t + R[n]),
      1,
    ),
  ).toBeLessThan(2e-4);
});

test("a plane wave is one-way and 1 W inside a dielectric on a graded grid", () => {
  const coords = Array.from({ length: 301 }, (_, n) => -2 + 4 * (0.6 * (n / 300) + 0.4 * (n / 300) ** 2));
  const grid_spec = lw.GridSpec({ ...lw.uniformGridSpec(0.01), grid_z: lw.CustomGridBoundaries({ coords }) });
  for (const direction of ["+", "-"]) {
    const { T, R } = launch(2, direction, { grid_spec, medium: lw.Medium({ permittivity: 2.25 }) });
    // Neighbouring cells differ by 0.3%, and the grading reflects far less than that.
    expect(difference(T, 1)).toBeLessThan(1e-3);
    expect(peak(R)).toBeLessThan(1e-6);
  }
});

test("1 W is the power through the whole of a periodic cell, however a flux box overhangs it", () => {
  const walls = { x: [lw.Periodic()], y: [lw.Periodic()] };
  const monitors = [
    fluxPlane("plane", 2, 0.3),
    fluxPlane("quarter", 2, 0.3, { size: [0.15, 0.1, 0] }),
    fluxBox("exact", [0.3, 0.2, 0.5]),
    fluxBox("wide", [5, Infinity, 0.5]),
  ];
  const result = solve(space({ size: [0.3, 0.2, 1], walls, sources: [planeWave(2, 0)], monitors }));
  for (const name of ["plane", "exact", "wide"]) expect(difference(result.flux(name), 1)).toBeLessThan(1e-3);
  expect(difference(result.flux("quarter"), 0.25)).toBeLessThan(1e-3);
});

test("pol_angle and angle_phi both turn E = √(2η0) exp(ikd) about the direction of travel", () => {
  const { field } = launch(2, "+", {}, { pol_angle: 0.4, angle_phi: 0.3 });
  const wave = scale(cis(wavenumber(F0) * 1.203), Math.sqrt(2 * lw.ETA_0));
  // Interpolation between points loses up to (k dl)² / 8 = 5e-4.
  expect(mismatch(field("p", "Ex"), scale(wave, Math.cos(0.7)))).toBeLessThan(2e-3);
  expect(mismatch(field("p", "Ey"), scale(wave, Math.sin(0.7)))).toBeLessThan(2e-3);
});

test("colocated E and H are in phase, where a missed half cell would give 0.16 rad", () => {
  const { field } = launch(2, "+", { dl: 0.05 });
  expect(Math.abs(phaseOf(div(field("p", "Ex")[0], field("p", "Hy")[0])))).toBeLessThan(0.002);
});

test("no net power flows anywhere in front of a mirror", () => {
  const monitors = Array.from({ length: 8 }, (_, n) => fluxPlane(`${n}`, 2, 0.51 + n / 8));
  const walls = { z: [lw.PML(), lw.PECBoundary()] };
  const { flux } = solve(line(2, { dl: 0.05, walls, sources: [planeWave(2, -1)], monitors }));
  expect(peak(monitors.flatMap(({ name }) => flux(name)))).toBeLessThan(1e-4);
});

test("transmission follows a film that thickens by a tenth of a cell", () => {
  const thicknesses = Array.from({ length: 11 }, (_, n) => 0.3 + 0.002 * n);
  const ours = thicknesses.map(
    (d) => launch(2, "+", { dl: 0.02, structures: [slab(2, d / 2, d, { permittivity: 4 })] }).T[1],
  );
  const exact = thicknesses.map((thickness) => stack([{ index: complex(2), thickness }], F0).T);
  const steps = (list) => list.slice(1).map((value, n) => value - list[n]);
  // A staircase would make nine of the ten steps zero, a mismatch of 1.
  expect(mismatch(steps(ours), steps(exact))).toBeLessThan(0.2);
});

test("a PEC slab reflects everything, and is reported as staircased", () => {
  const { T, R, codes } = launch(0, "+", { structures: [slab(0, 0, 0.1, lw.PEC)] });
  expect(peak(T)).toBe(0);
  expect(difference(R, 1)).toBeLessThan(2e-4);
  expect(codes).toEqual([]);
});
