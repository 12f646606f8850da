/** The modes of a plane over a list of frequencies. */
import { cached } from "../grid/cache.js";
import { AXIS_NAMES, type FieldComponent, mapAxes } from "../model/axes.js";
import { abs, complex, scale, sub } from "../model/complex.js";
import { C_0, ETA_0 } from "../model/constants.js";
import { invalidInput, LeapwaveError } from "../model/diagnostics.js";
import type { Direction, ModeSpec, Simulation } from "../model/types.js";
import { createModeSolver, type ModeSolver } from "../native/modes.js";
import { areDegenerate, Basis, type Mode } from "./basis.js";
import { guidanceTest, unguidedWarning } from "./guidance.js";
import { interpolatedSet } from "./interpolation.js";
import type { ModeSet } from "./mode-set.js";
import { type PlaneAxis, planeOf, type Region } from "./plane.js";
import { Guide } from "./problem.js";
import { rotatedSet } from "./rotation.js";
import { keptModes, passesFilter, sorted } from "./sorting.js";
import { isRotated, solvedFrequencies, trackingOf } from "../model/mode-spec.js";
import { matches, track } from "./tracking.js";
import { turnedScene, turnOf } from "../plan/mode-turn.js";

export interface PlaneOptions {
  /** Shared memory. A non-zero first element makes the call throw soon. */
  readonly stop?: Int32Array;
  /** How many modes, in place of `num_modes`. */
  readonly count?: number;
}

interface Solved extends Mode<Float32Array> {
  readonly group?: ReturnType<ModeSet["group"]>;
}

/** What `group_index_step: true` stands for. */
const GROUP_STEP = 0.005;

/** The ends, and then the middle of every gap, level by level. */
function halvingOrder(count: number): number[] {
  const order = count > 1 ? [0, count - 1] : [0];
  const gaps = [[0, count - 1]];
  for (const [low, high] of gaps) {
    if (high - low < 2) continue;
    const middle = (low + high) >> 1;
    order.push(middle);
    gaps.push([low, middle], [middle, high]);
  }
  return order;
}

class Sweep {
  readonly kinds = new Map<number, ReturnType<ModeSet["kind"]>>();
  /** Whether the last mode has a twin, without which it would be any mixture of the two. Unknown until the first solve. */
  #twinned?: boolean;

  constructor(
    private readonly guide: Guide,
    private readonly basis: Basis,
    private readonly solver: ModeSolver,
    private readonly count: number,
  ) {}

