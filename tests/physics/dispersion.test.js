import * as lw from "../../dist/index.js";
import { add, cis, complex, div, scale, sqrt } from "../../dist/model/complex.js";
import { planRun } from "../../dist/plan/plan.js";
import { Solver } from "../../dist/solver/solver.js";
import { stack, wavenumber } from "./formulas.js";
import {
  BAND,
  difference,
  dipole,
  F0,
  fluxBox,
  fluxPlane,
  line,
  mismatch,
  on,
  peak,
  planeWave,
  probe,
  pulse,
  sheet,
  slab,
  solve,
  space,
} from "./support.js";

const W0 = 2 * Math.PI * F0;
const PERIODIC = { x: [lw.Periodic()], y: [lw.Periodic()] };

/** Media with their ε at x = f/F0, written out here so that the tests do not rest on the model's own formulas. */
const lorentz = (f0, delta) => ({
  medium: lw.Lorentz({ eps_inf: 2, coeffs: [[1.5, f0 * F0, delta * F0]] }),
  eps: (x) => add(complex(2), div(complex(1.5 * f0 ** 2), complex(f0 ** 2 - x ** 2, -2 * x * delta))),
});
const sellmeier = (b, c) => ({
  medium: lw.Sellmeier({ coeffs: [[b, c]] }),
  eps: (x) => complex(1 + b / (1 - c * x ** 2)),
});
const GLASS = sellmeier(2, 0.09);
const DEBYE = {
  medium: lw.Debye({ eps_inf: 2, coeffs: [[2, 3 / F0]] }),
  eps: (x) => add(complex(2), div(complex(2), complex(1, -3 * x))),
};
const METAL = {
  medium: lw.Drude({ eps_inf: 2, coeffs: [[3 * F0, 0.1 * F0]] }),
  eps: (x) => add(complex(2), div(complex(-9), complex(x ** 2, 0.1 * x))),
};
const POLES = {
  medium: lw.PoleResidue({
    eps_inf: 1.5,
    poles: [
      [complex(-0.2 * W0, -1.5 * W0), complex(0.1 * W0, W0)],
      [complex(-0.5 * W0), complex(0.2 * W0)],
      [complex(0), complex(0.05 * W0)],
    ],
  }),
  eps: (x) =>
    [
      complex(1.5, 0.1 / x),
      div(complex(-0.1, -1), complex(-0.2, x - 1.5)),
      div(complex(-0.1, 1), complex(-0.2, x + 1.5)),
      div(complex(-0.4), complex(-0.5, x)),
    ].reduce(add),
};

/** The transmitted and reflected power of a plane wave over BAND. */
function shine(structure, { axis = 2, pol_angle = 0, ...fields } = {}) {
  const monitors = [fluxPlane("T", axis, 1.2), fluxPlane("R", axis, -1.5)];
  const sources = [planeWave(axis, -1, { pol_angle })];
  const result = solve(line(axis, { sources, monitors, structures: [structure], ...fields }));
  expect(result.diverged).toBe(false);
  return { T: result.flux("T"), R: result.flux("R").map((power) => -power) };
}

/** The largest error in T or R against the transfer matrix of one film. */
function filmError({ T, R }, eps, thickness) {
  const films = BAND.map((f) => stack([{ index: sqrt(eps(f / F0)), thickness }], f));
  return difference([...T, ...R], [...films.map((film) => film.T), ...films.map((film) => film.R)]);
}

// At 50 cells to the wavelength in a film 0.333 µm thick, the phase error (k dl)²/24 · kd is 0.003 rad.
const FILM_TOLERANCE = 3e-3;

