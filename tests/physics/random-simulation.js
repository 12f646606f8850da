/** Seeded simulations that mix shapes, media, walls and grids. One seed can be built in each turn of the axes. */
import * as lw from "../../dist/index.js";
import { generator, range } from "../seeded.js";
import { block, dipole, F0, NAMES, on, pulse } from "./support.js";

const SIZE = [0.8, 1, 1.2];
const STEP = 0.1;
const COMPONENTS = ["Ex", "Ey", "Ez", "Hx", "Hy", "Hz"];

/** The random numbers of a seed, and the functions that carry what they give into the turned axes. */
export function dice(seed, turns = 0, mirrors = [0, 0, 0]) {
  const random = generator(7919 * seed);
  const turn = (list) => list.map((_, axis) => list[(axis + 3 - turns) % 3]);
  const turnAxis = (axis) => (axis + turns) % 3;
  const triple = (low, high) => turn(range(3).map(() => random.between(low, high)));
  const turnName = (name) => name[0] + NAMES[turnAxis(NAMES.indexOf(name[1]))];
  return {
    ...random,
    ...{ turn, turnName, triple, mirrors, isMirrored: mirrors.some(Boolean) },
    axis: () => turnAxis(random.whole(0, 2)),
    component: () => turnName(random.pick(COMPONENTS)),
    centre: () => triple(-0.2, 0.2).map((at, axis) => (mirrors[axis] ? 0 : at)),
  };
}

const EVEN_SHAPES = [
  (d) => lw.Box({ center: d.centre(), size: d.triple(0.1, 0.6) }),
  (d) => lw.Box({ center: d.centre(), size: on(d.axis(), d.between(0.05, 0.3), Infinity) }),
  (d) => lw.Sphere({ center: d.centre(), radius: d.between(0.08, 0.3) }),
  (d) => lw.Cylinder({ center: d.centre(), axis: d.axis(), radius: d.between(0.1, 0.3), length: d.between(0.1, 2) }),
  (d) => lw.GeometryGroup({ geometries: [shape(d), shape(d)] }),
  (d) =>
    lw.ClipOperation({
      operation: d.pick(["difference", "intersection", "union"]),
      geometry_a: shape(d),
      geometry_b: shape(d),
    }),
];

const UNEVEN_SHAPES = [
  (d) => lw.rotate(EVEN_SHAPES[0](d), d.between(0, 3), d.axis()),
  (d) => {
    const axis = d.axis();
    const corners = range(5).map((n) => [Math.cos, Math.sin].map((part) => d.between(0.2, 0.35) * part(1.25 * n)));
    // Across y, the plane's axes are not in cyclic order.
    const vertices = corners.map((corner) => (axis === 1 ? corner.toReversed() : corner));
    return lw.PolySlab({ axis, vertices, slab_bounds: [-0.13, d.between(0, 0.2)], sidewall_angle: d.pick([0, 0.2]) });
  },
  (d) => {
    const points = [
      [0, 0, 0],
      [1, 0, 0],
      [0, 1, 0],
      [0, 0, 1],
    ].map((corner) => d.turn(corner.map((at) => 0.5 * at - d.between(0.1, 0.2))));
    const coords = { face_index: range(4), vertex_index: range(3), axis: range(3) };
    const values = [0, 2, 1, 0, 1, 3, 1, 2, 3, 0, 3, 2].flatMap((corner) => points[corner]);
    return lw.TriangleMesh({
      mesh_dataset: { surface_mesh: lw.DataArray.from({ type: "TriangleMeshDataArray", coords, values }) },
    });
  },
];

const shape = (d) => d.pick(d.isMirrored ? EVEN_SHAPES : [...EVEN_SHAPES, ...UNEVEN_SHAPES])(d);

