import type { Coordinate, Values } from "./data-array-types.js";
import { misuse } from "./diagnostics.js";

/** Coordinates this close, relative to the largest on their axis, differ by rounding alone. */
const ROUNDING = 1e-12;

/** A point between two samples: (1 - weight) of the one at `low` plus `weight` of the one at `high`. */
export interface Blend {
  readonly low: number;
  readonly high: number;
  readonly weight: number;
}

function listed(coords: readonly Coordinate[]): string {
  if (coords.length === 0) return "it is empty";
  if (coords.length <= 6) return `it has ${coords.join(", ")}`;
  return `it has ${coords.length} values, from ${coords[0]} to ${coords[coords.length - 1]}`;
}

/** Finds positions along one dimension, whose coordinates may come in any order. */
export class Lookup {
  /** The positions of the numeric coordinates, by increasing coordinate. */
  readonly #order: number[];
  readonly #sorted: number[];
  readonly #slack: number;

  constructor(
    private readonly dim: string,
    private readonly coords: readonly Coordinate[],
  ) {
    this.#order = [...coords.keys()].filter((index) => typeof coords[index] === "number");
    this.#order.sort((a, b) => Number(coords[a]) - Number(coords[b]));
    this.#sorted = this.#order.map((index) => Number(coords[index]));
    this.#slack = ROUNDING * this.#sorted.filter(Number.isFinite).reduce((top, c) => Math.max(top, Math.abs(c)), 0);
  }

  /** The rank of the first coordinate that is not below `value`, or of the last one. */
  #rankFrom(value: number): number {
    let [low, high] = [0, this.#sorted.length - 1];
    while (low < high) {
      const middle = (low + high) >> 1;
      if (this.#sorted[middle] < value) low = middle + 1;
      else high = middle;
    }
    return low;
  }

  #closest(value: Coordinate): number | undefined {
    if (typeof value !== "number" || Number.isNaN(value) || this.#sorted.length === 0) return undefined;
    const rank = this.#rankFrom(value);
    const below = rank > 0 && value - this.#sorted[rank - 1] <= this.#sorted[rank] - value;
    return this.#order[below ? rank - 1 : rank];
  }

  #match(value: Coordinate): number | undefined {
    const index = typeof value === "string" ? this.coords.indexOf(value) : this.#closest(value);
    if (index === undefined || index < 0) return undefined;
    const found = this.coords[index];
    return found === value || Math.abs(Number(found) - Number(value)) <= this.#slack ? index : undefined;
  }

  exact(value: Coordinate): number {
    const index = this.#match(value);
    if (index !== undefined) return index;
    const remedy = this.#closest(value) === undefined ? "" : ' Pass { method: "nearest" }, or interpolate.';
    throw misuse(`${this.dim} has no coordinate ${value}: ${listed(this.coords)}.${remedy}`);
  }

  nearest(value: Coordinate): number {
    return this.#closest(value) ?? this.exact(value);
  }

  /** A dimension with one sample is constant, as a monitor's is along its normal. */
  blend(value: number): Blend {
    if (this.#closest(value) === undefined) {
      throw misuse(`Cannot interpolate ${this.dim} at ${value}: both must be numeric, and ${listed(this.coords)}.`);
    }
    const index = this.#sorted.length === 1 ? this.#order[0] : this.#match(value);
    if (index !== undefined) return { low: index, high: index, weight: 0 };
    const rank = this.#rankFrom(value);
    if (rank === 0 || value > this.#sorted[rank]) {
      const range = `${this.#sorted[0]} to ${this.#sorted[this.#sorted.length - 1]}`;
      throw misuse(`${this.dim} = ${value} is outside the data, which span ${range}.`);
    }
    const weight = (value - this.#sorted[rank - 1]) / (this.#sorted[rank] - this.#sorted[rank - 1]);
    return { low: this.#order[rank - 1], high: this.#order[rank], weight };
  }
}

/** A position along a dimension of `length` samples; a negative one counts from the end. */
export function resolveIndex(dim: string, length: number, index: number): number {
  if (Number.isInteger(index) && index >= -length && index < length) return index < 0 ? index + length : index;
  throw misuse(`Index ${index} is not a position along ${dim}, which has ${length} values.`);
}

/**
 * Fills `target` from `source`, both row-major and alike but for one dimension. That dimension has `length` samples in
 * the source and one per blend in the target; `inner` numbers lie between neighbours along it.
 */
export function resample(source: Values, target: Values, length: number, inner: number, blends: readonly Blend[]) {
  for (let start = 0, out = 0; out < target.length; start += length * inner) {
    for (const { low, high, weight } of blends) {
      const [a, b] = [start + low * inner, start + high * inner];
      if (weight === 0) for (let i = 0; i < inner; i++) target[out++] = source[a + i];
      else for (let i = 0; i < inner; i++) target[out++] = (1 - weight) * source[a + i] + weight * source[b + i];
    }
  }
}
