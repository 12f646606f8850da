/** Boxes inside row-major arrays, so that a large array can pass a block at a time. */
import { allocateLike, type Values } from "./data-array-types.js";

export interface Block {
  readonly offset: readonly number[];
  readonly count: readonly number[];
}

/** Gives the numbers of any block of an array, row-major. */
export type BlockReader<Numbers extends Values = Values> = (block: Block) => Numbers;

export const product = (lengths: readonly number[]): number => lengths.reduce((total, length) => total * length, 1);

export const wholeBlock = (shape: readonly number[]): Block => ({ offset: shape.map(() => 0), count: shape });

/** The part of a list that a block covers along one dimension. */
export const within = <Item>(list: readonly Item[], { offset, count }: Block, dimension: number): Item[] =>
  list.slice(offset[dimension], offset[dimension] + count[dimension]);

/** Visits the unbroken stretches of a block. Each element is `width` numbers. */
function eachStretch(
  shape: readonly number[],
  { offset, count }: Block,
  width: number,
  visit: (inArray: number, inBlock: number, length: number) => void,
): void {
  const last = Math.max(0, ...shape.map((length, dimension) => (count[dimension] < length ? dimension : 0)));
  const inner = width * product(shape.slice(last + 1));
  const length = count[last] * inner;
  let done = 0;
  const descend = (dimension: number, outer: number) => {
    const first = outer * shape[dimension] + offset[dimension];
    if (dimension === last) visit(first * inner, length * done++, length);
    else for (let n = 0; n < count[dimension]; n++) descend(dimension + 1, first + n);
  };
  descend(0, 0);
}

/** A copy, unless the block is the whole array. */
export function blockOf<Numbers extends Values>(values: Numbers, shape: readonly number[], block: Block, width = 1) {
  const size = width * product(block.count);
  if (size === values.length) return values;
  const copy = allocateLike(values, size) as Numbers;
  eachStretch(shape, block, width, (from, to, length) => copy.set(values.subarray(from, from + length), to));
  return copy;
}

export function setBlock(values: Values, shape: readonly number[], block: Block, given: Values): void {
  eachStretch(shape, block, 1, (to, from, length) => values.set(given.subarray(from, from + length), to));
}
