/** The permittivity that each component of E sees, painted as the engine paints it. */
import { type Axis, AXIS_NAMES, mapAxes, type Triple } from "../../model/axes.js";
import { type Block, within } from "../../model/blocks.js";
import type { DataArray } from "../../model/data-array.js";
import { PEC_PERMITTIVITY } from "../../model/dispersion.js";
import type { SceneSpec } from "../../model/geometry/scene-spec.js";
import { type LatticeAxis, latticeOf, type Stagger } from "../../model/grid/lattice.js";
import { mediumAt } from "../../model/grid/media.js";
import { type MonitorRegion, samplePositions } from "../../model/grid/monitor-grid.js";
import { bracket } from "../../model/grid/stencil.js";
import type {
  MediumData,
  MediumMonitor,
  PermittivityData,
  PermittivityMonitor,
  Simulation,
} from "../../model/types.js";
import { folded, permittivities } from "../../plan/media/permittivity.js";
import { paint, type Samples } from "../../plan/native/scene.js";
import { paintedMedia } from "../../plan/scene/scene.js";
import { gridFields } from "./fields.js";
import { arrayOf, type Readout, type SteplessObserver } from "./observer.js";

type SpectralRegion = MonitorRegion & { readonly freqs: readonly number[] };
type Tap = readonly [index: number, weight: number];

/** A position this near to a point, as a share of the spacing, is that point. */
const ROUNDING = 1e-6;

/** Only the plane of a flat monitor lies between two points. */
function tapsAt(axis: LatticeAxis, stagger: Stagger, at: number): Tap[] {
  if (axis.invariant) return [[0, 1]];
  const [below, share] = bracket(axis, stagger, at);
  const tap = (step: number, weight: number): Tap => [folded(axis, stagger, below + step), weight];
  return Math.min(share, 1 - share) < ROUNDING ? [tap(Math.round(share), 1)] : [tap(0, 1 - share), tap(1, share)];
}

/** Where some stepped points lie along one axis, and what each stands for. */
export function samplesAt(axis: LatticeAxis, stagger: Stagger, points: ArrayLike<number>): Samples {
  const [low, high] = [0, 1].map((end) => Float64Array.from(points, (n) => axis.ownInterval(stagger, n)[end]));
  const at = Float64Array.from(points, (n) => (axis.invariant ? (low[0] + high[0]) / 2 : axis.position(stagger, n)));
  return { at, low, high };
}

/** A point in PEC is shown as PEC, even where the engine steps the part of its edge that sticks out. */
export function staircased(sim: Simulation): SceneSpec {
  const { scene } = paintedMedia(sim);
  return { ...scene, averaging: { ...scene.averaging, conformal: false } };
}

/** The points to paint along one axis, and which of them make up each position. */
function sampling(
  axis: LatticeAxis,
  stagger: Stagger,
  positions: readonly number[],
): { samples: Samples; taps: Tap[][] } {
  const taps = positions.map((at) => tapsAt(axis, stagger, at));
  const points = [...new Set(taps.flat().map(([point]) => point))].sort((a, b) => a - b);
  const ranks = new Map(points.map((point, rank) => [point, rank]));
  const samples = samplesAt(axis, stagger, points);
  return { samples, taps: taps.map((list) => list.map(([n, weight]) => [ranks.get(n)!, weight])) };
}

/** Calls `visit` with each painted point that a position of the monitor draws on. Both count with z fastest. */
function eachTap(
  [x, y, z]: Triple<ReturnType<typeof sampling>>,
  visit: (position: number, point: number, weight: number) => void,
): void {
  const [rows, columns] = [y.samples.at.length, z.samples.at.length];
  let first = 0;
  for (const alongX of x.taps) {
    for (const alongY of y.taps) {
      for (const [i, a] of alongX) {
        for (const [j, b] of alongY) {
          z.taps.forEach((alongZ, n) => {
            for (const [k, c] of alongZ) visit(first + n, (i * rows + j) * columns + k, a * b * c);
          });
        }
      }
      first += z.taps.length;
    }
  }
}