const ISOTROPIC = [
  (d) => lw.Medium({ permittivity: d.between(1, 6), conductivity: d.pick([0, 0.03]) }),
  (d) => lw.Drude({ eps_inf: d.between(1, 3), coeffs: [[d.between(1, 4) * F0, d.between(0.2, 1) * F0]] }),
  (d) => lw.Lorentz({ coeffs: [[d.between(0.5, 2), d.between(0.5, 3) * F0, d.between(0.1, 0.5) * F0]] }),
  (d) => lw.Debye({ eps_inf: 2, coeffs: [[d.between(0.5, 2), d.between(1, 4) / F0]] }),
  (d) => lw.Sellmeier({ coeffs: [[d.between(0.5, 2), d.between(0.001, 0.02)]] }),
  () => lw.PECMedium(),
];
const isotropic = (d) => d.pick(ISOTROPIC)(d);

const EVEN_MEDIA = [
  ...ISOTROPIC,
  (d) => {
    const [xx, yy, zz] = d.turn(range(3).map(() => isotropic(d)));
    return lw.AnisotropicMedium({ xx, yy, zz });
  },
  (d) => {
    const [axis, ends] = [d.axis(), d.between(1, 5)];
    const coords = Object.fromEntries(NAMES.map((name, n) => [name, n === axis ? [-0.23, 0, 0.23] : [0]]));
    const permittivity = lw.DataArray.from({ type: "SpatialDataArray", coords, values: [ends, d.between(1, 5), ends] });
    return lw.CustomMedium({ permittivity, interp_method: "linear", subpixel: d.chance(0.5) });
  },
];

function tensor(d) {
  const along = d.triple(-1, 1);
  return lw.FullyAnisotropicMedium({
    permittivity: along.map((a, i) => along.map((b, j) => a * b + (i === j ? 2 : 0))),
  });
}

/** These are not linear, or not the same at all times. */
export const ACTIVE_MEDIA = [
  () => lw.Medium({ permittivity: 2, nonlinear_spec: { models: [lw.NonlinearSusceptibility({ chi3: 1e-9 })] } }),
  () =>
    lw.Medium({
      permittivity: 2,
      nonlinear_spec: {
        models: [lw.KerrNonlinearity({ n2: 1e-7 }), lw.TwoPhotonAbsorption({ beta: 1e-7, tau: 1e-13 })],
      },
    }),
  () =>
    lw.Medium({
      permittivity: 2,
      modulation_spec: { permittivity: { time_modulation: { freq0: F0 / 5, amplitude: 0.1 } } },
    }),
];

function structure(d, more) {
  if (d.chance(0.1)) {
    const film = lw.Medium({ conductivity: d.between(1e-4, 5e-3) });
    return block(d.centre(), on(d.axis(), 0, 0.43), lw.Medium2D({ ss: film, tt: film }));
  }
  return lw.Structure({
    geometry: shape(d),
    medium: d.pick([...EVEN_MEDIA, ...(d.isMirrored ? [] : [tensor]), ...more])(d),
  });
}

const thin = { num_layers: 6 };
export const CLOSED = [lw.PECBoundary(), lw.PMCBoundary(), lw.Periodic()];
export const RECIPROCAL = [...CLOSED, lw.PML(thin), lw.StablePML(thin), lw.Absorber(thin)];
export const BLOCH = lw.BlochBoundary({ bloch_vec: 0.21 });

function walls(d, kinds) {
  const wraps = ({ type }) => /Periodic|Bloch/.test(type);
  const pairs = range(3).map((axis) => {
    const [minus, plus] = [d.pick(kinds), d.pick(kinds)];
    return { minus, plus: wraps(minus) || wraps(plus) || d.mirrors[axis] ? minus : plus };
  });
  return Object.fromEntries(d.turn(pairs).map((pair, axis) => [NAMES[axis], pair]));
}

