import { type Block, type BlockReader, wholeBlock } from "./blocks.js";
import { type Complex, complex } from "./complex.js";
import { type Blend, Lookup, resample, resolveIndex } from "./data-array-lookup.js";
import {
  allocateLike,
  type Coordinate,
  type Coordinates,
  DATA_ARRAY_DIMS,
  type DataArrayType,
  isDataArrayType,
  STORAGE_TYPES,
  type StorageName,
  storageNameOf,
  type Values,
} from "./data-array-types.js";
import { misuse } from "./diagnostics.js";

export { DATA_ARRAY_DIMS, isDataArrayType };
export type { Coordinate, Coordinates, DataArrayType, Values };

export interface DataArrayInit {
  /** The class name, which fixes the dimensions. A plain "DataArray" takes them from the keys of `coords`. */
  readonly type: DataArrayType | "DataArray";
  readonly coords: Readonly<Record<string, ArrayLike<Coordinate>>>;
  /** Row-major. Complex values are interleaved: real part, imaginary part. */
  readonly values: ArrayLike<number> | BigInt64Array | BigUint64Array;
  readonly complex?: boolean;
  /** The element type in files, where it is not that of `values`. */
  readonly storage?: StorageName;
}

/** Per dimension, one choice (which drops the dimension) or a list of them (which keeps it). */
export type Selection<Choice> = Readonly<Record<string, Choice | readonly Choice[]>>;

type Description = Omit<DataArrayInit, "values"> & Partial<Pick<DataArrayInit, "values">>;

let construct: (init: Description, values: Values | BlockReader) => DataArray;
let sourceOf: (array: DataArray) => Values | BlockReader;
let peek: (array: DataArray) => Values;

/**
 * An immutable array of real or complex numbers, with named dimensions and a coordinate for each position.
 *
 * @example
 * const profile = Ex.select({ f: 2e14 }).interpolate({ y: 0, z: 0 }).abs();
 * console.log(profile.coords.x, profile.values());
 */
export class DataArray {
  /** "DataArray" once a selection has dropped a dimension. */
  readonly type: DataArrayInit["type"];
  readonly dims: readonly string[];
  readonly shape: readonly number[];
  readonly coords: Coordinates;
  readonly isComplex: boolean;
  /** The element type in files. */
  readonly storage: StorageName;
  #source: Values | BlockReader;

  static {
    construct = (init, values) => new DataArray(init, values);
    sourceOf = (array) => array.#source;
    peek = (array) => array.#values;
  }

  private constructor(init: Description, values: Values | BlockReader) {
    this.type = init.type;
    this.dims = dimsOf(init);
    this.coords = Object.freeze(Object.fromEntries(this.dims.map((dim) => [dim, coordinatesOf(dim, init)])));
    this.shape = Object.freeze(this.dims.map((dim) => this.coords[dim].length));
    this.isComplex = init.complex ?? false;
    this.storage = init.storage ?? storageNameOf(init.values) ?? "Float64Array";
    this.#source = values;
    if (typeof values !== "function" && values.length !== this.size * this.#width) {
      const kind = `${this.isComplex ? "complex " : ""}${this.type} of shape (${this.shape.join(", ")})`;
      throw misuse(`A ${kind} needs ${this.size * this.#width} numbers, but ${values.length} were given.`);
    }
    Object.freeze(this);
  }

  /** Copies the coordinates and the values. A typed array keeps its element type; a plain list becomes doubles. */
  static from(init: DataArrayInit): DataArray {
    if (!isHeldAsGiven(init.values)) return new DataArray(init, toDoubles(init.values));
    const values = allocateLike(init.values, init.values.length);
    values.set(init.values);
    return new DataArray(init, values);
  }

  /** The number of elements; a complex value counts once. */
  get size(): number {
    return this.shape.reduce((product, length) => product * length, 1);
  }

  get #values(): Values {
    if (typeof this.#source === "function") this.#source = this.#source(wholeBlock(this.shape));
    return this.#source;
  }

