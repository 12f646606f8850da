/**
 * Gaussian beams. The paraxial formula gives the profile on the source's plane. Each plane wave in that profile is then
 * given the E and H with which the grid carries it forward, so that nothing goes back.
 */
import { boxBounds } from "../../geometry/bounds.js";
import { latticeOf, staggerOf } from "../../grid/lattice.js";
import { nearestPoint, overlaps } from "../../grid/stencil.js";
import { timeStep } from "../../grid/time.js";
import { isPeriodic } from "../../grid/walls.js";
import { AXES, type Axis, AXIS_NAMES, cyclicAfter, mapAxes, type Triple } from "../../model/axes.js";
import { add, cis, type Complex, complex, div, mul, scale, sqrt, sub } from "../../model/complex.js";
import { C_0 } from "../../model/constants.js";
import type { AstigmaticGaussianBeam, GaussianBeam, Simulation } from "../../model/types.js";
import { cross } from "../../model/vectors.js";
import { waveFrame } from "../../model/wave-frame.js";
import { fourierSum, mapPair, type Pair, tabulate } from "./beam-spectrum.js";
import { diffractionWavenumber, forwardWave, type Launch, type Wave, waveFactors } from "./beam-waves.js";
import { broadbandDrives } from "./broadband.js";
import { permittivityColumn } from "./column.js";
import type { Drive, Profile } from "./drive.js";
import { type Sheet, sheetsAt } from "./sheets.js";
import { sampler, spanSpots, steppedShare } from "./spots.js";
import type { Waveform } from "./waveform.js";

type Beam = GaussianBeam | AstigmaticGaussianBeam;

/** Below this share of the carrier, everything is taken as it is there: a conductor's index is infinite at zero. */
const LOWEST_FREQUENCY = 0.01;
/** A component of the polarisation under this is the rounding of a right angle. */
const NO_COMPONENT = 1e-12;
/** Over the waist, the wavenumber at which a beam's spectrum exp(−k²w²/4) is down to 5e-6. */
const SPECTRAL_REACH = 7;
/** In open space, plane waves are spaced so that their sum repeats after this many widths of the source. */
const REPEAT = 1.5;
/** Between these cosines, glancing waves go from the fields of the beam's axis to their own. */
const GLANCING = [0.05, 0.35];
/** Towards cut-off, a beam of one profile keeps its power down to this share of the cosine of its tilt. */
const LEAST_COSINE_SHARE = 0.3;

const valueAt = ({ real, imag }: Profile, point: number) => complex(real[point], imag[point]);

/** The beam's own directions, as components along the plane's two axes and its normal. */
function frameOf(beam: Beam) {
  const { normal, towards, direction } = waveFrame(beam);
  const tangents = cyclicAfter(normal);
  const local = (vector: Triple<number>): Triple<number> => [vector[tangents[0]], vector[tangents[1]], vector[normal]];
  const polarised = (pol_angle: number) => local(waveFrame({ ...beam, pol_angle }).polarisation);
  const [waists, distances] =
    beam.type === "GaussianBeam"
      ? [mapPair(() => beam.waist_radius), mapPair(() => beam.waist_distance)]
      : [beam.waist_sizes, beam.waist_distances];
  return { normal, towards, tangents, direction: local(direction), polarised, waists, distances };
}
type Frame = ReturnType<typeof frameOf>;

/**
 * The paraxial beam at offsets from the source's centre, where it is 1: exp(ikz) Π √(q₀/q) exp(iκx²/2q), with
 * q = z + distance − iκw²/2. The wavenumber κ of diffraction is k in the limit of small cells.
 */
function paraxial({ direction, polarised, waists, distances }: Frame, k: number, kappa: number) {
  const sideways = [polarised(0), polarised(Math.PI / 2)];
  const start = mapPair((a) => complex(distances[a], (-kappa * waists[a] ** 2) / 2));
  return (u: number, v: number): Complex => {
    const z = u * direction[0] + v * direction[1];
    let value = cis(k * z);
    for (let a = 0; a < 2; a++) {
      const q = complex(start[a].real + z, start[a].imag);
      const exponent = (kappa * (u * sideways[a][0] + v * sideways[a][1]) ** 2) / (2 * (q.real ** 2 + q.imag ** 2));
      const bell = scale(cis(exponent * q.real), Math.exp(exponent * q.imag));
      value = mul(value, z === 0 ? bell : mul(bell, sqrt(div(start[a], q))));
    }
    return value;
  };
}

