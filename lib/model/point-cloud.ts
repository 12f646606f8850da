/** Scattered points, held as an array over (index, axis). */
import { mapAxes, type Triple } from "./axes.js";
import { type DataArray, rawValues } from "./data-array.js";

export function pointAt(points: DataArray, row: number): Triple<number> {
  const values = rawValues(points);
  return [values[3 * row], values[3 * row + 1], values[3 * row + 2]];
}

/** The smallest box that holds the points. */
export function boxAround(points: DataArray): { center: Triple<number>; size: Triple<number> } {
  const values = rawValues(points);
  const [min, max] = [[...pointAt(points, 0)], [...pointAt(points, 0)]];
  for (let n = 0; n < values.length; n++) {
    min[n % 3] = Math.min(min[n % 3], values[n]);
    max[n % 3] = Math.max(max[n % 3], values[n]);
  }
  return {
    center: Object.freeze(mapAxes((axis) => (min[axis] + max[axis]) / 2)),
    size: Object.freeze(mapAxes((axis) => max[axis] - min[axis])),
  };
}

/** Whether an array is a list of one point or more, each with three real, finite coordinates. */
export const isCloud = (points: DataArray): boolean =>
  points.shape[0] > 0 && points.shape[1] === 3 && !points.isComplex && rawValues(points).every(Number.isFinite);
