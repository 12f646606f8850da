/** Which stepped points each monitor reads, and with what weights. The cost estimate and the solver both start here. */
import {
  AXES,
  type Axis,
  AXIS_NAMES,
  type FieldComponent,
  mapAxes,
  pairsAcross,
  type Triple,
} from "../../model/axes.js";
import { faceOf } from "../../model/checks/planes.js";
import { add, type Complex, complex, conj } from "../../model/complex.js";
import { type Bounds, boxBounds } from "../../model/geometry/bounds.js";
import { latticeOf, staggerOf } from "../../model/grid/lattice.js";
import { type MonitorRegion, samplePositions } from "../../model/grid/monitor-grid.js";
import { type Crossing, crossings, interpolation, productLengths, type Stencil } from "../../model/grid/stencil.js";
import type { FluxMonitor, FluxTimeMonitor, Simulation } from "../../model/types.js";

/** Times are in units of the engine's work: the update of one plain vector of cells. */
export interface MonitorCost {
  /** Held while stepping and reading out, besides the result. */
  readonly workingBytes: number;
  readonly resultBytes: number;
  /** The part of the result that takes the place of working memory. */
  readonly reusedBytes?: number;
  /** The part of the working memory that lies on the ranks which hold its points. The first rank has the rest. */
  readonly sharedBytes?: number;
  /** Whether a split run writes the result a block at a time, so that no rank holds it. */
  readonly streamed?: true;
  /** Shared between threads. */
  readonly parallelWork: number;
  readonly serialWork: number;
}

/** One field component on a product of rising lists of stepped points. */
export interface Probe {
  readonly component: FieldComponent;
  readonly indices: Triple<Int32Array>;
  /** Asks a transform for one weighted sum of the planes across an axis, in place of each of them. */
  readonly blend?: { readonly axis: Axis; readonly weights: Stencil };
}

export const pointsOf = ({ indices }: Pick<Probe, "indices">): number =>
  indices[0].length * indices[1].length * indices[2].length;

/** A list is never empty, so that a field that the walls keep at zero needs no case of its own. */
export function listOf(indices: Iterable<number>): Int32Array {
  const list = Int32Array.from(new Set(indices)).sort();
  return list.length > 0 ? list : new Int32Array(1);
}

/** The stepped points that some stencils read. */
export const indicesOf = (stencils: Triple<readonly Stencil[]>): Triple<Int32Array> =>
  mapAxes((axis) => listOf(stencils[axis].flatMap((stencil) => [...stencil.keys()])));

/** A component at a product of positions; `stencils` has one entry per position. */
export interface FieldProbe extends Probe {
  readonly positions: Triple<readonly number[]>;
  readonly stencils: Triple<readonly Stencil[]>;
}

export function probeAt(sim: Simulation, component: FieldComponent, positions: Triple<readonly number[]>): FieldProbe {
  const stencils = mapAxes((axis) =>
    positions[axis].map((at) => interpolation(latticeOf(sim)[axis], staggerOf(component, axis), at)),
  );
  return { component, indices: indicesOf(stencils), positions, stencils };
}

export function fieldProbes(sim: Simulation, monitor: MonitorRegion & { fields: readonly FieldComponent[] }) {
  return [...new Set(monitor.fields)].map((field) => probeAt(sim, field, samplePositions(sim, monitor, field)));
}

/** Sums are kept compactly from this many frequencies, and this many values. native/engine/sums.h says how. */
const COMPACT = { frequencies: 32, values: 2 ** 16 };
/** Interpolating every sample is worth its time where it leaves at most this share of an axis's points. */
const WORTH_REDUCING = 0.96;

/** For a probe whose sums are compact, whether each axis is taken to its positions before they are summed. */
export function reducedAxes(probe: FieldProbe, frequencies: number): Triple<boolean> | undefined {
  if (frequencies < COMPACT.frequencies || frequencies * pointsOf(probe) < COMPACT.values) return undefined;
  return mapAxes((axis) => probe.positions[axis].length <= WORTH_REDUCING * probe.indices[axis].length);
}

/** A rectangle across `normal`, which counts flux towards `sign`. */
export interface Face extends Bounds {
  readonly normal: Axis;
  readonly sign: 1 | -1;
}