/** The source along one axis of its plane, mirrored half included. */
function apertureOf(sim: Simulation, beam: Beam, axis: Axis) {
  const line = latticeOf(sim)[axis];
  const { min, max } = boxBounds(beam);
  const cells = [...overlaps(line, "centres", min[axis], max[axis])];
  const offset = (at: number) => (line.invariant ? 0 : at - beam.center[axis]);
  const width = cells.reduce((sum, [, length]) => sum + length, 0);
  const repeats = line.invariant || isPeriodic(sim, axis);
  const period = repeats ? line.thickness : REPEAT * width;
  /** The wavenumbers within `reach` of `middle` and `limit` of zero. */
  const wavenumbers = (middle: number, reach: number, limit: number): number[] => {
    if (line.invariant) return [0];
    const [origin, step] = [repeats ? line.blochPhase / period : middle, (2 * Math.PI) / period];
    const first = Math.ceil((Math.max(middle - reach, -limit) - origin) / step);
    const last = Math.floor((Math.min(middle + reach, limit) - origin) / step);
    return Array.from({ length: last - first + 1 }, (_, n) => origin + (first + n) * step);
  };
  const offsets = cells.map(([point]) => (line.invariant ? 0 : offset(line.position("centres", point))));
  return { varies: !line.invariant, offset, offsets, lengths: cells.map(([, length]) => length), period, wavenumbers };
}
type Aperture = ReturnType<typeof apertureOf>;

function launchOf(sim: Simulation, beam: Beam, { normal, towards, tangents }: Frame, node: number): Launch {
  const lattice = latticeOf(sim);
  const domain = boxBounds(sim);
  const middle = mapAxes((a) => Math.min(Math.max(beam.center[a], domain.min[a]), domain.max[a]));
  const cellAt = (axis: Axis) => {
    if (lattice[axis].invariant) return lattice[axis].thickness;
    const [low, high] = lattice[axis].interval("nodes", nearestPoint(lattice[axis], "nodes", middle[axis]));
    return high - low;
  };
  const position = (step: number) => towards * lattice[normal].position("nodes", node + towards * step);
  const { polarisation } = waveFrame(beam);
  const columns = AXES.filter((a) => Math.abs(polarisation[a]) > NO_COMPONENT).map((a) => ({
    share: polarisation[a] ** 2,
    at: permittivityColumn(sim, a, normal, middle),
  }));
  let known = { frequency: NaN, value: complex(1) };
  return {
    towards,
    dt: timeStep(sim),
    across: mapPair((a) => cellAt(tangents[a])),
    ahead: position(1) - position(0),
    behind: position(0) - position(-1),
    path: position(0) - towards * beam.center[normal],
    permittivity(frequency) {
      if (frequency !== known.frequency) {
        const value = columns.reduce((sum, { share, at }) => add(sum, scale(at(node, frequency), share)), complex(0));
        known = { frequency, value };
      }
      return known.value;
    },
  };
}

/** The points of one sheet, and the component of a wave that drives them. */
function targetOf(sim: Simulation, beam: Beam, { normal, tangents }: Frame, apertures: Pair<Aperture>, sheet: Sheet) {
  const { min, max } = boxBounds(beam);
  const spots = mapAxes((a) =>
    a === normal ? sheet.spots : spanSpots(latticeOf(sim)[a], staggerOf(sheet.driven, a), min[a], max[a]),
  );
  const { indices, profile } = sampler(spots);
  const places = mapPair((a) => new Map(spots[tangents[a]].map(({ at }, place) => [at, place])));
  const offsets = mapPair((a) => spots[tangents[a]].map(({ at }) => apertures[a].offset(at)));
  const field = sheet.field[0] as "E" | "H";
  const along = sheet.field[1] === AXIS_NAMES[tangents[0]] ? 0 : 1;
  const fill = (value: (row: number, column: number) => Complex) =>
    profile((...at) => value(places[0].get(at[tangents[0]])!, places[1].get(at[tangents[1]])!));
  return { component: sheet.driven, indices, field, offsets, fill, of: (wave: Wave) => wave[field][along] };
}

interface Setting {
  readonly frame: Frame;
  readonly launch: Launch;
  readonly apertures: Pair<Aperture>;
  readonly targets: readonly ReturnType<typeof targetOf>[];
}

/** The wavenumber in the medium, and those of the beam's axis across the plane. */
function wavenumbersAt({ frame, launch, apertures }: Setting, frequency: number) {
  const k = (2 * Math.PI * frequency * sqrt(launch.permittivity(frequency)).real) / C_0;
  return { k, axial: mapPair((a) => (apertures[a].varies ? k * frame.direction[a] : 0)) };
}

