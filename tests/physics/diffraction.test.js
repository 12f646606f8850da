import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { planeAxes } from "../../dist/model/axes.js";
import { cis, scale } from "../../dist/model/complex.js";
import { planRun } from "../../dist/plan/plan.js";
import { wavenumber } from "./formulas.js";
import * as s from "./support.js";

const { F0 } = s;
const orders = (name, axis, at, normal_dir, changes) =>
  lw.DiffractionMonitor({ name, ...s.plane(axis, at), normal_dir, freqs: [F0], ...changes });
const dot = (a, b) => a.reduce((sum, value, n) => sum + value * b[n], 0);

/** A triple from its values along the two axes of a plane and along the normal. */
const inFrame = (normal, [u, v, w]) => [0, 1, 2].map((a) => (a === normal ? w : a === planeAxes(normal)[0] ? u : v));

function cell(normal, periods, { bloch = [0, 0], length = 1.2, ...fields }) {
  const wall = (bloch_vec) => [bloch_vec === 0 ? lw.Periodic() : lw.BlochBoundary({ bloch_vec })];
  const walls = Object.fromEntries(planeAxes(normal).map((axis, n) => [s.NAMES[axis], wall(bloch[n])]));
  return s.space({ size: inFrame(normal, [...periods, length]), walls, run_time: 1e-13, shutoff: 1e-8, ...fields });
}

/** The power of all orders at each frequency. */
function totalPower(data) {
  const totals = data.monitor.freqs.map(() => 0);
  lw.diffractionPower(data)
    .toArray()
    .forEach((power, n) => (totals[n % totals.length] += power));
  return totals;
}

/**
 * A lattice of unit current elements d at r₀ sends E = −η (d − k̂ (k̂·d)) exp(i k·(r − r₀)) / (2 A cos θ) into each
 * order, and the data hold √A cos θ times that. Vectors are in the plane's frame, and `offset` is r − r₀.
 */
function latticeField({ periods, bloch, index, f, sign, moment, offset }, [m, n]) {
  const [ux, uy] = [m, n].map((order, a) =>
    periods[a] ? ((order + bloch[a]) * lw.C_0) / (periods[a] * index * f) : 0,
  );
  const [sine, phi] = [Math.hypot(ux, uy), Math.atan2(uy, ux)];
  if (sine > 1) return undefined;
  const cosine = sign * Math.sqrt(1 - sine ** 2);
  const size = -lw.ETA_0 / index / 2 / Math.sqrt((periods[0] || 1) * (periods[1] || 1));
  const wave = scale(cis(index * wavenumber(f) * dot([ux, uy, cosine], offset)), size);
  return {
    Etheta: scale(wave, dot([cosine * Math.cos(phi), cosine * Math.sin(phi), -sine], moment)),
    Ephi: scale(wave, dot([-Math.sin(phi), Math.cos(phi), 0], moment)),
  };
}

/** Compares every order with the lattice of currents, and returns how many propagate. */
function expectLatticeField(data, setting, tolerance) {
  const { x, y } = lw.diffractionOrders(data);
  const [ours, theirs] = [[], []];
  for (const [k, f] of data.monitor.freqs.entries()) {
    const index = lw.indexAt(data.medium, f).n;
    for (const [i, j] of x.flatMap((_, i) => y.map((_, j) => [i, j]))) {
      const at = (name) => data[name].at(i, j, k);
      const expected = latticeField({ ...setting, index, f }, [x[i], y[j]]);
      if (!expected) {
        for (const name of ["Er", "Etheta", "Ephi", "Hr", "Htheta", "Hphi"]) expect(at(name).real).toBeNaN();
        continue;
      }
      const eta = lw.ETA_0 / index;
      ours.push(at("Etheta"), at("Ephi"), scale(at("Hphi"), eta), scale(at("Htheta"), -eta), at("Er"), at("Hr"));
      theirs.push(expected.Etheta, expected.Ephi, expected.Etheta, expected.Ephi, 0, 0);
    }
  }
  expect(s.mismatch(ours, theirs)).toBeLessThan(tolerance);
  return ours.length / 6;
}

