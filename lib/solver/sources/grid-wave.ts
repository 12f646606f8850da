/**
 * The plane waves that the grid itself carries through flat layers. Solving the difference equations, and not the
 * differential ones, makes a source one-way at every frequency.
 *
 * The wave vector along the layers is the same at all frequencies, as a Bloch wall needs. So each polarisation is a
 * transmission line, de/ds = i k0 μ h and dh/ds = i k0 ε e, where e is the tangential E on the nodes, h the tangential
 * η0 H between them, and s the distance travelled.
 */
import { type LatticeAxis, latticeOf } from "../../grid/lattice.js";
import { timeStep } from "../../grid/time.js";
import {
  type Axis,
  AXIS_NAMES,
  cyclicAfter,
  type FieldComponent,
  mapAxes,
  planeAxes,
  type Triple,
} from "../../model/axes.js";
import { abs, add, cis, type Complex, complex, conj, div, mul, scale, sqrt, sub } from "../../model/complex.js";
import { C_0, ETA_0 } from "../../model/constants.js";
import { carrierOf } from "../../model/source-time.js";
import type { PlaneWave, Simulation, TFSF } from "../../model/types.js";
import { waveFrame } from "../../model/wave-frame.js";
import { loweringColumn, openingColumn, permittivityColumn } from "./column.js";

/** Below this share of the carrier, the wave is taken as it is there: a conductor's index is infinite at zero. */
const LOWEST_FREQUENCY = 0.01;
/** At grazing incidence, and where the grid hardly carries the wave, the admittance is held within this factor. */
const ADMITTANCE_RANGE = 50;
/** A share of a unit vector under this is the rounding of a right angle. */
const NO_COMPONENT = 1e-12;
/** A Bloch phase within this many radians of the source's own is taken for it. */
const SAME_PHASE = 1e-3;

const ONE = complex(1);
const timesI = (z: Complex, factor: number) => complex(-z.imag * factor, z.real * factor);
const snapped = (share: number) => (Math.abs(share) < NO_COMPONENT ? 0 : share);

type Solution = (component: FieldComponent, point: number) => Complex;

interface Line {
  /** E and H at the nodes from the first one on; each H is that of the cell behind its node. */
  readonly e: Complex[];
  readonly h: Complex[];
}

/** The wavenumber that the source asks for along an axis, or the one that the axis's walls allow. */
function allowed(axis: LatticeAxis, wanted: number): number {
  if (axis.invariant) return 0;
  const excess = wanted * axis.thickness - axis.blochPhase;
  const error = excess - 2 * Math.PI * Math.round(excess / (2 * Math.PI));
  return axis.periodic && Math.abs(error) < SAME_PHASE ? wanted - error / axis.thickness : wanted;
}

export class GridWave {
  readonly normal: Axis;
  readonly towards: 1 | -1;
  /** Radians per µm, and zero along the normal. */
  readonly wavevector: Triple<number>;
  /** The frequency, Hz, below which the wave is evanescent where it starts. */
  readonly cutoff: number;
  private readonly axis: LatticeAxis;
  private readonly solved = new Map<number, Solution>();
  private readonly columns: Triple<(point: number, frequency: number) => Complex>;
  private readonly opening: (point: number) => number;
  /** The wave vector as the grid's differences see it. */
  private readonly differenced: Triple<number>;
  /** For p and s: the direction of the tangential E, and its share of the wave. */
  private readonly modes: readonly { along: Triple<number>; share: number }[];

