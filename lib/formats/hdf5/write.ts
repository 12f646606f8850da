import { setImmediate as nextTurn } from "node:timers/promises";
import type { File } from "h5wasm";
import { STORAGE_TYPES, type StorageName, type Values } from "../../model/data-array-types.js";
import { type Coordinate, DataArray, stretchOf } from "../../model/data-array.js";
import { writeAtomically, writeError } from "../atomic-file.js";
import { stringifyValue } from "../json-text.js";
import { DTYPES } from "./element-types.js";
import { checked, type Hdf5, jsonDataset, VALUES_DATASET, withFile, withHeap } from "./library.js";
import { hyperslab, type Slice, SLICE_BYTES, slicesOf } from "./slices.js";

/** The longest piece of JSON in one dataset, in UTF-16 code units. */
const JSON_PIECE = 1 << 24;

/** Dimensions that count things. The Tidy3D client uses their coordinates as indices, so they must be integers. */
const COUNTING_DIMENSION = /index$|^orders_|^axis$/;

export interface WriteOptions {
  /** Called between slices; what it throws ends the write, and no file appears. */
  readonly checkpoint?: () => void;
  /** A temporary file to write a plain HDF5 file in. The caller then flushes it, and gives it its name. */
  readonly staging?: string;
  /** Flat datasets to write beside the value, each with its path. */
  readonly datasets?: readonly (readonly [path: readonly string[], values: Values])[];
}

interface Numbers {
  readonly read: (slice: Slice) => Values;
  readonly shape: readonly number[];
  readonly storage: StorageName;
  readonly isComplex: boolean;
}

const flat = (values: Values, storage: StorageName): Numbers => ({
  read: ({ start, length }) => values.subarray(start, start + length),
  shape: [values.length],
  storage,
  isComplex: false,
});

class Writer {
  private readonly groups = new Set<string>();

  constructor(
    private readonly hdf5: Hdf5,
    private readonly file: File,
    private readonly options: WriteOptions,
  ) {}

  async document(value: unknown): Promise<void> {
    const text = value === undefined ? "" : stringifyValue(value);
    for (let piece = 0, start = 0; start < text.length; piece++) {
      // A surrogate pair stays in one piece.
      const end = start + JSON_PIECE + ((text.codePointAt(start + JSON_PIECE - 1) ?? 0) > 0xffff ? 1 : 0);
      checked(() => this.file.create_dataset({ name: jsonDataset(piece), data: text.slice(start, end), dtype: "S" }));
      start = end;
    }
    for (const [path, array] of arraysIn(value, [])) await this.array(path, array);
    for (const [path, values] of this.options.datasets ?? []) {
      await this.numbers(`${this.group(path.slice(0, -1))}/${path.at(-1)}`, flat(values, values[Symbol.toStringTag]));
    }
    this.options.checkpoint?.();
  }

  /** Makes a group and those above it, and returns its name. */
  private group(path: readonly string[]): string {
    let group = "";
    for (const key of path) {
      group += `/${key}`;
      if (!this.groups.has(group)) checked(() => this.file.create_group(group.slice(1)));
      this.groups.add(group);
    }
    return group;
  }

  private async array(path: readonly string[], array: DataArray): Promise<void> {
    const group = this.group(path);
    const { shape, storage, isComplex } = array;
    await this.numbers(`${group}/${VALUES_DATASET}`, {
      read: (slice) => stretchOf(array, slice),
      shape,
      storage,
      isComplex,
    });
    for (const dim of array.dims) await this.coordinates(group, dim, array.coords[dim]);
  }

  private async coordinates(group: string, dim: string, coords: readonly Coordinate[]): Promise<void> {
    const name = `${group}/${dim}`;
    if (typeof coords[0] === "string") {
      checked(() => this.file.create_dataset({ name: name.slice(1), data: [...coords] as string[], dtype: "S" }));
      return;
    }
    const storage =
      COUNTING_DIMENSION.test(dim) && coords.every(Number.isSafeInteger) ? "BigInt64Array" : "Float64Array";
    const values = Float64Array.from(coords as readonly number[]);
    await this.numbers(name, flat(values, storage));
  }

  /** h5wasm creates a dataset only with all its values, so a large one starts empty, in chunks, and is then grown. */
  private async numbers(name: string, numbers: Numbers): Promise<void> {
    const { Module, dtype_to_metadata } = this.hdf5;
    const part = DTYPES[numbers.storage];
    const type = dtype_to_metadata(numbers.isComplex ? ["r", "i"].map((key): [string, string] => [key, part]) : part);
    const shape = numbers.shape.map(BigInt);
    const create = (address: bigint, layout: object) => {
      const plain = { shape, maxshape: shape, chunks: null, compression: 0, compression_opts: [], track_order: false };
      Module.create_dataset(this.file.file_id, name, address, { ...type, ...plain, ...layout });
    };
    const slices = [...slicesOf(numbers.shape, SLICE_BYTES / type.size)];
    if (slices.length <= 1) return this.send(numbers, slices[0], (address) => create(address, {}));

    const empty = { shape: [0n, ...shape.slice(1)], chunks: slices[0].count.map(BigInt) };
    await this.send(numbers, undefined, (address) => create(address, empty));
    checked(() => Module.resize_dataset(this.file.file_id, name, shape));
    for (const slice of slices) {
      await this.send(numbers, slice, (address) => {
        Module.set_dataset_data(this.file.file_id, name, ...hyperslab(slice), address);
      });
    }
  }

  /** Puts a slice, if there is one, on the heap for `write`, then lets the event loop turn. */
  private async send(numbers: Numbers, slice: Slice | undefined, write: (address: bigint) => void) {
    this.options.checkpoint?.();
    const bytes = slice ? bytesOf(numbers.read(slice), numbers.storage) : new Uint8Array();
    withHeap(this.hdf5, bytes.length, (address) => {
      this.hdf5.Module.HEAPU8.set(bytes, address);
      write(BigInt(address));
    });
    await nextTurn();
  }
}

function bytesOf(values: Values, storage: StorageName): Uint8Array {
  let stored: ArrayBufferView = values;
  if (storage === "BigInt64Array") stored = BigInt64Array.from(values, BigInt);
  else if (storage === "BigUint64Array") stored = BigUint64Array.from(values, BigInt);
  else if (storage !== values[Symbol.toStringTag]) stored = new STORAGE_TYPES[storage](values);
  return new Uint8Array(stored.buffer, stored.byteOffset, stored.byteLength);
}

function* arraysIn(node: unknown, path: readonly string[]): Generator<[readonly string[], DataArray]> {
  if (node instanceof DataArray) {
    if (node.type === "DataArray" || path.length === 0) throw new Error("a data array needs a class and a parent");
    yield [path, node];
  } else if (typeof node === "object" && node !== null) {
    for (const [key, item] of Object.entries(node)) {
      if (typeof item === "object" && key !== "attrs") yield* arraysIn(item, [...path, key]);
    }
  }
}

/** Saves a model value and its data arrays in Tidy3D's HDF5 layout. The file appears whole or not at all. */
export async function writeHdf5(path: string, value: unknown, options: WriteOptions = {}): Promise<void> {
  const fill = (temporary: string) =>
    withFile(temporary, "w", (file, hdf5) => new Writer(hdf5, file, options).document(value));
  if (options.staging === undefined) await writeAtomically(path, fill);
  else await fill(options.staging).catch((error: unknown) => Promise.reject(writeError(path, error)));
}
