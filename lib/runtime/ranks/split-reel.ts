/** A film whose frames stay on the ranks that take them. */
import { slicesOf } from "../../formats/hdf5/slices.js";
import type { Axis } from "../../model/axes.js";
import { type Block, type BlockReader, product } from "../../model/blocks.js";
import { type Film, positionsOf, type Reel } from "../../plan/monitors/film.js";
import { type Places, shareOf, spanOf } from "../../plan/split/places.js";
import { replaced, rowsWithin } from "../../plan/split/slabs.js";
import { gather, hasAny, type Holder, narrowed, ranksOf } from "./split-engine.js";
import type { Team } from "./team.js";

const SLICE_VALUES = 1 << 20;

export class SplitReel implements Reel {
  readonly points: number;
  private readonly shape: readonly number[];
  private axis: Axis = 0;
  /** Every rank that takes samples, though it may keep no position. */
  private holders: Holder[] = [];
  /** Of each piece. */
  private readonly times: number[] = [];

  constructor(
    private readonly team: Team,
    readonly film: Film,
  ) {
    this.shape = positionsOf(film);
    this.points = product(this.shape);
  }

  /** Gives each rank the positions that read only the points that it samples, and returns their films. */
  placeOn(axis: Axis, sampledByRank: readonly Places[]): Film[][] {
    const { matrices, order } = this.film;
    [this.axis, this.holders] = [axis, []];
    return sampledByRank.map((sampled, rank) => {
      if (sampled.length === 0) return [];
      const { places, rows } = rowsWithin(matrices[axis].rows, sampled);
      this.holders.push({ rank, places });
      const own = replaced(matrices, axis, { columns: sampled.length, rows });
      return [{ ...this.film, matrices: own, order: order.includes(axis) ? order : [axis, ...order] }];
    });
  }

  collect(): number {
    const times = Math.max(...this.team.ask(ranksOf(this.holders), "collect", () => [this.film.recorder]));
    if (times > 0) this.times.push(times);
    return times;
  }

  *slices(piece: number): Iterable<Float32Array> {
    for (const slice of slicesOf([this.times[piece], ...this.shape], SLICE_VALUES)) {
      const { holders, span } = this.holdersOf(slice, 1 + this.axis);
      yield gather(this.team, holders, span, "readFrames", ({ block }) => [this.film.recorder, piece, block]);
    }
  }

  restore(times: number, take: (count: number) => Float32Array): void {
    const piece = this.times.push(times) - 1;
    for (const slice of slicesOf([times, ...this.shape], SLICE_VALUES)) {
      const { holders, span } = this.holdersOf(slice, 1 + this.axis);
      const values = take(slice.length);
      this.team.ask(ranksOf(holders), "writeFrames", (_, n) => {
        return [this.film.recorder, piece, times, holders[n].block, shareOf(values, span, holders[n].places)];
      });
    }
  }

  since(piece: number): BlockReader<Float32Array> {
    return (wanted) => {
      const { holders, span } = this.holdersOf(wanted, this.axis);
      return gather(this.team, holders, span, "readHistory", ({ block }) => [this.film.recorder, piece, block]);
    };
  }

  /** The ranks that keep a part of a block, each with that part in its own numbers. */
  private holdersOf({ offset, count }: Block, dimension: number) {
    const range = { first: offset[dimension], end: offset[dimension] + count[dimension] };
    const holders = this.holders
      .map((holder) => narrowed(holder, range))
      .filter(hasAny)
      .map(({ own, ...holder }) => {
        const block = { offset: offset.with(dimension, own.first), count: count.with(dimension, own.end - own.first) };
        return { ...holder, block };
      });
    return { holders, span: spanOf(count, dimension) };
  }
}