describe("a lattice of current elements", () => {
  const moment = [1, 0.5, 0.8];
  const currents = (normal, at) =>
    moment.map((amplitude, n) =>
      s.dipole(`E${s.NAMES[[...planeAxes(normal), normal][n]]}`, inFrame(normal, at), {
        source_time: s.pulse({ amplitude, fwidth: F0 / 12 }),
      }),
    );

  // At 20 cells to the wavelength, interpolating the source and the grid's dispersion each cost about 1%.
  test.each([0, 1, 2])("gives each order its amplitude and phase across axis %i, behind Bloch walls", (normal) => {
    const periods = [1, 0.95];
    const bloch = [0.45, -0.42];
    const at = [0.21, -0.13, 0.04];
    const monitors = [
      orders("+", normal, 0.33, "+"),
      orders("-", normal, 0, "-", { center: inFrame(normal, [0.3, 0.1, -0.25]) }),
      orders("incoming", normal, 0.33, "-"),
    ];
    const { data } = s.solve(cell(normal, periods, { bloch, length: 0.8, sources: currents(normal, at), monitors }));
    const setting = { periods, bloch, moment };
    expect(expectLatticeField(data["+"], { ...setting, sign: 1, offset: [-0.21, 0.13, 0.29] }, 0.04)).toBe(4);
    expectLatticeField(data["-"], { ...setting, sign: -1, offset: [0.09, 0.23, -0.29] }, 0.04);
    expect(totalPower(data.incoming)[0]).toBeLessThan(1e-4 * totalPower(data["+"])[0]);
    expect(data["+"]).toMatchObject({ sim_size: periods, bloch_vecs: bloch, is_2d_simulation: false });
    expect(lw.diffractionOrders(data["+"])).toEqual({ x: [-1, 0], y: [0, 1] });
  });

  test.each([
    [[1.7, 0], { x: [-2, -1, 0, 1, 2], y: [0] }],
    [[0, 1.7], { x: [0], y: [-2, -1, 0, 1, 2] }],
  ])("does so in a dispersive glass in 2D, with periods %j", (periods, expected) => {
    const medium = lw.Sellmeier({ coeffs: [[1.1, 0.05]] });
    const at = [periods[0] / 5, periods[1] / 5, 0];
    const monitors = [orders("out", 2, 0.2, "+", { freqs: [1.02 * F0, 0.95 * F0] })];
    const { data } = s.solve(cell(2, periods, { dl: 0.02, length: 0.6, medium, sources: currents(2, at), monitors }));
    const setting = { periods, bloch: [0, 0], moment, sign: 1, offset: [-at[0], -at[1], 0.2] };
    expect(expectLatticeField(data.out, setting, 0.02)).toBe(10);
    expect(lw.diffractionOrders(data.out)).toEqual(expected);
    expect(data.out).toMatchObject({ medium, sim_size: periods, is_2d_simulation: true });
  });
});

describe("a plane wave", () => {
  test.each(s.DIRECTIONS)("at an angle to axis %i, towards %s, is 1 W in order 0", (normal, direction) => {
    const [angle_theta, angle_phi, pol_angle, sign] = [0.5, 0.9, 0.6, direction === "+" ? 1 : -1];
    const source_time = s.pulse({ fwidth: F0 / 12 });
    const source = s.planeWave(normal, 0, { direction, angle_theta, angle_phi, pol_angle, source_time });
    const bloch = planeAxes(normal).map((axis) => lw.blochFromSource(source, axis, 0.1).bloch_vec);
    const monitors = [orders("out", normal, 0.31 * sign, direction)];
    const { out } = s.solve(cell(normal, [0.1, 0.1], { bloch, dl: 0.025, sources: [source], monitors })).data;
    const travel = cis(wavenumber(F0) * 0.31 * Math.cos(angle_theta));
    const expected = [scale(travel, sign * Math.sin(pol_angle)), scale(travel, Math.cos(pol_angle))];
    expect(lw.diffractionAmplitudes(out).coords.polarization).toEqual(["s", "p"]);
    expect(s.difference(lw.diffractionAmplitudes(out).toArray(), expected)).toBeLessThan(5e-3);
    const { theta, phi } = lw.diffractionAngles(out);
    expect(theta.item()).toBeCloseTo(angle_theta, 12);
    expect(phi.item()).toBeCloseTo(sign > 0 ? angle_phi : angle_phi - Math.PI, 12);
  });

  test("in 1D is order 0 of a cell of 1 µm² at every frequency", () => {
    const monitors = [orders("out", 0, -0.3, "-", { freqs: s.BAND })];
    const { out } = s.solve(s.line(0, { sources: [s.planeWave(0, 0, { direction: "-" })], monitors })).data;
    const expected = s.BAND.map((f) => scale(cis(0.3 * wavenumber(f)), -Math.sqrt(2 * lw.ETA_0)));
    expect(s.mismatch(out.Etheta.toArray(), expected)).toBeLessThan(1e-3);
    expect(out.sim_size).toEqual([1, 1]);
  });

  test("leaves nothing in the orders of an axis too coarse to hold them", () => {
    const grid_spec = lw.GridSpec({
      grid_x: lw.UniformGrid({ dl: 2.5 }),
      grid_y: lw.UniformGrid({ dl: 1.25 }),
      grid_z: lw.UniformGrid({ dl: 0.05 }),
    });
    const monitors = [orders("out", 2, 0.3, "+")];
    const { out } = s.solve(cell(2, [2.5, 2.5], { grid_spec, sources: [s.planeWave(2, 0)], monitors })).data;
    expect(out.Etheta.shape).toEqual([5, 5, 1]);
    expect(lw.diffractionPower(out).at(2, 2, 0)).toBeCloseTo(1, 3);
    expect(totalPower(out)[0]).toBeCloseTo(1, 3);
  });
});

