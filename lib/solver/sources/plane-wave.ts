import { boundsOf, boundsTouch, boxBounds } from "../../geometry/bounds.js";
import { contains } from "../../geometry/contains.js";
import { type LatticeAxis, latticeOf, staggerOf } from "../../grid/lattice.js";
import { atPoint, density, nearestPoint, overlaps } from "../../grid/stencil.js";
import { timeStep } from "../../grid/time.js";
import { type Axis, AXIS_NAMES, cyclicAfter, type FieldComponent, mapAxes, planeAxes } from "../../model/axes.js";
import { abs, cis, type Complex, complex, mul, scale, sqrt, sub } from "../../model/complex.js";
import { C_0, ETA_0 } from "../../model/constants.js";
import { permittivityDiagonal } from "../../model/medium.js";
import type { AnyMedium, PlaneWave, Simulation } from "../../model/types.js";
import { spanDensity, steppedShare } from "./current.js";
import { type Drive, offsetOf, separableDrive } from "./drive.js";
import type { Waveform } from "./waveform.js";

/** Below this share of the carrier, a medium is taken as it is there: a conductor's index is infinite at zero. */
const LOWEST_FREQUENCY = 0.01;
/** Where the grid hardly carries the wave, its power is reckoned with at least this share of the admittance. */
const LEAST_ADMITTANCE = 0.3;
/** A component of the polarisation under this is the rounding of a right angle. */
const NO_COMPONENT = 1e-12;

/** The medium in the middle of the part of a source that lies in the stepped domain. */
function mediumUnder(sim: Simulation, source: PlaneWave): AnyMedium {
  const [domain, own] = [boxBounds(sim), boxBounds(source)];
  const point = mapAxes((a) => (Math.max(domain.min[a], own.min[a]) + Math.min(domain.max[a], own.max[a])) / 2);
  const holder = sim.structures.findLast(
    ({ geometry }) => boundsTouch(boundsOf(geometry), { min: point, max: point }) && contains(geometry, point),
  );
  return (holder ?? sim).medium;
}

/**
 * The wave of 1 W per µm² that the grid itself carries: E on a node, and the H that goes with it in the cell behind.
 * Solving the difference equations, not the differential ones, makes the source one-way at every frequency.
 */
function gridWave(axis: LatticeAxis, node: number, sign: number, origin: number, dt: number) {
  const at = axis.position("nodes", node);
  const [ahead, behind] = [sign, -sign].map((side) => Math.abs(axis.position("nodes", node + side) - at));
  return (frequency: number, permittivity: Complex): { e: Complex; h: Complex } => {
    const k0 = (2 * Math.sin(Math.PI * frequency * dt)) / (C_0 * dt);
    const index = sqrt(permittivity);
    const admittance = mul(index, sqrt(sub(complex(1), scale(permittivity, ((k0 * ahead) / 2) ** 2))));
    const size = Math.sqrt((2 * ETA_0) / Math.max(admittance.real, LEAST_ADMITTANCE * abs(index)));
    const path = k0 * sign * (at - origin);
    const e = scale(cis(index.real * path), size * Math.exp(-index.imag * path));
    return { e, h: scale(mul(e, sub(admittance, mul(permittivity, complex(0, (k0 * behind) / 2)))), 1 / ETA_0) };
  };
}

/** A sheet of electric and one of magnetic current, which together send 1 W one way and nothing the other. */
export function planeWaveDrives(sim: Simulation, source: PlaneWave, waveform: Waveform): Drive[] {
  const lattice = latticeOf(sim);
  const normal = source.size.indexOf(0) as Axis;
  const sign = source.direction === "+" ? 1 : -1;
  const { min, max } = boxBounds(source);
  const along = lattice[normal];
  const node = nearestPoint(along, "nodes", source.center[normal]);
  const wave = gridWave(along, node, sign, source.center[normal], timeStep(sim));
  const medium = mediumUnder(sim, source);
  const length = (a: Axis) => [...overlaps(lattice[a], "centres", min[a], max[a]).values()].reduce((x, y) => x + y, 0);
  const area = planeAxes(normal).reduce<number>((product, a) => product * length(a), 1);

  const sheet = (component: FieldComponent, strength: number, response: (frequency: number) => Complex): Drive[] => {
    const densities = mapAxes((a) => {
      const stagger = staggerOf(component, a);
      if (a !== normal) return spanDensity(lattice[a], stagger, min[a], max[a]);
      return density(along, stagger, atPoint(along, stagger, stagger === "centres" && sign > 0 ? node - 1 : node));
    });
    return separableDrive(component, densities, strength, waveform.filtered(response, offsetOf(component)));
  };

  const turn = source.pol_angle + source.angle_phi;
  return planeAxes(normal).flatMap((electric, which) => {
    const polarisation = which === 0 ? Math.cos(turn) : Math.sin(turn);
    if (Math.abs(polarisation) < NO_COMPONENT) return [];
    const strength = (polarisation * steppedShare(along, source.center[normal])) / Math.sqrt(area);
    const magnetic = planeAxes(normal)[1 - which];
    const handedness = cyclicAfter(normal)[0] === electric ? 1 : -1;
    const lowest = LOWEST_FREQUENCY * source.source_time.freq0;
    const fields = (f: number) => wave(f, permittivityDiagonal(medium, Math.max(f, lowest))[electric]);
    // J = n × H and M = −n × E, with n the direction of travel.
    return [
      ...sheet(`E${AXIS_NAMES[electric]}`, -strength, (f) => fields(f).h),
      ...sheet(`H${AXIS_NAMES[magnetic]}`, -strength * sign * handedness, (f) => fields(f).e),
    ];
  });
}
