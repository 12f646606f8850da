/** The samples of a field over time, from the engine's points to a monitor's positions. */
import type { Axis, Triple } from "../../model/axes.js";
import type { BlockReader } from "../../model/blocks.js";
import type { Engine } from "../native/engine.js";
import { type Matrix, product } from "./resample.js";

/** Plain data, so that a rank can take its own positions through the same arithmetic. */
export interface Film {
  readonly recorder: number;
  /** How many numbers make one value of the fields. */
  readonly parts: 1 | 2;
  /** The engine's value for one of the monitor's. */
  readonly unit: number;
  readonly matrices: Triple<Matrix>;
  /** Those of them that are applied, in turn. */
  readonly order: readonly Axis[];
}

/** The physical field, from values with one part or two. */
export function realParts<Values extends Float32Array | Float64Array>(values: Values, parts: 1 | 2): Values {
  return parts === 1 ? values : (values.subarray(0, values.length / 2).map((_, n) => values[2 * n]) as Values);
}

/** The samples of a recorder since the last call, as [time][point][part]. */
export function takeTrace(engine: Engine, recorder: number, unit: number): Float32Array {
  const values = engine.takeTrace(recorder);
  if (unit !== 1) for (let n = 0; n < values.length; n++) values[n] /= unit;
  return values;
}

/** The frames since the last call, as [time][position]. */
const develop = ({ recorder, parts, unit, matrices, order }: Film, engine: Engine): ArrayLike<number> =>
  realParts(product(matrices, order)(takeTrace(engine, recorder, unit), parts), parts);

/** Keeps one array of a time monitor, in the pieces in which it was collected. Each piece is [time][point]. */
export interface Reel {
  readonly points: number;
  /** Takes any new samples out of the engine, as a piece, and returns how many times they are of. */
  collect(engine: Engine): number;
  /** One piece, a slice at a time. */
  slices(piece: number): Iterable<Float32Array>;
  /** Adds a piece that was saved. `take` gives its next values. */
  restore(times: number, take: (count: number) => Float32Array): void;
  /** The pieces from one on, as [point][time]. Where other ranks keep them, it reads blocks of [x][y][z][time]. */
  since(piece: number): Float32Array | BlockReader<Float32Array>;
}

/** From [time][point] in pieces to [point][time]. */
export function transposed(pieces: readonly Float32Array[], points: number): Float32Array {
  const values = new Float32Array(pieces.reduce((sum, { length }) => sum + length, 0));
  const times = values.length / points;
  let start = 0;
  for (const piece of pieces) {
    const length = piece.length / points;
    for (let point = 0; point < points; point++) {
      for (let time = 0; time < length; time++) values[point * times + start + time] = piece[time * points + point];
    }
    start += length;
  }
  return values;
}

/** A reel in this process. `next` gives the new values, as [time][point]. */
export function reelOf(points: number, next: (engine: Engine) => ArrayLike<number>) {
  const pieces: Float32Array[] = [];
  return {
    points,
    pieces,
    collect(engine: Engine): number {
      const fresh = new Float32Array(next(engine));
      if (fresh.length > 0) pieces.push(fresh);
      return fresh.length && fresh.length / points;
    },
    slices: (piece: number) => [pieces[piece]],
    restore: (times: number, take: (count: number) => Float32Array) => void pieces.push(take(times * points)),
    since: (piece: number) => transposed(pieces.slice(piece), points),
  };
}

export const positionsOf = ({ matrices }: Film): number[] => matrices.map(({ rows }) => rows.length);

export function reelHere(film: Film) {
  const [x, y, z] = positionsOf(film);
  return reelOf(x * y * z, (engine) => develop(film, engine));
}