describe("the powers of the orders", () => {
  const uniform = lw.UniformGrid({ dl: 0.1 });
  /** Cells that swell and shrink by a share `depth` over the length. */
  const graded = (length, cells, depth) =>
    lw.CustomGrid({
      dl: Array.from(
        { length: cells },
        (_, n) => (length / cells) * (1 + depth * Math.cos((2 * Math.PI * (n + 0.5)) / cells)),
      ),
    });
  const pillars = (places, { freqs = [F0], ...fields }) =>
    cell(2, [1.4, 1.2], {
      length: 3,
      run_time: 3e-13,
      structures: [s.block([0, 0, 0], [0.6, 0.4, 0.4], { permittivity: 2 })],
      sources: [s.planeWave(2, -1.3, { source_time: s.pulse({ fwidth: F0 / 30 }) })],
      monitors: places.flatMap((at, n) => [
        orders(`+${n}`, 2, at, "+", { freqs }),
        orders(`-${n}`, 2, at, "-", { freqs }),
        s.fluxPlane(`flux${n}`, 2, at, { freqs }),
      ]),
      ...fields,
    });
  const imbalance = ({ data, flux }, n) => {
    const [forward, backward] = [totalPower(data[`+${n}`]), totalPower(data[`-${n}`])];
    return s.difference(
      forward.map((power, k) => power - backward[k]),
      flux(`flux${n}`),
    );
  };

  test("differ by the flux anywhere on a coarse grid that is graded along the normal", () => {
    const places = fc.sample(fc.integer({ min: 700, max: 1100 }), { seed: 5, numRuns: 8 });
    const planes = places.map((at, n) => (n % 2 === 0 ? at : -at) / 1000);
    const grid_spec = lw.GridSpec({ grid_x: uniform, grid_y: uniform, grid_z: graded(3, 34, 0.3) });
    const result = s.solve(pillars(planes, { grid_spec, freqs: [0.99 * F0, F0] }));
    planes.forEach((_, n) => expect(imbalance(result, n)).toBeLessThan(2e-5));
    expect(lw.diffractionPower(result.data["+0"]).select({ orders_x: 1, orders_y: 0, f: F0 }).item()).toBeGreaterThan(
      0.01,
    );
  });

  test("do so to second order on a grid that is graded across the plane", () => {
    const grid_spec = lw.GridSpec({ grid_x: graded(1.4, 24, 0.4), grid_y: graded(1.2, 20, 0.4), grid_z: uniform });
    const result = s.solve(pillars([0.83, -0.77], { grid_spec, symmetry: [-1, 1, 0] }));
    expect(Math.max(imbalance(result, 0), imbalance(result, 1))).toBeLessThan(2e-3);
  });

  test("and their phases are the same under symmetry, on either side of a mirror", () => {
    const run = (symmetry) => {
      const monitors = [orders("up", 2, 0.52, "+"), orders("down", 2, -0.52, "-")];
      const sources = [s.dipole("Ex", [0, 0, 0], { source_time: s.pulse({ fwidth: F0 / 20 }) })];
      const { data } = s.solve(cell(2, [1.4, 1.2], { dl: 0.1, symmetry, sources, monitors }));
      const amplitudes = [data.up, data.down].flatMap((entry) => lw.diffractionAmplitudes(entry).toArray());
      return amplitudes.filter(({ real }) => !Number.isNaN(real));
    };
    const whole = run([0, 0, 0]);
    expect(whole).toHaveLength(20);
    expect(s.mismatch(run([-1, 1, 1]), whole)).toBeLessThan(1e-4);
  });
});

describe("what has no s and p orders is refused", () => {
  const monitors = [orders("out", 2, 0.3, "+")];
  const [xx, yy] = [2, 3].map((permittivity) => lw.Medium({ permittivity }));
  test.each([
    [/anisotropic medium/, { structures: [s.slab(2, 0.3, 0.2, lw.AnisotropicMedium({ xx, yy, zz: yy }))] }],
    [/axis of one cell/, { length: 0, monitors: [orders("out", 2, 0, "+")] }],
  ])("%s", (message, fields) => {
    expect(() => planRun(cell(2, [1, 1], { sources: [s.dipole("Ex")], monitors, ...fields }))).toThrow(message);
  });

  test("other data", () => {
    expect(() => lw.diffractionPower({ type: "FluxData" })).toThrow(/Expected DiffractionData/);
  });
});
