import * as lw from "../../dist/index.js";
import { abs, cis, div, scale } from "../../dist/model/complex.js";
import { wavenumber } from "./formulas.js";
import { block, difference, DIRECTIONS, F0, mismatch, on, peak, pulse, solve, space } from "./support.js";

const BAND = [0.96 * F0, F0, 1.04 * F0];
const [CORE, WIDTH] = [2, 0.24];
const opposite = (direction) => (direction === "+" ? "-" : "+");

/** A mode's amplitudes at all frequencies. */
function amps(result, name, direction, mode = 0) {
  const array = result.data[name].amps;
  const [values, [, freqs, modes]] = [array.toArray(), array.shape];
  return Array.from({ length: freqs }, (_, f) => values[((direction === "+" ? 0 : freqs) + f) * modes + mode]);
}
const powers = (...which) => amps(...which).map((value) => abs(value) ** 2);

/** The index of the lowest mode of the slab in air: tan(κ w / 2) = r γ / κ, with r = 1 for TE and n² for TM. */
function slabIndex(f, ratio = 1) {
  let [low, high] = [1, CORE];
  while (high - low > 1e-12) {
    const n = (low + high) / 2;
    const [kappa, gamma] = [Math.sqrt(CORE ** 2 - n ** 2), Math.sqrt(n ** 2 - 1)];
    if ((wavenumber(f) * kappa * WIDTH) / 2 > Math.atan((ratio * gamma) / kappa)) low = n;
    else high = n;
  }
  return low;
}

/** A source at −0.5 µm along its direction, and monitors that lie between the grid's planes. */
function ports({ axis = 0, direction = "+", size = [0, 2, Infinity], source, monitor, freqs = BAND, slope = 0 }) {
  const at = (place) => {
    const along = direction === "+" ? place : -place;
    return { center: on(axis, along).map((value, a) => (a === 1 ? value + slope * along : value)), size };
  };
  const modes = (name, place) => lw.ModeMonitor({ name, ...at(place), freqs, mode_spec: {}, ...monitor });
  return {
    sources: [lw.ModeSource({ ...at(-0.493), direction, source_time: pulse({ fwidth: F0 / 8 }), ...source })],
    monitors: [
      modes("behind", -0.66),
      modes("near", -0.288),
      modes("far", 0.507),
      lw.FluxMonitor({ name: "flux", ...at(0.3), freqs }),
      lw.FluxMonitor({ name: "back", ...at(-0.66), freqs }),
    ],
  };
}

const slabGuide = ({ medium = { permittivity: CORE ** 2 }, fields, ...rest } = {}) =>
  solve(
    space({
      size: [1.6, 2.4, 0],
      dl: 0.02,
      shutoff: 1e-8,
      structures: [block([0, 0, 0], [Infinity, WIDTH, Infinity], medium)],
      ...ports(rest),
      ...fields,
    }),
  );

function expectOneWay(result, direction, { mode = 0, tolerance = 1e-3, backward = 1e-6 } = {}) {
  expect(difference(powers(result, "near", direction, mode), 1)).toBeLessThan(tolerance);
  expect(difference(powers(result, "far", direction, mode), 1)).toBeLessThan(tolerance);
  expect(difference(result.flux("flux"), direction === "+" ? 1 : -1)).toBeLessThan(tolerance);
  expect(peak(powers(result, "behind", opposite(direction), mode))).toBeLessThan(backward);
  expect(peak(powers(result, "far", opposite(direction), mode))).toBeLessThan(backward);
  expect(peak(result.flux("back"))).toBeLessThan(Math.max(backward, 1e-5));
}