function trust(cosine: number): number {
  const share = Math.min(1, Math.max(0, (cosine - GLANCING[0]) / (GLANCING[1] - GLANCING[0])));
  return share ** 2 * (3 - 2 * share);
}

/** The sheets of a beam of strength² watts: the profile times the wave of its axis, plus what the other waves differ by. */
function profilesAt(setting: Setting, frequency: number, polAngle: number, strength: number): Profile[] {
  const { frame, launch, apertures, targets } = setting;
  const [u, v] = apertures;
  const { k, axial } = wavenumbersAt(setting, frequency);
  const shape = paraxial(frame, k, diffractionWavenumber(launch, frequency, frame.direction[2]));
  let total = 0;
  const weighted = tabulate(u.offsets.length, v.offsets.length, (i, j) => {
    const [value, area] = [shape(u.offsets[i], v.offsets[j]), u.lengths[i] * v.lengths[j]];
    total += (value.real ** 2 + value.imag ** 2) * area;
    return scale(value, area / (u.period * v.period));
  });
  const size = total > 0 ? strength / Math.sqrt(total) : 0;
  const ks = mapPair((a) => apertures[a].wavenumbers(axial[a], SPECTRAL_REACH / Math.min(...frame.waists), k));
  const spectrum = fourierSum(weighted, [u.offsets, v.offsets], ks, -1);

  const electric = frame.polarised(polAngle);
  const waveOf = (across: Pair<number>) =>
    forwardWave(launch, frequency, across, electric, cross(frame.direction, electric));
  const axis = waveOf(axial);
  const waves = ks[0].map((ku) => ks[1].map((kv) => waveOf([ku, kv])));
  return targets.map(({ offsets, fill, of }) => {
    const differences = tabulate(ks[0].length, ks[1].length, (i, j) =>
      scale(mul(sub(of(waves[i][j]), of(axis)), valueAt(spectrum, i * ks[1].length + j)), trust(waves[i][j].cosine)),
    );
    const rest = fourierSum(differences, ks, offsets, 1);
    return fill((i, j) =>
      scale(add(mul(of(axis), shape(offsets[0][i], offsets[1][j])), valueAt(rest, i * offsets[1].length + j)), size),
    );
  });
}

/**
 * The polarisations to launch. With one profile a tilted beam turns as the frequency changes, and its P and S parts then
 * need different fields to stay one-way.
 */
function partsOf({ num_freqs, angle_theta, pol_angle }: Beam) {
  if (num_freqs > 1 || angle_theta === 0) return [{ kind: "S", polAngle: pol_angle, share: 1 }] as const;
  const parts = [
    { kind: "P", polAngle: 0, share: Math.cos(pol_angle) },
    { kind: "S", polAngle: Math.PI / 2, share: Math.sin(pol_angle) },
  ] as const;
  return parts.filter(({ share }) => Math.abs(share) > NO_COMPONENT);
}

/** The currents that send a beam one way. The part of its profile that lies on the source and in the grid holds 1 W. */
export function beamDrives(sim: Simulation, beam: Beam, waveform: Waveform): Drive[] {
  const frame = frameOf(beam);
  const { normal, towards, tangents } = frame;
  const along = latticeOf(sim)[normal];
  const node = nearestPoint(along, "nodes", beam.center[normal]);
  const apertures = mapPair((a) => apertureOf(sim, beam, tangents[a]));
  if (apertures.some(({ offsets }) => offsets.length === 0)) return [];
  const targets = sheetsAt(sim, normal, node, towards).map((sheet) => targetOf(sim, beam, frame, apertures, sheet));
  const setting = { frame, launch: launchOf(sim, beam, frame, node), apertures, targets };
  const { freq0 } = beam.source_time;
  const fixed = beam.num_freqs === 1 ? wavenumbersAt(setting, freq0).axial : undefined;
  const leastCosine = LEAST_COSINE_SHARE * Math.abs(frame.direction[2]);
  return partsOf(beam).flatMap(({ kind, polAngle, share }) => {
    const factors = (frequency: number) => {
      const f = Math.max(frequency, LOWEST_FREQUENCY * freq0);
      return waveFactors(setting.launch, f, fixed ?? wavenumbersAt(setting, f).axial, kind, leastCosine);
    };
    const channels = targets.map((target) => ({ ...target, factor: (f: number) => factors(f)[target.field] }));
    const strength = share * steppedShare(along, beam.center[normal]);
    return broadbandDrives(beam, waveform, channels, (f) => profilesAt(setting, f, polAngle, strength));
  });
}
