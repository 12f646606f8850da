/**
 * Small simulations with exact answers, drawn from seeds. A study is `{ simulation, readings }`, and a reading is
 * `{ measure, exact }`. Whatever a study does not need to set keeps its default.
 */
import { crc32 } from "node:zlib";
import * as lw from "../../dist/index.js";
import { complex, div, sub } from "../../dist/model/complex.js";
import { generator } from "../../tests/seeded.js";
import * as formulas from "./formulas.js";

const wavenumber = (frequency) => (2 * Math.PI * frequency) / lw.C_0;
const frequencyOf = (k) => (lw.C_0 * k) / (2 * Math.PI);

// A material is a medium with its ε at a vacuum wavenumber.

export const dielectric = (index) => ({
  medium: lw.Medium({ permittivity: index ** 2 }),
  eps: () => complex(index ** 2),
});

export const sellmeier = (strength, wavelength) => ({
  medium: lw.Sellmeier({ coeffs: [[strength, wavelength ** 2]] }),
  eps: (k) => complex(1 + strength / (1 - ((wavelength * k) / (2 * Math.PI)) ** 2)),
});

const drude = (eps_inf, plasma, damping) => ({
  medium: lw.Drude({ eps_inf, coeffs: [[plasma, damping]] }),
  eps: (k) => sub(complex(eps_inf), div(complex(plasma ** 2 / frequencyOf(k)), complex(frequencyOf(k), damping))),
});

const VACUUM = dielectric(1);

function dice(seed) {
  const { between, chance } = generator(seed);
  return {
    between,
    chance,
    metal: () => drude(between(3, 6), 2.2e15, between(3e13, 8e13)),
    glass: (low, high) => (chance(0.7) ? dielectric(between(low, high)) : sellmeier(between(low, high) ** 2 - 1, 0.25)),
    /** An automatic or a uniform grid, with so many steps in a wavelength of the densest medium. */
    grid: (steps, wavelength, index) =>
      chance(0.5) ? lw.autoGridSpec({ min_steps_per_wvl: steps }) : lw.uniformGridSpec(wavelength / index / steps),
  };
}

const indexOf = ({ eps }, k) => Math.sqrt(Math.abs(eps(k).real));
const pulse = (freq0, share) => lw.GaussianPulse({ freq0, fwidth: share * freq0 });
const bandAround = (freq0) => [1.04, 0.88, 0.96, 1, 1.12].map((share) => share * freq0);
const OPEN_PLANE = lw.allSides(lw.PML(), { z: lw.Periodic() });
const rod = (radius, center, { medium }) => ({ geometry: lw.Cylinder({ radius, center, length: 10 }), medium });

/** The transmission of layers `{ material, thickness }`. */
function films(layers, start, wavelength, grid_spec) {
  const freqs = bandAround(lw.C_0 / wavelength);
  const faces = layers.reduce((list, { thickness }) => [...list, list.at(-1) + thickness], [start]);
  const plane = (z) => ({ center: [0, 0, z], size: [Infinity, Infinity, 0] });
  const reach = faces.at(-1) + wavelength / 2;
  const simulation = lw.Simulation({
    size: [0, 0, 2 * reach + wavelength],
    grid_spec,
    boundary_spec: lw.allSides(lw.Periodic(), { z: lw.PML() }),
    structures: layers.map(({ material: { medium }, thickness }, n) => ({
      geometry: lw.Box({ center: [0, 0, faces[n] + thickness / 2], size: [Infinity, Infinity, thickness] }),
      medium,
    })),
    sources: [lw.PlaneWave({ ...plane(-wavelength / 2), direction: "+", source_time: pulse(freqs[3], 0.2) })],
    monitors: [lw.FluxMonitor({ name: "T", ...plane(reach), freqs })],
    run_time: 300 / freqs[3],
  });
  const layersAt = (k) => layers.map(({ material, thickness }) => ({ eps: material.eps(k), thickness }));
  const readings = freqs.map((f, n) => ({
    measure: (result) => result.get("T").flux.at(n),
    exact: formulas.transmission(layersAt(wavenumber(f)), wavenumber(f)),
  }));
  return { simulation, readings };
}