describe("a slab guide", () => {
  test.each(["+", "-"])("carries 1 W towards %s with the phase of the dispersion equation", (direction) => {
    const result = slabGuide({ direction });
    expectOneWay(result, direction);
    const after = (length) => BAND.map((f) => cis(wavenumber(f) * slabIndex(f) * length));
    expect(difference(amps(result, "near", direction), after(0.205))).toBeLessThan(0.01);
    expect(difference(amps(result, "far", direction), after(1))).toBeLessThan(0.04);
  });

  test("launches a mode beyond num_modes, and no other", () => {
    const mode_spec = { num_modes: 2 };
    const result = slabGuide({ source: { mode_index: 1 }, monitor: { mode_spec } });
    expectOneWay(result, "+", { mode: 1 });
    expect(peak(amps(result, "far", "+", 0))).toBeLessThan(1e-4);
    const expected = BAND.map((f) => cis(wavenumber(f) * slabIndex(f, CORE ** 2) * 0.205));
    expect(difference(amps(result, "near", "+", 1), expected)).toBeLessThan(0.02);
  });

  test("stays one-way over a wide band with more profiles", () => {
    const source = { num_freqs: 7, source_time: pulse({ fwidth: F0 / 5 }) };
    expectOneWay(slabGuide({ source, freqs: [0.75 * F0, 0.9 * F0, 1.25 * F0] }), "+", { backward: 1e-5 });
  });

  test("gives the same amplitudes under symmetry", () => {
    const [whole, half] = [slabGuide(), slabGuide({ fields: { symmetry: [0, 1, 0] } })];
    expect(mismatch(amps(half, "far", "+"), amps(whole, "far", "+"))).toBeLessThan(1e-4);
  });

  test("loses power as its complex index says, with no backward wave", () => {
    const medium = { permittivity: CORE ** 2, conductivity: 0.004 };
    const result = slabGuide({ direction: "-", medium, monitor: { conjugated_dot_product: false } });
    const expected = result.data.far.n_complex
      .toArray()
      .map((n, f) => scale(cis(wavenumber(BAND[f]) * n.real), Math.exp(-wavenumber(BAND[f]) * n.imag)));
    expect(peak(expected)).toBeLessThan(0.8);
    expect(mismatch(amps(result, "far", "-"), expected)).toBeLessThan(0.03);
    expect(peak([...amps(result, "far", "+"), ...amps(result, "behind", "+")])).toBeLessThan(1e-3);
  });

  test("reflects from a mirror with the sign of its tangential E", () => {
    const result = slabGuide({ fields: { size: [1.6, 2.4, 0], walls: { x: [lw.PML(), lw.PECBoundary()] } } });
    const ratios = amps(result, "far", "-").map((back, f) => div(back, amps(result, "far", "+")[f]));
    const expected = BAND.map((f) => scale(cis(2 * wavenumber(f) * slabIndex(f) * (0.8 - 0.507)), -1));
    expect(difference(ratios, expected)).toBeLessThan(0.03);
  });

  test("stores the modes' fields only when asked", () => {
    expect(slabGuide().data.far.Ez ?? null).toBeNull();
    expect(slabGuide({ monitor: { store_fields_direction: "-" } }).data.far.Ez.shape.slice(3)).toEqual([3, 1]);
  });

  test("bent into a ring carries its mode round a quarter turn", () => {
    const radius = 1;
    const disc = (r, permittivity) =>
      lw.Structure({
        geometry: lw.Cylinder({ center: [-0.5, -0.5, 0], radius: r, length: Infinity }),
        medium: lw.Medium({ permittivity }),
      });
    const mode_spec = { bend_radius: radius, bend_axis: 1 };
    const [start, end] = [
      { center: [-0.5, 0.5, 0], size: [0, 1, Infinity], mode_spec },
      { center: [0.5, -0.5, 0], size: [1, 0, Infinity], mode_spec },
    ];
    const result = solve(
      space({
        size: [2.2, 2.2, 0],
        // Extruded, the ring would have a kink before the layers.
        walls: { x: [lw.PML({ extrude_structures: false })], y: [lw.PML({ extrude_structures: false })] },
        dl: 0.02,
        shutoff: 1e-8,
        structures: [disc(radius + WIDTH / 2, 12), disc(radius - WIDTH / 2, 1)],
        sources: [lw.ModeSource({ ...start, direction: "+", source_time: pulse({ fwidth: F0 / 8 }) })],
        monitors: [lw.ModeMonitor({ name: "out", ...end, freqs: BAND })],
      }),
    );
    expect(difference(powers(result, "out", "-"), 1)).toBeLessThan(0.005);
    expect(peak(powers(result, "out", "+"))).toBeLessThan(1e-3);
  });

  test.each(["+", "-"])("that crosses its planes at an angle carries 1 W towards %s", (direction) => {
    const angle = 0.35;
    const [slope, half] = [Math.tan(angle), WIDTH / 2 / Math.cos(angle)];
    const vertices = [
      [-3, -3 * slope - half],
      [3, 3 * slope - half],
      [3, 3 * slope + half],
      [-3, -3 * slope + half],
    ];
    const geometry = lw.PolySlab({ vertices, slab_bounds: [-1, 1] });
    const structures = [lw.Structure({ geometry, medium: lw.Medium({ permittivity: CORE ** 2 }) })];
    const angled = { mode_spec: { angle_theta: angle } };
    const result = slabGuide({ direction, slope, source: angled, monitor: angled, fields: { structures } });
    expectOneWay(result, direction, { tolerance: 0.01, backward: 1e-3 });
  });
});

test.each([
  ["lossy", 0.002],
  ["lossless", 0],
])("in a %s crystal whose axes lean out of the plane, the two directions stay apart", (_, loss) => {
  const medium = lw.FullyAnisotropicMedium({
    permittivity: [
      [4, 0.5, 0],
      [0.5, 4, 0],
      [0, 0, 2],
    ],
    conductivity: [0, 1, 2].map((axis) => on(axis, loss)),
  });
  for (const direction of ["+", "-"]) {
    const result = slabGuide({ medium, direction });
    expect(Math.min(...powers(result, "near", direction))).toBeGreaterThan(0.9);
    expect(peak(powers(result, "behind", opposite(direction)))).toBeLessThan(1e-4);
    expect(peak(powers(result, "far", opposite(direction)))).toBeLessThan(1e-4);
  }
});

test("between Bloch walls, a mode of a slab carries 1 W at a slant", () => {
  const walls = { z: [lw.BlochBoundary({ bloch_vec: 0.03 })] };
  expectOneWay(slabGuide({ direction: "-", fields: { size: [1.6, 2.4, 0.06], walls } }), "-");
});

test.each(DIRECTIONS)("a silicon strip on a graded grid gains nothing along axis %i towards %s", (axis, direction) => {
  const across = (along, wide, high) => [0, 1, 2].map((a) => [along, wide, high][(a - axis + 3) % 3]);
  const freq0 = lw.C_0 / 1.55;
  const source = { source_time: pulse({ freq0, fwidth: freq0 / 6 }) };
  const freqs = [0.96 * freq0, freq0, 1.04 * freq0];
  const result = solve(
    lw.Simulation({
      size: across(1.6, 2, 1.8),
      symmetry: across(0, -1, 1),
      medium: lw.Medium({ permittivity: 1.44 ** 2 }),
      structures: [block([0, 0, 0], across(Infinity, 0.5, 0.22), { permittivity: 3.48 ** 2 })],
      grid_spec: lw.autoGridSpec({ min_steps_per_wvl: 8 }),
      run_time: 2e-13,
      shutoff: 1e-7,
      ...ports({ axis, direction, size: across(0, 2, 1.8), source, freqs }),
    }),
  );
  expectOneWay(result, direction, { tolerance: 0.005, backward: 1e-4 });
});
