import * as lw from "../../dist/index.js";
import { add, complex, div, sqrt } from "../../dist/model/complex.js";
import { phaseOf } from "../physics/formulas.js";
import { F, guide, K, modes, root, slabIndex } from "./support.js";

const slab = (medium, fields) => guide({ size: [4, 0], cores: [[medium, [0.4, Infinity]]], dl: 0.005, ...fields });
const across = (spec, fields) => ({ size: [3.6, Infinity], spec, ...fields });
const metal = { x: [lw.PECBoundary()], y: [lw.PECBoundary()] };

test("a slab has the TE and TM indices of theory, and their group index and dispersion", () => {
  const { n, rows, data, codes } = modes(slab(4), across({ num_modes: 2, group_index_step: true }));
  expect(n[0]).toBeCloseTo(slabIndex(4, 1, 0.4), 3);
  expect(n[1]).toBeCloseTo(slabIndex(4, 1, 0.4, { ratio: 4 }), 3);
  expect(rows.map(({ te_fraction }) => Math.round(1e6 * te_fraction))).toEqual([0, 1e6]);
  const [low, middle, high] = [0.99, 1, 1.01].map((share) => slabIndex(4, 1, 0.4, { k: K * share }));
  expect(rows[0].n_group).toBeCloseTo(middle + (high - low) / 0.02, 3);
  const at = (wavelength) => slabIndex(4, 1, 0.4, { k: (2 * Math.PI) / wavelength });
  const dispersion = ((-1.55 / lw.C_0) * 1e18 * (at(1.54) - 2 * at(1.55) + at(1.56))) / 0.01 ** 2;
  expect(data.dispersion_raw.at(0, 0) / dispersion).toBeCloseTo(1, 1);
  expect(codes).toEqual([]);
});

test("a lossy core absorbs as the perturbation of its index says", () => {
  const conductivity = 0.01 * 2 * Math.PI * F * lw.EPSILON_0;
  const [row] = modes(slab(lw.Medium({ permittivity: 4, conductivity })), across()).rows;
  const k = (slabIndex(4.01, 1, 0.4) - slabIndex(3.99, 1, 0.4)) / 2;
  expect(row.k_eff / k).toBeCloseTo(1, 2);
  expect(row.loss_db_per_cm / (-10 * Math.log10(Math.exp(-2 * K * k)) * 1e4)).toBeCloseTo(1, 2);
});

test("a birefringent core gives each polarisation its own elements", () => {
  const [xx, yy, zz] = [5, 4, 3].map((permittivity) => lw.Medium({ permittivity }));
  const { n } = modes(slab(lw.AnisotropicMedium({ xx, yy, zz })), across({ num_modes: 2, filter_pol: "tm" }));
  expect(n[0]).toBeCloseTo(slabIndex(4, 1, 0.4), 3);
  expect(n[1]).toBeCloseTo(slabIndex(5, 1, 0.4, { ratio: 3, stretch: 3 / 5 }), 3);
});

test("a crystal with a tilted axis has the ordinary and the extraordinary index", () => {
  const axis = [0.48, 0.64, 0.6];
  const permittivity = axis.map((a, p) => axis.map((b, q) => (p === q ? 4 : 0) + 2 * a * b));
  const walls = { x: [lw.Periodic()], y: [lw.Periodic()] };
  const sim = guide({ size: [0.2, 0.2], cores: [], medium: lw.FullyAnisotropicMedium({ permittivity }), walls });
  const { n, data } = modes(sim, { size: [Infinity, Infinity], spec: { num_modes: 2 } });
  expect(n[0]).toBeCloseTo((0.36 / 4 + 0.64 / 6) ** -0.5, 5);
  expect(n[1]).toBeCloseTo(2, 5);
  expect(data.eps_spec).toEqual(["tensorial_real"]);
});

test.each([
  [0, 1],
  [1, 4],
])("mode %i of a slab keeps its index, and has no loss, when the plane cuts it at an angle", (mode, ratio) => {
  const angle_theta = 0.4;
  const sim = guide({ size: [4, 0], cores: [[4, [0.4 / Math.cos(angle_theta), Infinity]]], dl: 0.005 });
  const { rows, data } = modes(sim, across({ num_modes: 2, angle_theta }));
  const expected = slabIndex(4, 1, 0.4, { ratio });
  expect(Math.abs(rows[mode].n_eff - expected)).toBeLessThan(mode === 0 ? 5e-4 : 4e-3);
  expect(rows[mode].k_eff).toBeCloseTo(0, 6);
  // In the middle of the core, power flows along the guide.
  const { Sx, Sz } = lw.poyntingVector(data);
  const [x, z] = [Sx, Sz].map((flow) => flow.select({ x: 0 }, { method: "nearest" }).toArray()[mode]);
  expect(x / z).toBeCloseTo(Math.tan(angle_theta), 2);
});

test.each([0, 1e-4])(
  "with a conductivity of %d, an angled mode towards - runs back along the guide",
  (conductivity) => {
    const sim = slab(lw.Medium({ permittivity: 4, conductivity }), { dl: 0.02 });
    const [forward, backward] = ["+", "-"].map((direction) => modes(sim, across({ angle_theta: 0.4 }, { direction })));
    const { Sx, Sz } = lw.poyntingVector(backward.data);
    const [x, z] = [Sx, Sz].map((flow) => flow.select({ x: 0 }, { method: "nearest" }).toArray()[0]);
    expect(x / z).toBeCloseTo(Math.tan(0.4), 2);
    expect(lw.fieldFlux(backward.data).toArray()[0]).toBeCloseTo(-1, 4);
    expect(backward.rows[0].k_eff).toBeCloseTo(forward.rows[0].k_eff, 6);
  },
);