  get #width(): number {
    return this.isComplex ? 2 : 1;
  }

  /** A copy of all the numbers, row-major, with the parts of complex values interleaved. */
  values(): Values {
    return this.#values.slice();
  }

  /** All the elements as a flat, row-major list. */
  toArray(): number[] | Complex[] {
    if (!this.isComplex) return Array.from(this.#values);
    return Array.from({ length: this.size }, (_, index) => this.#element(index) as Complex);
  }

  /** The element at one position per dimension. A negative position counts from the end. */
  at(...indices: number[]): number | Complex {
    if (indices.length !== this.dims.length) {
      throw misuse(`Give one index for each of (${this.dims.join(", ")}), not ${indices.length}.`);
    }
    const position = (axis: number) => resolveIndex(this.dims[axis], this.shape[axis], indices[axis]);
    return this.#element(this.shape.reduce((flat, length, axis) => flat * length + position(axis), 0));
  }

  /** The only element, as left by a selection. */
  item(): number | Complex {
    if (this.size === 1) return this.#element(0);
    const open = this.dims.filter((dim) => this.coords[dim].length !== 1);
    throw misuse(`item() needs one element, but there are ${this.size}. Select along ${open.join(", ")} first.`);
  }

  /** Picks by coordinate, which must match to rounding unless `method` is "nearest". */
  select(selection: Selection<Coordinate>, { method = "exact" }: { method?: "exact" | "nearest" } = {}): DataArray {
    if (method !== "exact" && method !== "nearest") throw misuse('The method must be "exact" or "nearest".');
    return this.#each(selection, (array, dim, wanted) => {
      const lookup = new Lookup(dim, array.coords[dim]);
      return array.#take(
        dim,
        wanted.map((value) => lookup[method](value)),
      );
    });
  }

  /** Picks by position. A negative one counts from the end. */
  selectIndex(selection: Selection<number>): DataArray {
    return this.#each(selection, (array, dim, wanted) => {
      const indices = wanted.map((index) => resolveIndex(dim, array.coords[dim].length, index));
      return array.#take(dim, indices);
    });
  }

  /** Interpolates linearly, and never extrapolates. A dimension with one sample is taken as constant. */
  interpolate(selection: Selection<number>): DataArray {
    return this.#each(selection, (array, dim, wanted) => {
      const lookup = new Lookup(dim, array.coords[dim]);
      const blends = wanted.map((value) => lookup.blend(value));
      return array.#resample(dim, wanted, blends, "Float64Array");
    });
  }

  real(): DataArray {
    return this.#map((real) => real);
  }

  imag(): DataArray {
    return this.#map((_, imag) => imag);
  }

  abs(): DataArray {
    return this.#map(Math.hypot);
  }

  /** The phase in radians, from -π to π. */
  angle(): DataArray {
    return this.#map((real, imag) => Math.atan2(imag, real));
  }

  #element(index: number): number | Complex {
    return this.isComplex ? complex(this.#values[2 * index], this.#values[2 * index + 1]) : this.#values[index];
  }

  #map(part: (real: number, imag: number) => number): DataArray {
    const [source, values] = [this.#values, new Float64Array(this.size)];
    for (let i = 0; i < values.length; i++) {
      values[i] = this.isComplex ? part(source[2 * i], source[2 * i + 1]) : part(source[i], 0);
    }
    return adoptArray({ type: this.type, coords: this.coords, values });
  }

  #each<Choice extends Coordinate>(
    selection: Selection<Choice>,
    along: (array: DataArray, dim: string, wanted: readonly Choice[]) => DataArray,
  ): DataArray {
    return Object.entries(selection).reduce<DataArray>((array, [dim, choice]) => {
      if (!array.dims.includes(dim)) {
        throw misuse(`There is no dimension "${dim}": the array has (${this.dims.join(", ")}).`);
      }
      const isList = typeof choice === "object" && choice !== null;
      return isList ? along(array, dim, Array.from(choice)) : along(array, dim, [choice]).#drop(dim);
    }, this);
  }

  #take(dim: string, indices: readonly number[]): DataArray {
    const labels = indices.map((index) => this.coords[dim][index]);
    const blends = indices.map((index) => ({ low: index, high: index, weight: 0 }));
    return this.#resample(dim, labels, blends, this.storage);
  }

  #resample(dim: string, labels: readonly Coordinate[], blends: readonly Blend[], storage: StorageName): DataArray {
    const axis = this.dims.indexOf(dim);
    const inner = this.shape.slice(axis + 1).reduce((product, length) => product * length, this.#width);
    const count = this.shape.slice(0, axis).reduce((product, length) => product * length, blends.length * inner);
    const values = storage === this.storage ? allocateLike(this.#values, count) : new Float64Array(count);
    resample(this.#values, values, this.shape[axis], inner, blends);
    const coords = { ...this.coords, [dim]: labels };
    return adoptArray({ type: this.type, coords, values, complex: this.isComplex, storage });
  }

  #drop(dim: string): DataArray {
    const coords = Object.fromEntries(Object.entries(this.coords).filter(([name]) => name !== dim));
    return adoptArray({ ...partsOf(this), type: "DataArray", coords });
  }
}

