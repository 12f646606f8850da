/** Sheets of current that launch a given field into one side of a grid plane, and nothing into the other. */
import { type LatticeAxis, latticeOf, type Stagger } from "../../grid/lattice.js";
import { overlaps } from "../../grid/stencil.js";
import { type Axis, AXIS_NAMES, cyclicAfter, type FieldComponent, mapAxes, type Triple } from "../../model/axes.js";
import { type Complex, conj, mul, scale } from "../../model/complex.js";
import type { Simulation } from "../../model/types.js";
import type { Profile } from "./drive.js";

/** A point of the whole grid as part of a source: where it lies, and the stepped point that takes its current. */
export interface Spot {
  readonly index: number;
  readonly at: number;
  /** Times the source's value there, the density to add to the stepped point. */
  readonly weight: Complex;
}

/** The spot that carries `length` µm of a source at one point; none where a wall keeps the field at zero. */
export function spotAt(axis: LatticeAxis, stagger: Stagger, point: number, length: number): Spot[] {
  const image = axis.image(stagger, point);
  if (!image) return [];
  const [low, high] = axis.ownInterval(stagger, image.index);
  const at = axis.invariant ? (low + high) / 2 : axis.position(stagger, point);
  return [
    {
      index: image.index,
      at,
      weight: scale(conj(image.factor), length / (axis.invariant ? axis.thickness : high - low)),
    },
  ];
}

/** The spots of a source between two positions. Only its stepped part counts; symmetry makes the rest. */
export function spanSpots(axis: LatticeAxis, stagger: Stagger, min: number, max: number): Spot[] {
  const lengths = overlaps(axis, stagger, Math.max(min, axis.edges[0]), max);
  return [...lengths].flatMap(([point, length]) => spotAt(axis, stagger, point, length));
}

/** The stepped points that some spots drive, and a way to sample any function of position onto them. */
export function sampler(spots: Triple<readonly Spot[]>) {
  const indices = mapAxes((axis) => Int32Array.from(new Set(spots[axis].map(({ index }) => index))).sort());
  const places = mapAxes((axis) => new Map(Array.from(indices[axis], (index, place) => [index, place])));
  const [nx, ny, nz] = indices.map(({ length }) => length);
  const profile = (valueAt: (x: number, y: number, z: number) => Complex): Profile => {
    const [real, imag] = [new Float64Array(nx * ny * nz), new Float64Array(nx * ny * nz)];
    for (const x of spots[0]) {
      for (const y of spots[1]) {
        const [row, weight] = [(places[0].get(x.index)! * ny + places[1].get(y.index)!) * nz, mul(x.weight, y.weight)];
        for (const z of spots[2]) {
          const [point, value] = [row + places[2].get(z.index)!, mul(mul(weight, z.weight), valueAt(x.at, y.at, z.at))];
          real[point] += value.real;
          imag[point] += value.imag;
        }
      }
    }
    return { real, imag };
  };
  return { indices, profile };
}

/** The current in `driven` is the incident `field` at `at` along the normal, times the weights of `spots`. */
export interface Sheet {
  readonly driven: FieldComponent;
  readonly field: FieldComponent;
  /** The number and position of the field's point along the normal: the node for E, the centre behind it for H. */
  readonly point: number;
  readonly at: number;
  /** Along the normal. Across it, `driven` and `field` share their points. */
  readonly spots: readonly Spot[];
}

/**
 * The four sheets, J = n × H and M = −n × E, for the side of a plane of nodes that `towards` points to. The node itself
 * holds the launched field. They are exactly one-way for a field that obeys the grid's difference equations.
 */
export function sheetsAt(sim: Simulation, normal: Axis, node: number, towards: 1 | -1): Sheet[] {
  const axis = latticeOf(sim)[normal];
  const behind = towards > 0 ? node - 1 : node;
  return cyclicAfter(normal).flatMap((along, which, tangents): Sheet[] => {
    const [e, h] = [`E${AXIS_NAMES[along]}`, `H${AXIS_NAMES[tangents[1 - which]]}`] as const;
    const sign = which === 0 ? -towards : towards;
    return [
      {
        driven: e,
        field: h,
        point: behind,
        at: axis.position("centres", behind),
        spots: spotAt(axis, "nodes", node, sign),
      },
      {
        driven: h,
        field: e,
        point: node,
        at: axis.position("nodes", node),
        spots: spotAt(axis, "centres", behind, sign),
      },
    ];
  });
}