type Surfaces = Pick<FluxMonitor | FluxTimeMonitor, "center" | "size" | "normal_dir" | "exclude_surfaces">;

/** A plane, or the outward faces of a box that are neither excluded nor outside the domain. */
export function facesOf(sim: Simulation, monitor: Surfaces): Face[] {
  const { min, max } = boxBounds(monitor);
  const flat = monitor.size.indexOf(0);
  if (flat >= 0) return [{ normal: flat as Axis, sign: monitor.normal_dir === "-" ? -1 : 1, min, max }];
  return AXES.flatMap((normal) =>
    (["-", "+"] as const).flatMap((side): Face[] => {
      const at = (side === "+" ? max : min)[normal];
      const outside = Math.abs(at - sim.center[normal]) > (sim.size[normal] / 2) * (1 + 1e-9);
      if (outside || monitor.exclude_surfaces?.includes(`${AXIS_NAMES[normal]}${side}`)) return [];
      return [{ normal, sign: side === "+" ? 1 : -1, ...faceOf({ min, max }, normal, side === "+" ? "max" : "min") }];
    }),
  );
}

/** One of the two products of tangential E and H in the flux through a face. Across the face, both share their points. */
export interface FluxProbe {
  readonly electric: Probe;
  readonly magnetic: Probe;
  readonly normal: Axis;
  readonly sign: number;
  readonly crossings: readonly Crossing[];
  /** µm per listed point along the two axes of the face, and a single 1 along its normal. */
  readonly lengths: Triple<Float64Array>;
}

export function fluxProbes(sim: Simulation, monitor: Surfaces): FluxProbe[] {
  const lattice = latticeOf(sim);
  return facesOf(sim, monitor).flatMap(({ normal, sign, min, max }) => {
    const links = crossings(lattice[normal], min[normal]);
    const [nodes, centres] = [links.map(({ node }) => node), links.map(({ centre }) => centre)];
    return pairsAcross(normal).map(({ electric, magnetic, sign: order }): FluxProbe => {
      const across = mapAxes((axis) =>
        axis === normal
          ? new Map([[0, 1]])
          : productLengths(lattice[axis], staggerOf(electric, axis), min[axis], max[axis]),
      );
      const lists = mapAxes((axis) => listOf(across[axis].keys()));
      const probe = (component: FieldComponent, planes: number[]): Probe => ({
        component,
        indices: mapAxes((axis) => (axis === normal ? listOf(planes) : lists[axis])),
      });
      return {
        electric: probe(electric, nodes),
        magnetic: probe(magnetic, centres),
        normal,
        sign: order * sign,
        crossings: links,
        lengths: mapAxes((axis) => Float64Array.from(lists[axis], (index) => across[axis].get(index) ?? 0)),
      };
    });
  });
}

/** Blending every sample is worth its time from this many frequencies, and this many values. */
const BLENDED = { frequencies: 16, values: 2 ** 16 };

/**
 * On a plane of nodes or of centres, all crossings share their E or their H. The planes of the other field can then be
 * blended before the transform, which leaves one crossing and two thirds of the sums.
 */
export function blendedFlux(probe: FluxProbe, frequencies: number): FluxProbe {
  const { electric, magnetic, normal, crossings: links } = probe;
  const [nodes, centres] = [electric.indices[normal], magnetic.indices[normal]];
  const [side, wide] = nodes.length === 1 ? (["magnetic", magnetic] as const) : (["electric", electric] as const);
  if ((nodes.length === 1) === (centres.length === 1)) return probe;
  if (frequencies < BLENDED.frequencies || frequencies * pointsOf(wide) < BLENDED.values) return probe;
  const weights = new Map<number, Complex>();
  for (const { node, centre, weight } of links) {
    const [plane, share] = side === "electric" ? [node, weight] : [centre, conj(weight)];
    weights.set(plane, add(weights.get(plane) ?? complex(0), share));
  }
  return {
    ...probe,
    [side]: { ...wide, blend: { axis: normal, weights } },
    crossings: [{ node: nodes[0], centre: centres[0], weight: complex(1) }],
  };
}