function dielectricFilms({ between, glass, grid }) {
  const layer = () => ({ material: glass(1.4, 3.5), thickness: between(0.1, 0.45) });
  const layers = Array.from({ length: Math.floor(between(1, 4)) }, layer);
  const index = Math.max(...layers.map(({ material }) => indexOf(material, 4)));
  return films(layers, between(0, 0.1), 1.55, grid(between(10, 25), 1.55, index));
}

function metalFilm({ between, metal, grid }) {
  const [material, wavelength] = [metal(), between(0.45, 0.9)];
  const grid_spec = grid(between(10, 30), wavelength, indexOf(material, (2 * Math.PI) / wavelength));
  return films([{ material, thickness: between(0.015, 0.05) }], between(0, 0.1), wavelength, grid_spec);
}

/** The fields of a simulation that ring at a frequency, and the reading of it. */
function ringing(field, center, exact, periods) {
  const measure = async (result) => {
    const { resonances } = await lw.findResonances(result, "probe", { band: [0.9 * exact, 1.1 * exact] });
    const miss = ({ frequency }) => Math.abs(frequency - exact);
    return resonances.reduce((best, next) => (miss(next) < miss(best) ? next : best)).frequency;
  };
  const fields = {
    sources: [lw.PointDipole({ center, polarization: field, source_time: pulse(exact, 0.1) })],
    monitors: [lw.FieldTimeMonitor({ name: "probe", center, size: [0, 0, 0], fields: [field], interval: 4 })],
    run_time: periods / exact,
    shutoff: 0,
  };
  return { fields, readings: [{ measure, exact }] };
}

/** Layers and vacuum fill a periodic cell of 2 × 1 µm, whose lowest resonance has the wave vector (π, 0). */
export function stack({ tilted, field, material, fill, start, step }) {
  const [angle, period] = tilted ? [Math.atan(1 / 2), 2 / Math.sqrt(5)] : [0, 1];
  const layersAt = (k) => [
    { eps: material.eps(k), thickness: fill * period },
    { eps: complex(1), thickness: (1 - fill) * period },
  ];
  const excess = (k) =>
    formulas.blochCosine(layersAt(k), field, k, Math.PI * Math.cos(angle)) -
    Math.cos(Math.PI * Math.sin(angle) * period);
  const { fields, readings } = ringing(field, [0.1, 0.05, 0], frequencyOf(formulas.firstRoot(excess, 0.5, 3.1)), 40);
  const structures = [-3, -2, -1, 0, 1, 2].map((layer) => {
    const box = lw.Box({ center: [0, (layer + start + fill / 2) * period, 0], size: [8, fill * period, 8] });
    return { geometry: tilted ? lw.rotate(box, -angle, 2) : box, medium: material.medium };
  });
  const cell = { size: [2, 1, 0], grid_spec: lw.uniformGridSpec(step), boundary_spec: lw.allSides(lw.Periodic()) };
  return { simulation: lw.Simulation({ ...cell, ...fields, structures }), readings };
}

const randomStack =
  (tilted, field) =>
  ({ between, glass }) => {
    const [material, fill, start] = [glass(1.5, 3.5), between(0.3, 0.6), between(0, 0.5)];
    return stack({ tilted, field, material, fill, start, step: 1 / Math.round(between(7, 14)) });
  };

/** A whispering-gallery resonance of a disk, or of a ring. */
const gallery =
  (field, hollow) =>
  ({ between, chance, glass, grid }) => {
    const [material, radius, order] = [glass(2.7, 3.5), between(0.45, 0.6), Math.floor(between(5, 7))];
    const shells = [...(hollow ? [[VACUUM, between(0.45, 0.6) * radius]] : []), [material, radius]];
    const shellsAt = (k) => shells.map(([{ eps }, outer]) => ({ eps: eps(k), radius: outer }));
    const span = [order / indexOf(material, 4) / radius, order / radius];
    const k = formulas.ringResonance(shellsAt, complex(1), field, order, span).real;
    const mirrored = chance(0.7);
    const center = [between(0, 0.03), mirrored ? 0 : between(0, 0.03), 0];
    const { fields, readings } = ringing(field, [0.8 * radius, center[1], 0], frequencyOf(k), 80);
    const side = 2 * radius + between(1.2, 1.6);
    const simulation = lw.Simulation({
      ...fields,
      size: [side, side, 0],
      symmetry: [0, mirrored ? { Ez: 1, Hz: -1 }[field] : 0, 0],
      grid_spec: grid(between(10, 16), (2 * Math.PI) / k, indexOf(material, k)),
      boundary_spec: OPEN_PLANE,
      structures: shells.toReversed().map(([filling, outer]) => rod(outer, center, filling)),
    });
    return { simulation, readings };
  };