function dimsOf({ type, coords }: Description): readonly string[] {
  const given = Object.keys(coords ?? {});
  if (type === "DataArray") return Object.freeze(given);
  if (!isDataArrayType(type)) throw misuse(`"${String(type)}" is not a class of data array.`);
  const dims: readonly string[] = DATA_ARRAY_DIMS[type];
  if (given.length === dims.length && dims.every((dim) => given.includes(dim))) return dims;
  throw misuse(`A ${type} needs the coordinates (${dims.join(", ")}), but (${given.join(", ")}) were given.`);
}

function coordinatesOf(dim: string, init: Description): readonly Coordinate[] {
  const given = init.coords[dim];
  const coords = typeof given === "object" && typeof given?.length === "number" ? Array.from(given) : undefined;
  if (coords?.every((c) => typeof c === "number") || coords?.every((c) => typeof c === "string")) {
    return Object.freeze(coords);
  }
  throw misuse(`The coordinates of ${dim} must be a list of numbers or a list of strings.`);
}

function isHeldAsGiven(values: DataArrayInit["values"]): values is Values {
  return storageNameOf(values)?.startsWith("Big") === false;
}

function toDoubles(values: ArrayLike<number | bigint>): Float64Array {
  if (typeof values?.length !== "number") throw misuse("The values must be a flat list of numbers.");
  const doubles = new STORAGE_TYPES.Float64Array(values.length);
  for (let i = 0; i < doubles.length; i++) {
    const value = values[i];
    doubles[i] = typeof value === "bigint" || typeof value === "number" ? Number(value) : NaN;
    if (typeof value === "bigint" ? !Number.isSafeInteger(doubles[i]) : typeof value !== "number") {
      throw misuse(`Value ${i} is not a number that a double can hold. Give a flat list, with complex parts in turn.`);
    }
  }
  return doubles;
}

/** Like `DataArray.from`, but takes over a typed array without copying it. The caller must not write to it again. */
export function adoptArray(init: DataArrayInit): DataArray {
  return construct(init, isHeldAsGiven(init.values) ? init.values : toDoubles(init.values));
}

/** An array whose numbers lie elsewhere. A file's writer reads them a block at a time, and any other use reads them all. */
export function deferredArray(init: Omit<DataArrayInit, "values"> & { storage: StorageName }, read: BlockReader) {
  return construct(init, read);
}

/** The numbers of a block that is one stretch of the array, from element `start` on. They are for reading only. */
export function stretchOf(
  array: DataArray,
  block: Block & { readonly start: number; readonly length: number },
): Values {
  const [source, width] = [sourceOf(array), array.isComplex ? 2 : 1];
  if (typeof source === "function") return source(block);
  return source.subarray(block.start * width, (block.start + block.length) * width);
}

/** The array's own numbers, for reading only. */
export function rawValues(array: DataArray): Values {
  return peek(array);
}

/** What `adoptArray` needs to make the same array. The values are not copied. */
export function partsOf(array: DataArray): DataArrayInit & { readonly values: Values } {
  const { type, coords, isComplex, storage } = array;
  return { type, coords, values: peek(array), complex: isComplex, storage };
}
