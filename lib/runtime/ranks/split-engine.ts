/** The slabs of all ranks, behind the face of one engine. Values are gathered and never summed, so their bits stay. */
import { mapAxes, type Triple } from "../../model/axes.js";
import type { Values } from "../../model/data-array-types.js";
import type { Engine, EngineSpec, Heat, Patch, Range, StencilRows } from "../../plan/native/engine.js";
import { joined, type Places, placesOf, shareOf, type Span, spanOf } from "../../plan/split/places.js";
import {
  type Holding,
  keptSizes,
  keptWidth,
  patchSizes,
  replaced,
  rowsWithin,
  type Slabs,
} from "../../plan/split/slabs.js";
import type { Part } from "./part.js";
import { cellsOfPiece, joinedState, sharedState } from "./state-pieces.js";
import type { Team } from "./team.js";

/** What one rank has of an array. */
export interface Holder {
  readonly rank: number;
  readonly places: Places;
}

type Giving<Numbers> = {
  [Method in keyof Part]: ReturnType<Part[Method]> extends Numbers ? Method : never;
}[keyof Part];

/** Asks each rank for its places of an array, and joins them. */
export function gather<Each extends Holder, Method extends Giving<Values>>(
  team: Team,
  holders: readonly Each[],
  span: Span,
  method: Method,
  wordsFor: (holder: Each) => Parameters<Part[Method]>,
): ReturnType<Part[Method]> {
  const shares = team.ask(ranksOf(holders), method, (_, n) => wordsFor(holders[n])) as Values[];
  const placed = holders.map(({ places }, n) => ({ places, values: shares[n] }));
  return joined(span, placed) as ReturnType<Part[Method]>;
}

export const ranksOf = (holders: readonly Holder[]): number[] => holders.map(({ rank }) => rank);

/** A holder's places in a range, counted from its start; and where they lie among all its own. */
export function narrowed({ rank, places }: Holder, { first, end }: Range): Holder & { readonly own: Range } {
  const own = placesOf(places, (place) => place >= first && place < end);
  return { rank, places: own.map((n) => places[n] - first), own: { first: own[0], end: own[0] + own.length } };
}

export const hasAny = ({ places }: Holder): boolean => places.length > 0;

function hottestOf(heats: readonly Heat[], order: ArrayLike<number>): Int32Array {
  const total = (part: (heat: Heat) => number) => heats.reduce((sum, heat) => sum + part(heat), 0);
  const overflowed = total((heat) => heat.overflowed);
  if (overflowed > 0) return Int32Array.from(mapAxes((a) => Math.round(total(({ sums }) => sums[a]) / overflowed)));
  // Of two that are as hot, one process takes that in the earlier plane, and then that in the earlier row.
  const isHotter = (heat: Heat, than: Heat) =>
    heat.size > than.size || (heat.size === than.size && heat.hottest[order[0]] < than.hottest[order[0]]);
  return heats.reduce((best, heat) => (isHotter(heat, best) ? heat : best)).hottest;
}

export class SplitEngine implements Engine {
  private readonly ranks: readonly number[];
  /** For each recorder and rank. */
  private readonly holdings: readonly (readonly Holding[])[];
  private readonly parts: 1 | 2;
  private retired = false;

  constructor(
    private readonly team: Team,
    readonly slabs: Slabs,
    private readonly spec: EngineSpec,
    private readonly description: ReturnType<Engine["describe"]>,
  ) {
    this.ranks = [...slabs.shares.keys()];
    this.holdings = spec.recorders.map((recorder) => this.ranks.map((rank) => slabs.holding(rank, recorder)));
    this.parts = spec.complexFields ? 2 : 1;
  }

  describe(): ReturnType<Engine["describe"]> {
    return this.description;
  }

  advance(steps: number): number {
    return this.team.ask(this.ranks, "advance", () => [steps]).at(-1)!;
  }

  spectrum(recorder: number, frequency: number): Float64Array {
    const span = this.spanOf(keptSizes(this.spec.recorders[recorder]), 2);
    return gather(this.team, this.holders(recorder, "kept"), span, "spectrum", () => [recorder, frequency]);
  }

  resample(recorder: number, stencils: Triple<StencilRows>, factors: Float64Array, to: Float32Array): void {
    if (to.length === 0) return;
    const { axis } = this.slabs;
    const holders = this.holders(recorder, "kept")
      .map(({ rank, places }) => ({ rank, ...rowsWithin(stencils[axis], places) }))
      .filter(hasAny);
    const span = this.spanOf(
      mapAxes((a) => stencils[a].length),
      factors.length,
    );
    to.set(
      gather(this.team, holders, span, "resample", ({ rows }) => [recorder, replaced(stencils, axis, rows), factors]),
    );
  }