  /** The wave starts at node `first`, runs through `cells` cells of the column at `through`, and never comes back. */
  constructor(
    private readonly sim: Simulation,
    private readonly source: PlaneWave | TFSF,
    through: Triple<number>,
    private readonly origin: number,
    private readonly first: number,
    private readonly cells: number,
  ) {
    const lattice = latticeOf(sim);
    const { normal, towards, direction, polarisation } = waveFrame(source);
    [this.normal, this.towards, this.axis] = [normal, towards, lattice[normal]];
    this.columns = mapAxes((component) => permittivityColumn(sim, component, normal, through));
    this.opening = openingColumn(sim, normal, through);
    const freq0 = carrierOf(source.source_time);
    // The angle is that in the medium as given, from which a Bloch wall has its phase too.
    const [u, v] = planeAxes(normal);
    const given = add(this.columns[u](first, freq0), loweringColumn(sim, u, normal, through)(first, freq0));
    const k = (sqrt(given).real * 2 * Math.PI * freq0) / C_0;
    this.wavevector = mapAxes((a) => (a === normal ? 0 : allowed(lattice[a], k * snapped(direction[a]))));
    this.cutoff = (freq0 * Math.hypot(...this.wavevector)) / k || 0;
    this.differenced = mapAxes((a) => {
      if (this.wavevector[a] === 0) return 0;
      const [low, high] = lattice[a].interval("centres", lattice[a].locate("nodes", source.center[a]));
      return (2 * Math.sin((this.wavevector[a] * (high - low)) / 2)) / (high - low);
    });

    // At normal incidence any two directions will do, and the axes also suit a birefringent medium.
    const size = Math.hypot(...this.differenced);
    const [cos, sin] = size > 0 ? [this.differenced[u] / size, this.differenced[v] / size] : [1, 0];
    const s = snapped(polarisation[v] * cos - polarisation[u] * sin);
    const p = snapped(
      Math.sign(polarisation[u] * cos + polarisation[v] * sin) *
        Math.hypot(polarisation[u] * cos + polarisation[v] * sin, polarisation[normal]),
    );
    const inPlane = (a: number, b: number) => mapAxes((axis) => (axis === u ? a : axis === v ? b : 0));
    this.modes = [
      { along: inPlane(cos, sin), share: p },
      { along: inPlane(-sin, cos), share: s },
    ];
  }

  /** The phase of the wave across the layers, which is zero at the source's centre. */
  readonly phaseAt = (x: number, y: number, z: number): Complex => {
    const [{ center }, k] = [this.source, this.wavevector];
    return cis(k[0] * (x - center[0]) + k[1] * (y - center[1]) + k[2] * (z - center[2]));
  };

  /**
   * E in V/µm or H in A/µm, at a point number along the normal, of the wave that brings 1 W per µm² across the layers
   * and has zero phase at `origin`.
   */
  field(component: FieldComponent, point: number, frequency: number): Complex {
    if (!this.solved.has(frequency)) this.solved.set(frequency, this.solve(frequency));
    return this.solved.get(frequency)!(component, point);
  }

  private solve(wanted: number): Solution {
    const frequency = Math.max(wanted, LOWEST_FREQUENCY * carrierOf(this.source.source_time));
    const dt = timeStep(this.sim);
    const k0 = (2 * Math.sin(Math.PI * frequency * dt)) / (C_0 * dt);
    const lines = this.modes.map((mode, n) => (mode.share === 0 ? undefined : this.line(n, frequency, k0)));
    const { normal, towards, first, differenced: k } = this;
    const tangential = (kind: "e" | "h", axis: Axis, place: number) =>
      lines.reduce(
        (sum, line, n) =>
          line ? add(sum, scale(line[kind][place], this.modes[n].share * this.modes[n].along[axis])) : sum,
        complex(0),
      );
    const [p, q] = cyclicAfter(normal);
    return (component, point) => {
      const axis = AXIS_NAMES.indexOf(component[1] as "x") as Axis;
      const [node, behind] = [towards * (point - first), towards > 0 ? point + 1 - first : first - point];
      if (component[0] === "E" && axis !== normal) return tangential("e", axis, node);
      if (component[0] === "H" && axis !== normal) {
        return scale(tangential("h", axis === p ? q : p, behind), ((axis === q ? 1 : -1) * towards) / ETA_0);
      }
      // The normal components follow from the curls of the tangential ones.
      if (component[0] === "H") {
        return scale(
          sub(scale(tangential("e", q, node), k[p]), scale(tangential("e", p, node), k[q])),
          1 / (k0 * ETA_0),
        );
      }
      const curl = add(scale(tangential("h", p, behind), k[p]), scale(tangential("h", q, behind), k[q]));
      return div(scale(curl, -towards / k0), this.columns[normal](point, frequency));
    };
  }