/** The scattering of a wire, and its absorption if it has any. */
function wire({ field, material, radius, shift, wavelength, margin, step }) {
  const freqs = bandAround(lw.C_0 / wavelength);
  const box = (cells) => [2 * (radius + cells * step), 2 * (radius + cells * step), Infinity];
  const side = 2 * (radius + Math.max(margin, 10 * step));
  const wave = { injection_axis: 0, direction: "+", pol_angle: field === "Ez" ? Math.PI / 2 : 0 };
  const simulation = lw.Simulation({
    size: [side, side, 0],
    symmetry: [0, { Ez: 1, Hz: -1 }[field], 0],
    grid_spec: lw.uniformGridSpec(step),
    boundary_spec: OPEN_PLANE,
    structures: [rod(radius, [shift * step, 0, 0], material)],
    sources: [lw.TFSF({ ...wave, size: box(5), source_time: pulse(freqs[3], 0.25) })],
    monitors: [
      lw.FluxMonitor({ name: "scattering", size: box(7.5), freqs }),
      lw.FluxMonitor({ name: "absorption", size: box(2.5), freqs }),
    ],
    run_time: 100 / freqs[3],
  });
  const names = material.eps(1).imag > 0 ? ["scattering", "absorption"] : ["scattering"];
  const readings = freqs.flatMap((f, n) => {
    const exact = formulas.wireCrossSections([{ eps: material.eps(wavenumber(f)), radius }], field, wavenumber(f));
    return names.map((name) => ({ measure: (result) => Math.abs(result.get(name).flux.at(n)), exact: exact[name] }));
  });
  return { simulation, readings };
}

const dielectricWire =
  (field) =>
  ({ between, glass }) => {
    const [material, radius] = [glass(1.5, 3.5), between(0.15, 0.3)];
    const step = Math.min(radius / 4, 1.55 / indexOf(material, 4) / between(10, 20));
    return wire({ field, material, radius, shift: between(0, 0.5), wavelength: 1.55, margin: 0.7, step });
  };

const metalWire =
  (field) =>
  ({ between, metal }) => {
    const [material, radius, wavelength] = [metal(), between(0.025, 0.06), between(0.33, 0.7)];
    const step = radius / between(4, 8);
    return wire({ field, material, radius, shift: between(0, 0.5), wavelength, margin: 0.1, step });
  };

/** The effective index of a mode that travels along z. The solver is aimed at it. */
function guide(fields, wavelength, exact) {
  const freqs = [lw.C_0 / wavelength];
  const size = [Infinity, Infinity, 0];
  const simulation = lw.Simulation({
    ...fields,
    boundary_spec: lw.allSides(lw.Periodic(), { x: lw.PECBoundary(), ...(fields.size[1] && { y: lw.PECBoundary() }) }),
    sources: [lw.PointDipole({ polarization: "Ex", source_time: pulse(freqs[0], 0.2) })],
    monitors: [lw.ModeSolverMonitor({ name: "mode", size, freqs, mode_spec: { target_neff: exact } })],
    run_time: 1e-16,
  });
  const measure = (result) => result.get("mode").n_complex.at(0, 0).real;
  return { simulation, readings: [{ measure, exact }] };
}

const sheet = (shift, width, { medium }) => ({
  geometry: lw.Box({ center: [shift, 0, 0], size: [width, Infinity, Infinity] }),
  medium,
});

