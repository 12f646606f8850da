import { type Block, product } from "../../model/blocks.js";

/** Arrays pass through the WebAssembly heap, which never shrinks and ends at 2 GiB, in slices of at most this size. */
export const SLICE_BYTES = 1 << 22;

/** A box in an array that is also one unbroken stretch of its row-major elements. */
export interface Slice extends Block {
  /** The row-major position of the first element, and the number of elements. */
  readonly start: number;
  readonly length: number;
}

/** Covers an array, in order, with slices of nearly equal size and at most `limit` elements. The first is the largest. */
export function* slicesOf(shape: readonly number[], limit: number): Generator<Slice> {
  if (product(shape) === 0) return;
  const axis = shape.findIndex((_, index) => product(shape.slice(index + 1)) <= limit);
  const inner = shape.slice(axis + 1);
  const rowLength = product(inner);
  const rows = Math.ceil(shape[axis] / Math.ceil(shape[axis] / Math.floor(limit / rowLength)));
  for (let start = 0; start < product(shape);) {
    const offset = shape.map((length, index) => Math.floor(start / product(shape.slice(index + 1))) % length);
    const taken = Math.min(rows, shape[axis] - offset[axis]);
    yield { offset, count: [...Array<number>(axis).fill(1), taken, ...inner], start, length: taken * rowLength };
    start += taken * rowLength;
  }
}

/** A slice as h5wasm takes it: counts, offsets and strides. With `spans`, it is a slice of that part of an array. */
export function hyperslab(
  { count, offset }: Slice,
  spans?: readonly { start: number; stride: number }[],
): [bigint[], bigint[], bigint[]] {
  const strides = count.map((_, axis) => spans?.[axis].stride ?? 1);
  const offsets = offset.map((index, axis) => (spans?.[axis].start ?? 0) + index * strides[axis]);
  return [count.map(BigInt), offsets.map(BigInt), strides.map(BigInt)];
}