describe("a film follows its transfer matrix", () => {
  test.each([
    ["PoleResidue", POLES],
    ["Sellmeier", GLASS],
    ["underdamped Lorentz", lorentz(1.5, 0.1)],
    ["overdamped Lorentz", lorentz(1.5, 4)],
    ["critically damped Lorentz", lorentz(1.5, 1.5)],
    ["Debye", DEBYE],
  ])("%s, with its faces off the grid", (_, { medium, eps }) => {
    expect(filmError(shine(slab(2, 0.003, 0.333, medium)), eps, 0.333)).toBeLessThan(FILM_TOLERANCE);
  });

  // With its faces midway between the field's points, a staircased film has its true thickness.
  test.each([0, 1, 2])("Drude, along axis %i", (axis) => {
    const powers = shine(slab(axis, 0, 0.07, METAL.medium), { axis });
    expect(filmError(powers, METAL.eps, 0.07)).toBeLessThan(FILM_TOLERANCE);
  });

  test("a pole far above the grid's frequency", () => {
    const { medium, eps } = sellmeier(0.696, 0.00468);
    // At this step the pole has ω dt = 2.6. At 16 cells to the wavelength inside, the phase errs by 0.02 rad, and T,
    // which swings by 7% over π/2, by under 2e-3; the faces add as much again.
    const powers = shine(slab(2, 0, 0.33, medium), { size: [0.1, 0.1, 4], dl: 0.05, walls: PERIODIC, shutoff: 0 });
    expect(filmError(powers, eps, 0.33)).toBeLessThan(6e-3);
  });

  test.each([
    ["a conductivity", lw.Medium({ permittivity: 3, conductivity: -0.002, allow_gain: true })],
    ["an inverted line", lw.Lorentz({ eps_inf: 3, coeffs: [[-0.03, F0, 0.2 * F0]], allow_gain: true })],
  ])("gain from %s", (_, medium) => {
    const eps = (x) =>
      medium.coeffs
        ? add(complex(3), div(complex(-0.03), complex(1 - x ** 2, -0.4 * x)))
        : complex(3, -0.002 / (x * W0 * lw.EPSILON_0));
    const powers = shine(slab(2, 0, 0.333, medium));
    expect(powers.T[1] + powers.R[1]).toBeGreaterThan(1.05);
    expect(filmError(powers, eps, 0.333)).toBeLessThan(FILM_TOLERANCE);
    expect(() => lw.copy(medium, { allow_gain: false })).toThrow(/gain_not_allowed/);
  });
});

describe("an AnisotropicMedium shows each polarisation its own element", () => {
  const film = (elements, pol_angle) => shine(slab(2, 0, 0.07, lw.AnisotropicMedium(elements)), { pol_angle });

  test.each([
    ["two dielectrics", GLASS, DEBYE],
    ["a metal and a dielectric", METAL, GLASS],
  ])("%s", (_, x, y) => {
    const elements = { xx: x.medium, yy: y.medium, zz: lw.Medium({ permittivity: 9 }) };
    expect(filmError(film(elements, 0), x.eps, 0.07)).toBeLessThan(FILM_TOLERANCE);
    expect(filmError(film(elements, Math.PI / 2), y.eps, 0.07)).toBeLessThan(FILM_TOLERANCE);
  });

  test("a perfect conductor along one axis is a polariser", () => {
    const elements = { xx: GLASS.medium, yy: lw.PEC, zz: GLASS.medium };
    const blocked = film(elements, Math.PI / 2);
    expect(peak(blocked.T)).toBeLessThan(1e-10);
    expect(difference(blocked.R, 1)).toBeLessThan(3e-4);
    expect(filmError(film(elements, 0), GLASS.eps, 0.07)).toBeLessThan(FILM_TOLERANCE);
  });
});

// The phase error (k dl)²/24 · kz is 0.004 rad at 0.5 µm.
test.each([
  ["glass", GLASS],
  ["a lossy medium", DEBYE],
])(
  "in a background of %s, a current sheet radiates −(η0/2n) exp(inkz), with no echo from the PML",
  (_, { medium, eps }) => {
    const monitors = [probe("p", on(2, 0.5), { freqs: BAND })];
    const result = solve(line(2, { medium, sources: [sheet("Ex", 2, 0)], monitors }));
    const exact = BAND.map((f) => {
      const n = sqrt(eps(f / F0));
      const path = 0.5 * wavenumber(f);
      return div(scale(cis(n.real * path), (-lw.ETA_0 / 2) * Math.exp(-n.imag * path)), n);
    });
    expect(mismatch(result.field("p", "Ex").flat(3), exact)).toBeLessThan(8e-3);
  },
);