type Positions = Triple<readonly number[]>;

/** `valuesAt` gives complex values, as [x][y][z][frequency]. */
function spectralArray(
  positions: Positions,
  f: readonly number[],
  valuesAt: (positions: Positions, freqs: readonly number[]) => Float32Array,
  readout?: Readout,
): DataArray {
  const [x, y, z] = positions;
  const read = (block: Block) =>
    valuesAt(
      mapAxes((axis) => within(positions[axis], block, axis)),
      within(f, block, 3),
    );
  return arrayOf({ type: "ScalarFieldDataArray", coords: { x, y, z, f }, complex: true }, read, readout);
}

function permittivitiesAt(sim: Simulation, component: Axis, positions: Positions, freqs: readonly number[]) {
  const { media } = paintedMedia(sim);
  const axes = mapAxes((k) => sampling(latticeOf(sim)[k], k === component ? "centres" : "nodes", positions[k]));
  const painting = paint(
    staircased(sim),
    component,
    mapAxes((k) => axes[k].samples),
  );
  const [[x, y, z], count] = [positions, freqs.length];
  const values = new Float32Array(2 * x.length * y.length * z.length * count);
  freqs.forEach((f, n) => {
    const eps = permittivities(painting, media, component, f);
    eachTap(axes, (position, point, weight) => {
      values[2 * (position * count + n)] += weight * eps[2 * painting.ids[point]];
      values[2 * (position * count + n) + 1] += weight * eps[2 * painting.ids[point] + 1];
    });
  });
  return values;
}

export function diagonalElement(
  sim: Simulation,
  monitor: SpectralRegion,
  component: Axis,
  readout?: Readout,
): DataArray {
  const positions = samplePositions(sim, monitor, `E${AXIS_NAMES[component]}`);
  return spectralArray(
    positions,
    monitor.freqs,
    (some, freqs) => permittivitiesAt(sim, component, some, freqs),
    readout,
  );
}

export function permittivityObserver(monitor: PermittivityMonitor, sim: Simulation): SteplessObserver {
  return {
    read(_, readout): PermittivityData {
      const [eps_xx, eps_yy, eps_zz] = mapAxes((component) => diagonalElement(sim, monitor, component, readout));
      return { type: "PermittivityData", monitor, ...gridFields(sim, monitor), eps_xx, eps_yy, eps_zz };
    },
  };
}

/** Only a perfect magnetic conductor is magnetic. Its μ is shown as a perfect electric conductor's ε is. */
function permeabilitiesAt(sim: Simulation, [x, y, z]: Positions, f: readonly number[]): Float32Array {
  const values = new Float32Array(2 * x.length * y.length * z.length * f.length);
  let next = 0;
  for (const a of x)
    for (const b of y)
      for (const c of z) {
        const medium = mediumAt(sim, [a, b, c]);
        for (let n = 0; n < f.length; n++, next += 2) values[next] = medium.type === "PMCMedium" ? PEC_PERMITTIVITY : 1;
      }
  return values;
}

export function mediumObserver(monitor: MediumMonitor, sim: Simulation): SteplessObserver {
  return {
    read(_, readout): MediumData {
      const [eps_xx, eps_yy, eps_zz] = mapAxes((component) => diagonalElement(sim, monitor, component, readout));
      const [mu_xx, mu_yy, mu_zz] = mapAxes((component) => {
        const positions = samplePositions(sim, monitor, `H${AXIS_NAMES[component]}`);
        return spectralArray(positions, monitor.freqs, (some, freqs) => permeabilitiesAt(sim, some, freqs), readout);
      });
      return { type: "MediumData", monitor, ...gridFields(sim, monitor), eps_xx, eps_yy, eps_zz, mu_xx, mu_yy, mu_zz };
    },
  };
}