  takeTrace(recorder: number): Float32Array {
    const span = this.spanOf(patchSizes(this.spec.recorders[recorder].patch), this.parts);
    return gather(this.team, this.holders(recorder, "sampled"), span, "takeTrace", () => [recorder]);
  }

  hottestCell(): Int32Array {
    return hottestOf(
      this.team.ask(this.ranks, "heat", () => []),
      this.slabs.profile.order,
    );
  }

  peek(patch: Patch): Float32Array {
    const holders = this.holdersOfCells(patch.indices[this.slabs.axis]);
    const span = this.spanOf(patchSizes(patch), 1);
    return gather(this.team, holders, span, "peek", ({ rank }) => [this.slabs.patchOn(rank, patch)]);
  }

  readState(piece: number): Float32Array {
    const { holders, span } = this.piece(piece);
    const shares = this.team.ask(ranksOf(holders), "readState", () => [piece]);
    return joinedState(
      span,
      shares.map((share, n) => ({ ...share, ...holders[n] })),
    );
  }

  writeState(piece: number, values: Float32Array): void {
    const { holders, span } = this.piece(piece);
    const sizes = this.team.ask(ranksOf(holders), "stateSizes", () => [piece]);
    const sized = holders.map((holder, n) => ({ ...holder, sizes: sizes[n] }));
    const shares = sharedState(values, span, sized);
    this.team.ask(ranksOf(holders), "writeState", (_, n) => [piece, shares[n]]);
  }

  readSums(recorder: number, frequency: number, planes?: Range): Float64Array {
    const { holders, span } = this.sumsIn(recorder, planes);
    return gather(this.team, holders, span, "readSums", ({ own }) => [recorder, frequency, own]);
  }

  writeSums(recorder: number, frequency: number, values: Float64Array, planes?: Range): void {
    const { holders, span } = this.sumsIn(recorder, planes);
    this.team.ask(ranksOf(holders), "writeSums", (_, n) => {
      return [recorder, frequency, shareOf(values, span, holders[n].places), holders[n].own];
    });
  }

  writeUnreduced(recorder: number, frequency: number, values: Float64Array): void {
    const [x, y, z] = patchSizes(this.spec.recorders[recorder].patch);
    if (values.length !== 2 * this.parts * x * y * z) throw new Error("the recorder has another number of points");
    const holders = this.holders(recorder, "sampled");
    const span = this.spanOf([x, y, z], 2 * this.parts);
    this.team.ask(ranksOf(holders), "writeUnreduced", (_, n) => {
      return [recorder, frequency, shareOf(values, span, holders[n].places)];
    });
  }

  resumeAt(step: number): void {
    this.team.ask(this.ranks, "resumeAt", () => [step]);
  }

  retire(): void {
    this.team.ask(this.ranks, "retire", () => []);
    this.retired = true;
  }

  /** Arrays that are yet to be written read what a retired engine keeps, so that stays until the next is built. */
  dispose(): void {
    if (!this.retired) this.team.ask(this.ranks, "dispose", () => []);
  }

  private spanOf(sizes: Triple<number>, width: number): Span {
    return spanOf([...sizes, width], this.slabs.axis);
  }

  private holders(recorder: number, of: keyof Holding): Holder[] {
    return this.holdings[recorder].map((holding, rank) => ({ rank, places: holding[of] })).filter(hasAny);
  }

  private holdersOfCells(cells: ArrayLike<number>): Holder[] {
    return this.ranks.map((rank) => ({ rank, places: this.slabs.held(rank, cells) })).filter(hasAny);
  }

  private piece(piece: number) {
    const cells = mapAxes((axis) => this.spec.axes[axis].cells);
    const { along, span } = cellsOfPiece(piece, cells, this.slabs.axis);
    return { holders: this.holdersOfCells(along), span };
  }

  /** The holders of some planes across x, each with those planes in its own numbers. */
  private sumsIn(recorder: number, some?: Range) {
    const spec = this.spec.recorders[recorder];
    const sizes = keptSizes(spec);
    const planes = some ?? { first: 0, end: sizes[0] };
    const all = this.holders(recorder, "kept");
    const holders =
      this.slabs.axis === 0
        ? all.map((holder) => narrowed(holder, planes)).filter(hasAny)
        : all.map((holder) => ({ ...holder, own: planes }));
    const width = keptWidth(spec, this.spec);
    return { holders, span: this.spanOf(replaced(sizes, 0, planes.end - planes.first), width) };
  }
}
