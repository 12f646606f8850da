/** Arrays that ranks share out along one dimension. */
import { product } from "../../model/blocks.js";
import { allocateLike, type Values } from "../../model/data-array-types.js";
import type { Profile } from "../native/cuts.js";

/** Rising places along the dimension that is cut. */
export type Places = readonly number[];

export function placesOf<Item>(list: ArrayLike<Item>, wanted: (item: Item, place: number) => boolean): Places {
  const places: number[] = [];
  for (let place = 0; place < list.length; place++) if (wanted(list[place], place)) places.push(place);
  return places;
}

/** A row-major array as [any][length][inner], where the middle dimension is cut. */
export interface Span {
  readonly length: number;
  readonly inner: number;
}

export const spanOf = (shape: readonly number[], dimension: number): Span => ({
  length: shape[dimension],
  inner: product(shape.slice(dimension + 1)),
});

/** Visits, in order, the unbroken stretches that some places cover in an array of `size` elements. */
export function eachRun(size: number, span: Span, places: Places, visit: (first: number, end: number) => void): void {
  const firsts = places.filter((place, n) => places[n - 1] !== place - 1);
  const lasts = places.filter((place, n) => places[n + 1] !== place + 1);
  for (let start = 0; start < size; start += span.length * span.inner) {
    firsts.forEach((first, n) => visit(start + first * span.inner, start + (lasts[n] + 1) * span.inner));
  }
}

export function shareOf<Numbers extends Values>(whole: Numbers, span: Span, places: Places): Numbers {
  const share = allocateLike(whole, whole.length && (whole.length / span.length) * places.length) as Numbers;
  let done = 0;
  eachRun(whole.length, span, places, (first, end) => {
    share.set(whole.subarray(first, end), done);
    done += end - first;
  });
  return share;
}

/** The inverse of `shareOf`. Shares may overlap, where they agree, and at least one has a place. */
export function joined<Numbers extends Values>(
  span: Span,
  shares: readonly { readonly places: Places; readonly values: Numbers }[],
): Numbers {
  if (new Set(shares.flatMap(({ places }) => places)).size !== span.length)
    throw new Error("no rank holds all the points that one position reads");
  const some = shares.find(({ places }) => places.length > 0)!;
  if (some.places.length === span.length) return some.values;
  const whole = allocateLike(some.values, (some.values.length / some.places.length) * span.length) as Numbers;
  for (const { places, values } of shares) {
    let done = 0;
    eachRun(whole.length, span, places, (first, end) => whole.set(values.subarray(done, (done += end - first)), first));
  }
  return whole;
}

/** Spreads the bytes, and the work of one step, evenly over some cells of the axis that is cut. */
export function addLoad(profile: Profile, cells: ArrayLike<number>, load: { bytes: number; work: number }): void {
  for (let n = 0; n < cells.length; n++) {
    profile.bytes[cells[n]] += load.bytes / cells.length;
    profile.work[cells[n]] += load.work / cells.length;
  }
}
