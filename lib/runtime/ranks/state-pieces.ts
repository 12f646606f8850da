/** A piece of the cells' state, as native/engine/state.h describes it, from the shares of the ranks and back. */
import type { Axis, Triple } from "../../model/axes.js";
import { eachRun, joined, type Places, type Span, spanOf } from "../../plan/split/places.js";

const PIECE_SIDE = 16;

/** Where each cell's values start, after the fingerprint, and where the last one's end. */
function startsOf(sizes: Uint32Array): Float64Array {
  const starts = new Float64Array(sizes.length + 1).fill(1);
  for (let cell = 0; cell < sizes.length; cell++) starts[cell + 1] = starts[cell] + sizes[cell];
  return starts;
}

/** Of how many values each cell has. */
export function fingerprint(sizes: Uint32Array): number {
  let hash = 2166136261;
  for (let cell = 0, start = 1; cell <= sizes.length; start += sizes[cell++]) hash = Math.imul(hash ^ start, 16777619);
  return hash >>> 8;
}

/** The cells that a piece has along the axis that is cut, and how that axis runs through them all. */
export function cellsOfPiece(piece: number, cells: Triple<number>, axis: Axis): { along: number[]; span: Span } {
  const across = Math.ceil(cells[1] / PIECE_SIDE);
  const corner = [Math.floor(piece / across) * PIECE_SIDE, (piece % across) * PIECE_SIDE, 0];
  const shape = cells.map((count, a) => (a === 2 ? count : Math.min(PIECE_SIDE, count - corner[a])));
  return { along: Array.from({ length: shape[axis] }, (_, n) => corner[axis] + n), span: spanOf(shape, axis) };
}

interface Sized {
  readonly places: Places;
  /** Of each cell that the rank holds. */
  readonly sizes: Uint32Array;
}

const allSizes = (span: Span, shares: readonly Sized[]) =>
  joined(
    span,
    shares.map(({ places, sizes }) => ({ places, values: sizes })),
  );

export function joinedState(span: Span, shares: readonly (Sized & { readonly values: Float32Array })[]): Float32Array {
  const sizes = allSizes(span, shares);
  const starts = startsOf(sizes);
  const whole = new Float32Array(starts[sizes.length]);
  whole[0] = fingerprint(sizes);
  for (const { places, values } of shares) {
    let done = 0;
    eachRun(sizes.length, span, places, (first, end) =>
      whole.set(values.subarray(done, (done += starts[end] - starts[first])), starts[first]),
    );
  }
  return whole;
}

/** Throws if the values come from cells that remember other things. */
export function sharedState(whole: Float32Array, span: Span, shares: readonly Sized[]): Float32Array[] {
  const sizes = allSizes(span, shares);
  const starts = startsOf(sizes);
  if (whole.length !== starts[sizes.length] || whole[0] !== fingerprint(sizes))
    throw new Error("the cells keep other state");
  return shares.map((share) => {
    const values = new Float32Array(share.sizes.reduce((sum, size) => sum + size, 0));
    let done = 0;
    eachRun(sizes.length, span, share.places, (first, end) => {
      values.set(whole.subarray(starts[first], starts[end]), done);
      done += starts[end] - starts[first];
    });
    return values;
  });
}