describe("subpixel choices", () => {
  // The film holds seven of the field's points, 0.01 µm apart.
  const metalFilm = (metal) => shine(slab(2, 0, 0.064, METAL.medium), { subpixel: lw.SubpixelSpec({ metal }) });

  test("a metal film has its true thickness by default, and on a staircase that of the points it holds", () => {
    expect(filmError(metalFilm(lw.Staircasing()), METAL.eps, 0.064)).toBeLessThan(FILM_TOLERANCE);
    const powers = shine(slab(2, 0, 0.064, METAL.medium), { subpixel: false });
    expect(filmError(powers, METAL.eps, 0.07)).toBeLessThan(FILM_TOLERANCE);
    expect(filmError(powers, METAL.eps, 0.064)).toBeGreaterThan(10 * FILM_TOLERANCE);
  });

  test.each([true, false])("volume averaging gives its true thickness (normal staircased: %s)", (normal) => {
    const powers = metalFilm(lw.VolumetricAveraging({ staircase_normal_component: normal }));
    expect(filmError(powers, METAL.eps, 0.064)).toBeLessThan(FILM_TOLERANCE);
  });

  test.each([
    ["lossless", { medium: lw.Medium({ permittivity: 3.2 }), eps: () => complex(3.2) }],
    ["Sellmeier", GLASS],
  ])("each tenth of a cell added to a %s slab moves T as the formula does", (_, { medium, eps }) => {
    const thicknesses = Array.from({ length: 11 }, (_, step) => 0.2 + 0.001 * step);
    const moves = (values) => values.slice(1).map((value, i) => value - values[i]);
    const ours = thicknesses.map((thickness) => shine(slab(2, thickness / 2, thickness, medium)).T[1]);
    const exact = thicknesses.map((thickness) => stack([{ index: sqrt(eps(1)), thickness }], F0).T);
    // The error of a face, of order (k dl)², changes over one cell, which is a share k dl ≈ 0.1 of the true slope.
    expect(mismatch(moves(ours), moves(exact))).toBeLessThan(0.1);
  });
});

test("a metal film that runs through the PML decays, or is reported as the cause", () => {
  const film = lw.Drude({ name: "foil", coeffs: [[2e15, 1e13]] });
  const result = solve(
    space({
      size: [1, 1, 1],
      symmetry: [1, 1, 0],
      structures: [slab(2, -0.2, 0.1, film)],
      sources: [dipole("Ez", [0, 0, 0], { source_time: pulse({ fwidth: F0 / 10 }) })],
      monitors: [fluxBox("out", [0.2, 0.2, 0.2])],
      run_time: 1e-12,
      shutoff: 1e-5,
    }),
  );
  if (result.diverged) expect(result.log).toMatch(/foil[^]*PML|PML[^]*foil/);
  else {
    expect(result.summary.final_decay).toBeLessThan(1e-5);
    expect(Math.min(...result.flux("out"))).toBeGreaterThan(0);
  }
});

test("a Drude sphere on a grid of 37 × 41 × 43 gives the same bits and last step on any number of threads", () => {
  const layers = [lw.PML({ num_layers: 6 })];
  const simulation = space({
    size: [25, 29, 31].map((cells) => cells / 16),
    dl: 1 / 16,
    walls: { x: layers, y: layers, z: layers },
    structures: [lw.Structure({ geometry: lw.Sphere({ center: [0.1, 0, 0], radius: 0.3 }), medium: METAL.medium })],
    sources: [dipole("Ez", [-0.35, 0.05, 0.1])],
    monitors: [fluxBox("out", [1.2, 1.2, 1.2])],
    shutoff: 1e-3,
  });
  const plan = planRun(simulation);
  expect(plan.cells).toBe(37 * 41 * 43);
  const [first, ...others] = [1, 2, 3, 7].map((threads) => {
    const solver = new Solver(plan, { threads });
    try {
      while (!solver.done) solver.advance();
      const { data, summary } = solver.finish();
      return { flux: data[0].flux.toArray(), steps: summary.steps };
    } finally {
      solver.dispose();
    }
  });
  expect(first.steps).toBeLessThan(plan.steps);
  expect(Math.min(...first.flux)).toBeGreaterThan(0);
  expect(others).toEqual([first, first, first]);
});