  /** Marches from a wave that only leaves the last node back to the first, and scales what arrives there. */
  private line(mode: number, frequency: number, k0: number): Line {
    const { axis, towards, first, cells } = this;
    const node = (place: number) => first + towards * place;
    const width = (behind: number) =>
      Math.abs(axis.position("nodes", node(behind)) - axis.position("nodes", node(behind - 1)));
    const slant = (Math.hypot(...this.differenced) / k0) ** 2;
    const permittivity = (place: number) =>
      planeAxes(this.normal).reduce(
        (sum, a) => add(sum, scale(this.columns[a](node(place), frequency), this.modes[mode].along[a] ** 2)),
        complex(mode === 0 ? 0 : -slant),
      );
    const permeability = (behind: number) => {
      const centre = node(behind) - (towards > 0 ? 1 : 0);
      const open = complex(this.opening(centre) || 1);
      return mode === 1 ? open : sub(open, div(complex(slant), this.columns[this.normal](centre, frequency)));
    };

    const [e, h] = [new Array<Complex>(cells + 1), new Array<Complex>(cells + 2)];
    let atNode = uniformLine(permittivity(cells), permeability(cells + 1), k0 * width(cells + 1)).admittance;
    e[cells] = ONE;
    h[cells + 1] = add(atNode, timesI(permittivity(cells), (k0 * width(cells + 1)) / 2));
    for (let place = cells; ; place--) {
      const current = mul(permittivity(place), e[place]);
      atNode = sub(h[place + 1], timesI(current, (k0 * width(place + 1)) / 2));
      h[place] = sub(atNode, timesI(current, (k0 * width(place)) / 2));
      if (place === 0) break;
      e[place - 1] = sub(e[place], timesI(mul(permeability(place), h[place]), k0 * width(place)));
      // Behind an opaque layer the numbers would overflow.
      if (abs(e[place - 1]) > 1e100)
        for (const list of [e, h]) list.forEach((value, n) => (list[n] = scale(value, 1e-100)));
    }

    const start = uniformLine(permittivity(0), permeability(cells > 0 ? 0 : 1), k0 * width(1));
    const arriving = scale(add(e[0], div(atNode, start.admittance)), 0.5);
    const path = k0 * towards * (axis.position("nodes", first) - this.origin);
    const wanted = scale(
      mul(unitPower(start.admittance), cis(start.index.real * path)),
      Math.exp(-start.index.imag * path),
    );
    const factor = div(wanted, arriving);
    return { e: e.map((value) => mul(value, factor)), h: h.map((value) => mul(value, factor)) };
  }
}

/** The index of a uniform line with cells of `phase` = k0 Δ, and h / e on its nodes for the wave that goes forward. */
function uniformLine(
  permittivity: Complex,
  permeability: Complex,
  phase: number,
): { index: Complex; admittance: Complex } {
  const square = add(mul(permittivity, permeability), complex(0, 1e-30));
  const root = sqrt(square);
  // Whatever does not travel must decay.
  const index = root.imag < -root.real ? scale(root, -1) : root;
  const cos = sqrt(sub(ONE, scale(square, (phase / 2) ** 2)));
  return { index, admittance: mul(div(permittivity, index), cos.imag > cos.real ? conj(cos) : cos) };
}

/**
 * The E that carries 1 W per µm². Where nothing travels, the formula is continued analytically, which keeps the source
 * causal: what lies near the cutoff then comes after the pulse, and cannot be cut off at the start of the run.
 */
function unitPower(admittance: Complex): Complex {
  const size = abs(admittance);
  const held = Math.min(ADMITTANCE_RANGE ** 2, Math.max(1 / ADMITTANCE_RANGE, size));
  const carrying = admittance.real >= 0.7 * size ? complex(admittance.real) : admittance;
  return sqrt(div(complex((2 * ETA_0 * size) / held), carrying));
}