  at(frequency: number): Solved[] {
    const { group_index_step: asked, angle_theta } = this.guide.spec;
    const step = asked === true ? GROUP_STEP : asked;
    // Second differences of the index need more digits than a reused basis gives.
    const modes = this.#solve(frequency, !step);
    const sides = step
      ? [-step, step].map((by) => matches(this.basis, modes, this.#solve(frequency * (1 + by), false)))
      : [];
    return sorted(this.guide.plane, this.guide.spec, modes).map((mode) => {
      const solved = { index: mode.index, fields: Float32Array.from(mode.fields) };
      if (!step) return solved;
      const [below, above] = sides.map((side) => side[modes.indexOf(mode)].mode);
      const [low, middle, high] = [below, mode, above].map(({ index }) => index.real * Math.cos(angle_theta));
      const [slope, curvature] = [(high - low) / (2 * step), (high - 2 * middle + low) / step ** 2];
      // D = −(f / c²) (2 f n′ + f² n″), and 1 s/µm² is 1e18 ps/(nm km).
      const dispersion = (-1e18 * frequency * (2 * slope + curvature)) / C_0 ** 2;
      return { ...solved, group: { index: middle + slope, dispersion } };
    });
  }

  #solve(frequency: number, reuse: boolean): Mode[] {
    const { guide, count } = this;
    const { kind, ...problem } = guide.problemAt(frequency);
    this.kinds.set(frequency, kind);
    const found = this.solver
      .solve({ ...problem, count: this.#twinned === false ? count : count + 1, reuse })
      .map(({ index, fields }) => ({ index: complex(...index), fields }));
    if (found.length < count) throw tooFewModes(found.length, count);
    const spare = found.at(count);
    const twinned =
      spare !== undefined && found.some((mode) => mode !== spare && areDegenerate(mode.index, spare.index));
    this.#twinned ??= twinned;
    const kept = twinned ? found : found.slice(0, count);
    for (const { fields } of kept) guide.restore(fields);
    const modes = this.basis.settle(kept);
    const last = twinned ? modes.findLast(({ index }) => abs(sub(index, spare.index)) <= 2e-6 * abs(index)) : undefined;
    return modes.filter((mode) => mode !== last);
  }
}

function tooFewModes(found: number, count: number): LeapwaveError {
  const message = `A mode plane has so few free points that it holds ${found} modes, and ${count} are asked for.`;
  const remedy = "Lower num_modes, enlarge the plane, refine the grid, or move the plane out of the conductor.";
  return invalidInput("too_few_modes", [], message, remedy);
}

interface Search extends PlaneOptions {
  readonly count: number;
  readonly guideFor: (direction: Direction) => Guide;
  readonly freqs: readonly number[];
}

/** Towards "-", `rows` are the numbers of the modes that were kept towards "+". */
function modeSet(search: Search, direction: Direction = "+", rows?: readonly number[]): ModeSet {
  const { freqs, count, stop } = search;
  const guide = search.guideFor(direction);
  const { plane, spec } = guide;
  const basis = new Basis(plane);
  const rising = [...new Set(freqs)].sort((a, b) => a - b);
  const axisOf = ({ points, periodic, lattice }: PlaneAxis) => ({
    cells: points,
    periodic,
    blochPhase: periodic ? lattice.blochPhase : 0,
  });
  const solver = createModeSolver([axisOf(plane.axes[0]), axisOf(plane.axes[1])], stop);
  const sweep = new Sweep(guide, basis, solver, count);
  const solved: Solved[][] = new Array(rising.length);
  try {
    for (const n of halvingOrder(rising.length)) solved[n] = sweep.at(rising[n]);
  } finally {
    solver.dispose();
  }
  const tracking = trackingOf(spec);
  const base = { lowest: 0, central: freqs.length >> 1, highest: freqs.length - 1 }[tracking ?? "central"];
  track(basis, solved, rising.indexOf(freqs[base]), tracking !== null);
  const kept = rows ?? keptModes(plane, spec, solved);
  const isGuided = guidanceTest(guide);
  const unguided = rising.filter((frequency, n) => !solved[n].some((mode) => isGuided(mode, frequency)));
  const ranks = new Map(rising.map((frequency, n) => [frequency, n]));
  const modes = freqs.map((frequency) => kept.map((row) => solved[ranks.get(frequency)!][row]));
  const kinds = freqs.map((frequency) => sweep.kinds.get(frequency)!);
  const along = (axis: number): PlaneAxis | undefined => plane.axes[plane.frame.findIndex((each) => each === axis)];
  let opposite: ModeSet | undefined;
  return {
    normal: plane.frame[2],
    freqs,
    count: kept.length,
    indices: mapAxes((axis) =>
      Int32Array.from({ length: along(axis)?.points ?? 1 }, (_, n) => (along(axis)?.first ?? 0) + n),
    ),
    lengths: (axis, stagger) => along(axis)?.lengths(stagger) ?? Float64Array.of(1),
    index: (f, mode) => scale(modes[f][mode].index, Math.cos(spec.angle_theta)),
    field: (f, mode, component) => componentOf(guide, modes[f][mode], component),
    kind: (f) => kinds[f],
    group: (f, mode) => modes[f][mode].group,
    passes: (f, mode) => passesFilter(plane, spec, modes[f][mode]),
    opposite: () => (opposite ??= modeSet(search, direction === "+" ? "-" : "+", kept)),
    warnings: unguided.length > 0 ? [unguidedWarning(unguided)] : [],
  };
}

function componentOf({ plane: { frame, points } }: Guide, { fields }: Solved, component: FieldComponent): Float32Array {
  const local = frame.findIndex((axis) => AXIS_NAMES[axis] === component[1]);
  const start = 2 * points * (component[0] === "E" ? local : 3 + local);
  const values = fields.slice(start, start + 2 * points);
  // H is an axial vector, so it changes sign where (u, v, w) is left-handed.
  const factor = (frame[2] === 1 ? -1 : 1) / ETA_0;
  if (component[0] === "H") for (let n = 0; n < values.length; n++) values[n] *= factor;
  return values;
}

function solveAnew(
  sim: Simulation,
  region: Region,
  spec: ModeSpec,
  freqs: readonly number[],
  options: Omit<Search, "guideFor" | "freqs">,
): ModeSet {
  const plane = planeOf(sim, region);
  const turn = isRotated(spec) ? turnOf(region, spec) : undefined;
  const scene = turn ? turnedScene(sim, region, turn) : sim;
  const square = turn ? { ...spec, angle_theta: 0, angle_phi: 0 } : spec;
  const guideFor = (direction: Direction) => new Guide(scene, plane, square, direction);
  const solved = modeSet({ ...options, guideFor, freqs: solvedFrequencies(spec, freqs) });
  const all = solved.freqs === freqs ? solved : interpolatedSet(solved, freqs, spec.interp_spec!.method);
  return turn ? rotatedSet(all, plane, turn, spec.bend_radius) : all;
}

const solvedPlanes = cached<Simulation, Map<string, ModeSet>>(() => new Map());

/** Equal requests on one simulation share their answer. */
export function solvePlane(
  sim: Simulation,
  { center, size }: Region,
  spec: ModeSpec,
  freqs: readonly number[],
  { stop, count = spec.num_modes }: PlaneOptions = {},
): ModeSet {
  const key = JSON.stringify([center, size, { ...spec, attrs: null, num_modes: count }, freqs]);
  const known = solvedPlanes(sim);
  if (!known.has(key)) known.set(key, solveAnew(sim, { center, size }, spec, freqs, { stop, count }));
  return known.get(key)!;
}