const slabMode =
  (field) =>
  ({ between, grid }) => {
    const [index, k] = [between(2.5, 3.5), (2 * Math.PI) / 1.55];
    const slab = { core: complex(index ** 2), cladding: complex(1.444 ** 2), width: between(0.22, 0.32) };
    const exact = formulas.firstRoot(
      (n) => formulas.slabMismatch(slab, field, k, complex(n)).real,
      index - 1e-6,
      1.444,
    );
    const fields = {
      size: [between(6, 7), 0, 0.2],
      medium: dielectric(1.444).medium,
      structures: [sheet(between(0, 0.05), slab.width, dielectric(index))],
      grid_spec: grid(between(10, 25), 1.55, index),
    };
    return guide(fields, 1.55, exact);
  };

function gapPlasmon({ between, metal }) {
  const [material, width, wavelength] = [metal(), between(0.03, 0.08), between(0.6, 1)];
  const k = (2 * Math.PI) / wavelength;
  const gap = { core: complex(1), cladding: material.eps(k), width };
  const exact = formulas.rootNear((n) => formulas.slabMismatch(gap, "Hz", k, n), complex(1.4)).real;
  const fields = {
    size: [between(0.5, 0.6), 0, 0.02],
    structures: [sheet(0, 2, material), sheet(between(0, 0.01), width, VACUUM)],
    grid_spec: lw.uniformGridSpec(between(0.004, 0.01)),
  };
  return guide(fields, wavelength, exact);
}

function fibreMode({ between, grid }) {
  const [index, k] = [between(2, 3.5), (2 * Math.PI) / 1.55];
  const fibre = { core: index ** 2, cladding: 1, radius: between(2.4, 3.2) / k / Math.sqrt(index ** 2 - 1) };
  const exact = formulas.firstRoot((n) => formulas.fibreMismatch(fibre, k, n), index - 1e-3, 1.001);
  const side = 9 * fibre.radius;
  const fields = {
    size: [side, side, 0.1],
    symmetry: [-1, 1, 0],
    structures: [rod(fibre.radius, [0, 0, 0], dielectric(index))],
    grid_spec: grid(between(10, 16), 1.55, index),
  };
  return guide(fields, 1.55, exact);
}

/** The power of a dipole at the centre of a sphere, at wavelengths near 1 µm. */
export function sphere({ material, radius, step }) {
  const freqs = bandAround(lw.C_0);
  const simulation = lw.Simulation({
    size: [1.25, 1.25, 1.25],
    symmetry: [1, 1, -1],
    grid_spec: lw.uniformGridSpec(step),
    structures: [{ geometry: lw.Sphere({ radius }), medium: material.medium }],
    sources: [lw.PointDipole({ polarization: "Ez", source_time: pulse(lw.C_0, 0.3) })],
    monitors: [lw.FluxMonitor({ name: "out", size: [1, 1, 1], freqs })],
    run_time: 1e-13,
    shutoff: 1e-8,
  });
  const readings = freqs.map(wavenumber).map((k, n) => ({
    measure: (result) => result.get("out").flux.at(n),
    exact: ((lw.ETA_0 * k ** 2) / (12 * Math.PI)) * formulas.sphereEnhancement(material.eps(k).real, radius, k),
  }));
  return { simulation, readings };
}

const KINDS = {
  "Dielectric films": dielectricFilms,
  "Metal film": metalFilm,
  "Flat stack, Ez": randomStack(false, "Ez"),
  "Flat stack, Hz": randomStack(false, "Hz"),
  "Tilted stack, Ez": randomStack(true, "Ez"),
  "Tilted stack, Hz": randomStack(true, "Hz"),
  "Disk, Ez": gallery("Ez", false),
  "Disk, Hz": gallery("Hz", false),
  "Ring, Hz": gallery("Hz", true),
  "Dielectric wire, Ez": dielectricWire("Ez"),
  "Dielectric wire, Hz": dielectricWire("Hz"),
  "Metal wire, Ez": metalWire("Ez"),
  "Metal wire, Hz": metalWire("Hz"),
  "Slab mode, TE": slabMode("Ez"),
  "Slab mode, TM": slabMode("Hz"),
  "Gap plasmon": gapPlasmon,
  "Fibre mode": fibreMode,
};

export const KIND_NAMES = Object.keys(KINDS);

/** The same study for the same kind and seed. */
export const drawStudy = (kind, seed) => KINDS[kind](dice(crc32(`${kind} ${seed}`)));
