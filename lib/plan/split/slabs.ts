/** From the spec of a whole grid to that of each rank's slab. */
import { type Axis, mapAxes, type Triple } from "../../model/axes.js";
import { product } from "../../model/blocks.js";
import { transformLoad } from "../monitors/cost.js";
import { pointsOf } from "../monitors/probes.js";
import { cutBetween, type Profile, profileOf, type Share } from "../native/cuts.js";
import type { CurrentSpec, EngineSpec, Patch, RecorderSpec, StencilRows } from "../native/engine.js";
import { addLoad, type Places, placesOf, shareOf, spanOf } from "./places.js";

/** What a rank has of one recorder, along the axis that is cut. */
export interface Holding {
  /** Of the points in the patch's list. */
  readonly sampled: Places;
  /** Of the sums: the same, or else of the positions of the reduction. */
  readonly kept: Places;
}

export const patchSizes = ({ indices }: Patch): Triple<number> => mapAxes((axis) => indices[axis].length);

const reductionOf = (recorder: RecorderSpec): Triple<StencilRows> | undefined =>
  "reduction" in recorder ? recorder.reduction : undefined;

export function keptSizes(recorder: RecorderSpec): Triple<number> {
  const reduction = reductionOf(recorder);
  return reduction ? mapAxes((axis) => reduction[axis].length) : patchSizes(recorder.patch);
}

/** How many numbers make one of a recorder's sums, as they are kept. */
export const keptWidth = (recorder: RecorderSpec, { complexFields }: EngineSpec): number =>
  complexFields && !reductionOf(recorder) ? 4 : 2;

/** The rows of a stencil that read only some points, with their columns numbered among those. */
export function rowsWithin(rows: StencilRows, points: Places): { places: Places; rows: StencilRows } {
  const columns = new Map(points.map((point, column) => [point, column]));
  const places = placesOf(rows, (row) => row.every(({ column }) => columns.has(column)));
  const renumbered = (place: number) => rows[place].map((term) => ({ ...term, column: columns.get(term.column)! }));
  return { places, rows: places.map(renumbered) };
}

export const replaced = <Item>(triple: Triple<Item>, axis: Axis, item: Item): Triple<Item> =>
  mapAxes((each) => (each === axis ? item : triple[each]));

function loadOf(recorder: RecorderSpec, spec: EngineSpec) {
  const recorded = (spec.complexFields ? 2 : 1) * pointsOf(recorder.patch);
  if ("clock" in recorder) {
    // A film is kept whole, and most have about as many positions as points.
    const { stride, count } = recorder.clock;
    const { bytes, work } = transformLoad(recorded, count > 1 ? 1 / stride : 0, 0, count);
    return { bytes: bytes + (recorder.filmed ? 4 * recorded * count : 0), work };
  }
  const { clock, angles } = spec.transforms[recorder.transform];
  const sumBytes = recorder.packed && recorder.reduction ? 12 : 8 * keptWidth(recorder, spec);
  return transformLoad(recorded, 1 / clock.stride, sumBytes * angles.length * product(keptSizes(recorder)));
}

function withRecorders(profile: Profile, spec: EngineSpec): Profile {
  const loaded = { ...profile, work: profile.work.slice(), bytes: profile.bytes.slice() };
  for (const recorder of spec.recorders)
    addLoad(loaded, recorder.patch.indices[profile.order[1]], loadOf(recorder, spec));
  return loaded;
}

export class Slabs {
  readonly axis: Axis;
  /** Empty if the grid is too thin to be cut. */
  readonly shares: readonly Share[];

  private constructor(
    readonly profile: Profile,
    private readonly team: Parameters<typeof cutBetween>[1],
  ) {
    this.axis = profile.order[1];
    this.shares = cutBetween(profile, team);
  }

  /** The first rank keeps the whole spec. */
  static of(spec: EngineSpec, ranks: number): Slabs {
    const firstRankBytes = spec.currents.reduce((sum, { weights }) => sum + weights.byteLength, 0);
    return new Slabs(withRecorders(profileOf(spec), spec), { ranks, threads: spec.threads, firstRankBytes });
  }

  /** For a grid with tensors that the sample missed. */
  withPhases(phases: number): Slabs {
    return new Slabs({ ...this.profile, phases }, this.team);
  }

  /** The places, in a list of cells along the axis that is cut, of those that a rank holds. */
  held(rank: number, cells: ArrayLike<number>): Places {
    const { held, diamonds } = this.shares[rank];
    return placesOf(cells, (cell) => (cell - held.first + diamonds.rows) % diamonds.rows < held.end - held.first);
  }

  holding(rank: number, recorder: RecorderSpec): Holding {
    const sampled = this.held(rank, recorder.patch.indices[this.axis]);
    const reduction = reductionOf(recorder);
    return { sampled, kept: reduction ? rowsWithin(reduction[this.axis], sampled).places : sampled };
  }

  /** Every current and recorder keeps its number, though it may have no point left. */
  specOf(rank: number, spec: EngineSpec): EngineSpec {
    const { diamonds, positions } = this.shares[rank];
    return {
      ...spec,
      currents: spec.currents.map((current) => this.currentOn(rank, current)),
      recorders: spec.recorders.map((recorder) => this.recorderOn(rank, recorder)),
      slab: { diamonds, positions, rank, ranks: this.shares.length, longestPass: this.profile.longestPass },
    };
  }

  patchOn(rank: number, patch: Patch): Patch {
    const cells = patch.indices[this.axis];
    const held = Int32Array.from(this.held(rank, cells), (place) => cells[place]);
    return { ...patch, indices: replaced(patch.indices, this.axis, held) };
  }

  private currentOn(rank: number, current: CurrentSpec): CurrentSpec {
    const places = this.held(rank, current.patch.indices[this.axis]);
    const span = spanOf([current.terms, ...patchSizes(current.patch)], 1 + this.axis);
    return {
      ...current,
      patch: this.patchOn(rank, current.patch),
      signals: places.length > 0 ? current.signals : new Float32Array(),
      weights: shareOf(current.weights, span, places),
    };
  }

  private recorderOn(rank: number, recorder: RecorderSpec): RecorderSpec {
    const patch = this.patchOn(rank, recorder.patch);
    const reduction = reductionOf(recorder);
    if (!reduction) return { ...recorder, patch };
    const { rows } = rowsWithin(reduction[this.axis], this.holding(rank, recorder).sampled);
    return { ...recorder, patch, reduction: replaced(reduction, this.axis, rows) };
  }
}
