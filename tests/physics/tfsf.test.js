import * as lw from "../../dist/index.js";
import { cis, scale } from "../../dist/model/complex.js";
import { stack } from "./formulas.js";
import {
  allFields,
  BAND,
  block,
  difference,
  DIRECTIONS,
  F0,
  fluxPlane,
  mismatch,
  on,
  peak,
  probe,
  pulse,
  slab,
  solve,
  space,
} from "./support.js";

const E0 = Math.sqrt(2 * lw.ETA_0);
const box = (changes) =>
  lw.TFSF({
    size: [0.5, 0.5, 0.5],
    source_time: pulse({ fwidth: F0 / 8 }),
    direction: "+",
    injection_axis: 2,
    ...changes,
  });
const outside = [0, 1, 2].flatMap((a) =>
  [-0.36, 0.36].map((at) => probe(`${a} ${at}`, on(a, at), { size: on(a, 0, 0.72), freqs: BAND })),
);

function lit(source, { monitors = [], ...fields } = {}, change = (simulation) => simulation) {
  const all = [...outside, probe("centre", [0, 0, 0]), ...monitors];
  const result = solve(
    change(space({ size: [0.9, 0.9, 0.9], sources: [source], monitors: all, run_time: 1.2e-13, ...fields })),
  );
  const leak = Math.max(...outside.map(({ name }) => peak(allFields(result, name))));
  return { ...result, decibels: 20 * Math.log10(leak / E0) };
}

test.each(DIRECTIONS)("an empty box along axis %i, %s, holds 1 W/µm² and leaks under −100 dB", (axis, way) => {
  const sign = way === "+" || way > 0 ? 1 : -1;
  const monitors = [fluxPlane("flux", axis, 0.1, { size: on(axis, 0, 0.2) })];
  const { decibels, flux, field } = lit(
    box({ injection_axis: axis, direction: sign > 0 ? "+" : "-", pol_angle: 0.4 }),
    { monitors },
  );
  expect(decibels).toBeLessThan(-100);
  expect(difference(flux("flux"), sign * 0.04)).toBeLessThan(4e-6);
  // The phase is zero on the face where the wave enters; 20 cells to the wavelength cost 1%.
  expect(mismatch(field("centre", axis === 0 ? "Ey" : "Ex"), scale(cis(Math.PI / 2), E0 * Math.cos(0.4)))).toBeLessThan(
    0.012,
  );
});

test.each([0, 1])("at an angle it holds 1 W/µm² along its axis, with pol_angle %i", (pol_angle) => {
  const monitors = [fluxPlane("flux", 1, 0, { size: [0.2, 0, 0.2] })];
  const { decibels, flux } = lit(
    box({ injection_axis: 1, direction: "-", angle_theta: 0.5, angle_phi: 0.8, pol_angle }),
    { monitors },
  );
  expect(decibels).toBeLessThan(-70);
  expect(difference(flux("flux"), -0.04)).toBeLessThan(4e-5);
});

describe("across a layered substrate", () => {
  const film = lw.Lorentz({ eps_inf: 2, coeffs: [[1, 1.6 * F0, 0.1 * F0]] });
  const structures = [slab(2, 5.1, 10, { permittivity: 2.25 }), slab(2, 0.035, 0.13, film)];
  const graded = (simulation) => lw.copy(simulation, "grid_spec/grid_z", lw.AutoGrid({ min_steps_per_wvl: 30 }));

  test("on a graded grid, it passes what the transfer matrix does", () => {
    const monitors = [fluxPlane("flux", 2, 0.18, { size: [0.2, 0.2, 0] })];
    const { decibels, flux } = lit(box(), { structures, monitors }, graded);
    expect(decibels).toBeLessThan(-90);
    const exact = BAND.map((f) => {
      const { n, k } = lw.indexAt(film, f);
      return 0.04 * stack([{ index: { real: n, imag: k }, thickness: 0.13 }], f, 1, 1.5).T;
    });
    expect(mismatch(flux("flux"), exact)).toBeLessThan(5e-3);
  });

  test("at an angle, and on a mirror, nothing leaks", () => {
    expect(lit(box({ angle_theta: 0.6, angle_phi: 0.3, pol_angle: 0.5 }), { structures }).decibels).toBeLessThan(-70);
    for (const top of [0.1, 0.135]) {
      expect(lit(box(), { structures: [slab(2, 5 + top, 10, lw.PEC)] }).decibels).toBeLessThan(-90);
    }
  });
});

test("in 2D, and across periodic walls, the box has fewer sides", () => {
  const monitors = [probe("in", [0, 0, 0]), probe("before", [0, 0, -0.4]), probe("after", [0, 0, 0.4])];
  for (const fields of [
    { size: [1, 0, 1] },
    { size: [0.2, 0.2, 1], walls: { x: [lw.Periodic()], y: [lw.Periodic()] } },
  ]) {
    const { field } = solve(space({ ...fields, sources: [box()], monitors }));
    expect(peak(field("in", "Ex")) / E0).toBeCloseTo(1, 1);
    expect(peak([...field("before", "Ex"), ...field("after", "Ex")]) / E0).toBeLessThan(1e-5);
  }
});

test("what a lossless scatterer sends out, it takes from the wave", () => {
  const monitors = [
    lw.FluxMonitor({ name: "net", size: [0.35, 0.35, 0.35], freqs: BAND }),
    lw.FluxMonitor({ name: "out", size: [0.7, 0.7, 0.7], freqs: BAND }),
  ];
  const { flux } = lit(box(), { structures: [block([0, 0, 0], [0.2, 0.2, 0.2], { permittivity: 6 })], monitors });
  expect(Math.min(...flux("out"))).toBeGreaterThan(1e-3);
  expect(peak(flux("net")) / peak(flux("out"))).toBeLessThan(1e-3);
});