test("a Bloch period holds the plane wave of its wavevector", () => {
  const sim = guide({ size: [1, 0], cores: [], dl: 0.02, walls: { x: [lw.BlochBoundary({ bloch_vec: 0.2 })] } });
  const { n, data } = modes(sim, { size: [Infinity, Infinity], spec: { num_modes: 2, filter_pol: "tm" } });
  expect(n[0]).toBeCloseTo(Math.sqrt(1 - (0.2 * 1.55) ** 2), 4);
  const field = data.Ey.select({ mode_index: 0 }).toArray();
  expect(phaseOf(div(field.at(-1), field[1]))).toBeCloseTo(2 * Math.PI * 0.2 * 0.02 * (field.length - 2), 4);
});

test("a Drude metal carries the plasmon of each frequency's permittivity", () => {
  const drude = lw.Drude({ eps_inf: 1, coeffs: [[3 * F, 0.01 * F]] });
  const freqs = [0.9 * F, 1.1 * F];
  const subpixel = lw.SubpixelSpec({ metal: lw.VolumetricAveraging() });
  const sim = guide({ size: [8, 0], subpixel, cores: [[drude, [10, Infinity], [-5, 0]]], dl: 0.005 });
  const { rows } = modes(sim, { size: [7, Infinity], freqs });
  for (const { frequency, n_eff, k_eff } of rows) {
    const eps = lw.permittivityAt(drude, frequency);
    const { real, imag } = sqrt(div(eps, add(eps, complex(1))));
    expect(n_eff).toBeCloseTo(real, 3);
    expect(k_eff / imag).toBeCloseTo(1, 1);
  }
});

test("a bent metal guide has the angular wavenumber of Bessel's equation, bent either way", () => {
  // E along the bend's axis obeys (r E′)′ = (ν² / r − k² r) E, and vanishes on both walls.
  const [radius, steps] = [1.5, 4000];
  const farWall = (n) => {
    let [field, slope] = [0, 1];
    for (let step = 0, h = 1.2 / steps; step < steps; step++) {
      const r = radius - 0.6 + (step + 1) * h;
      field += (h * slope) / (r - h / 2);
      slope += h * ((n * K * radius) ** 2 / r - K * K * r) * field;
    }
    return field;
  };
  const sim = guide({ size: [1.2, 0], cores: [], dl: 0.005, walls: { x: metal.x } });
  for (const sign of [1, -1]) {
    const spec = { num_modes: 2, bend_radius: sign * radius, bend_axis: 1, filter_pol: "tm" };
    expect(modes(sim, { size: [1.2, Infinity], spec }).n[0]).toBeCloseTo(root(farWall, 0.5, 1), 4);
  }
});

test("a slab leaks into a substrate at the rate of tunnelling", () => {
  const gap = 0.5;
  const cores = [
    [4, [0.4, Infinity]],
    [4, [4, Infinity], [2.2 + gap, 0]],
  ];
  const n = slabIndex(4, 1, 0.4);
  const [row] = modes(guide({ size: [4, 0], cores, dl: 0.01 }), across({ num_pml: [20, 0], target_neff: n })).rows;
  // Each bounce loses the barrier's transmission, and one comes every 2 (thickness + 2 / decay) β / inside.
  const [inside, decay] = [K * Math.sqrt(4 - n * n), K * Math.sqrt(n * n - 1)];
  const transmission = ((4 * inside * decay) / (inside ** 2 + decay ** 2)) ** 2 * Math.exp(-2 * decay * gap);
  const loss = (transmission * inside) / (2 * (0.4 + 2 / decay) * K * n);
  expect(Math.abs((2 * K * row.k_eff) / loss - 1)).toBeLessThan(0.05);
});

describe("a hollow metal guide", () => {
  const cutOff = (width) => Math.sqrt(1 - (Math.PI / (K * width)) ** 2);

  test("between the domain's walls has the index of TE10, and an area of two thirds of its own", () => {
    const { rows, codes } = modes(guide({ size: [1.2, 0.6], cores: [], dl: 0.03, walls: metal }), {
      size: [Infinity, Infinity],
    });
    expect(rows[0].n_eff).toBeCloseTo(cutOff(1.2), 3);
    expect(rows[0].area).toBeCloseTo((2 / 3) * 1.2 * 0.6, 2);
    expect(codes).toEqual([]);
  });

  test("of PEC whose walls cut the cells has the index of its true width", () => {
    const sim = guide({
      size: [1.6, 1],
      cores: [
        [lw.PEC, [Infinity, Infinity]],
        [1, [1.13, 0.5]],
      ],
    });
    const { n, codes } = modes(sim, { size: [1.4, 0.8] });
    expect(Math.abs(n[0] - cutOff(1.13))).toBeLessThan(2e-3);
    expect(codes).toEqual([]);
  });

  test("with two magnetic walls carries a uniform wave of 1 W", () => {
    const sim = guide({ size: [0.6, 0.4], cores: [], walls: { ...metal, x: [lw.PMCBoundary()] } });
    const { n, set } = modes(sim, { size: [Infinity, Infinity] });
    expect(n[0]).toBeCloseTo(1, 8);
    expect(set.field(0, 0, "Ey")[0] / Math.sqrt((2 * lw.ETA_0) / 0.24)).toBeCloseTo(1, 5);
  });

  test("below its cut-off gets a warning", () => {
    const { rows, codes } = modes(guide({ size: [0.6, 0.3], cores: [], dl: 0.015, walls: metal }), {
      size: [Infinity, Infinity],
    });
    expect(rows[0].k_eff).toBeCloseTo(Math.sqrt((Math.PI / (K * 0.6)) ** 2 - 1), 2);
    expect(codes).toEqual(["no_guided_mode"]);
  });
});