/** An automatic grid changes with symmetry, so a mirrored run has none. */
function grids(d) {
  const graded = (size) => {
    const [half, bend] = [size / 2 / STEP, d.between(0, 0.4)];
    const coords = range(2 * Math.round(half) + 1).map((n) => n / half - 1);
    return lw.CustomGridBoundaries({ coords: coords.map((u) => (size / 2) * u * (1 - bend + bend * u * u)) });
  };
  const kinds = [
    () => lw.UniformGrid({ dl: STEP }),
    graded,
    ...(d.isMirrored ? [] : [() => lw.AutoGrid({ min_steps_per_wvl: 6, dl_min: 0.06 })]),
  ];
  const [grid_x, grid_y, grid_z] = d.turn(SIZE.map((size) => d.pick(kinds)(size)));
  return { grid_x, grid_y, grid_z, wavelength: 1 };
}

/** All but the sources and monitors. The background's loss lets closed domains ring down. */
export const surroundings = (d, { wallKinds = RECIPROCAL, moreMedia = [], loss = 0.015 } = {}) => ({
  size: d.turn(SIZE),
  medium: lw.Medium({ conductivity: loss }),
  structures: range(d.whole(1, 3)).map(() => structure(d, moreMedia)),
  boundary_spec: walls(d, wallKinds),
  grid_spec: grids(d),
  subpixel: d.pick([true, true, false, lw.SubpixelSpec({ metal: lw.VolumetricAveraging() })]),
  run_time: 6e-14,
  shutoff: 0,
});

export const randomDipole = (d, center = d.triple(-0.35, 0.35)) => dipole(d.component(), center);

export function randomSource(d) {
  const [axis, source_time] = [d.axis(), pulse()];
  const wave = { center: on(axis, -0.33), size: on(axis, 0, Infinity), direction: "+", source_time };
  return d.pick([
    () => randomDipole(d),
    () => dipole("Ez", d.centre(), { source_time: lw.ContinuousWave({ freq0: F0, fwidth: F0 / 4 }) }),
    () =>
      lw.UniformCurrentSource({ center: d.centre(), size: d.triple(0, 0.4), polarization: d.component(), source_time }),
    () => lw.PlaneWave({ ...wave, angle_theta: d.pick([0, 0.3]), pol_angle: d.between(0, 3) }),
    () => lw.GaussianBeam({ ...wave, waist_radius: 0.4 }),
    () => lw.ModeSource({ ...wave, size: on(axis, 0, 0.7) }),
    () => lw.TFSF({ size: [0.6, 0.7, 0.8], injection_axis: axis, direction: "-", source_time }),
  ])();
}

export function randomMonitor(d, name) {
  const [axis, freqs] = [d.axis(), [0.9 * F0, F0]];
  const [box, plane] = [
    { name, center: d.centre(), size: d.triple(0.1, 0.5) },
    { name, center: on(axis, 0.37), size: on(axis, 0, 0.7) },
  ];
  return d.pick([
    () => lw.FieldMonitor({ ...box, freqs, colocate: d.chance(0.5), apodization: { start: 5e-15, width: 2e-15 } }),
    () => lw.FieldTimeMonitor({ ...box, interval: 9 }),
    () => lw.FluxMonitor({ ...box, freqs }),
    () => lw.FluxTimeMonitor(plane),
    () => lw.PermittivityMonitor({ ...box, freqs }),
    () => lw.ModeMonitor({ ...plane, freqs, mode_spec: {} }),
    () => lw.DiffractionMonitor({ ...plane, size: on(axis, 0, Infinity), freqs }),
    () => lw.FieldProjectionAngleMonitor({ ...plane, freqs, theta: [0, 1], phi: [0, 2] }),
  ])();
}

/** Adds each source or monitor that the rules and the engine take among the rest. */
export function withThoseThatFit(start, list, parts) {
  return parts.reduce((simulation, part) => {
    const { errors, simulation: next } = lw.validateSimulation({ ...simulation, [list]: [...simulation[list], part] });
    if (errors.length > 0) return simulation;
    try {
      return lw.estimate(next) && next;
    } catch (error) {
      if (error.code !== "unsupported") throw error;
      return simulation;
    }
  }, start);
}
