import { product } from "../../model/blocks.js";
import { totalmem } from "node:os";
import { resolve } from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Dataset, File } from "h5wasm";
import {
  DATA_ARRAY_DIMS,
  type DataArrayType,
  isDataArrayType,
  STORAGE_TYPES,
  type Values,
} from "../../model/data-array-types.js";
import { adoptArray, type Coordinate, type DataArray } from "../../model/data-array.js";
import { error, inputError, invalidInput, LeapwaveError, type Path, tooLarge } from "../../model/diagnostics.js";
import { isList } from "../../model/plain.js";
import { type Block, indicesOf, type ReadableArray } from "../../results/source.js";
import { parseJson } from "../json-text.js";
import { elementTypeOf, TYPE_CLASS } from "./element-types.js";
import { checked, type Hdf5, jsonDataset, VALUES_DATASET, withFile, withHeap } from "./library.js";
import { hyperslab, SLICE_BYTES, slicesOf } from "./slices.js";

/** Coordinates become plain lists, which cost more per element than values do. */
const MAX_COORDINATES = 50_000_000;

function damaged(path: Path, failure: unknown): LeapwaveError {
  if (failure instanceof LeapwaveError && failure.diagnostics.length > 0) return failure;
  const subject = path.length > 0 ? "This data array" : "The HDF5 file";
  const message = `${subject} cannot be read: ${String((failure as Error)?.message ?? failure).replace(/\.$/, "")}.`;
  const remedy = "Check that the file is a whole Tidy3D file; copy or save it again.";
  return invalidInput("damaged_file", path, message, remedy);
}

/** HDF5's own: deflate, shuffle, Fletcher-32, SZIP, N-bit and scale-offset. The others are plugins, which we lack. */
const LAST_BUILT_IN_FILTER = 6;

/** A plugin's filter may have been skipped for every chunk, so it is blamed only once reading has failed. */
function blameFilter(dataset: Dataset, path: Path, failure: unknown): unknown {
  const plugin = checked(() => dataset.filters).find(({ id }) => id > LAST_BUILT_IN_FILTER);
  if (!plugin) return failure;
  const name = plugin.name.split(/[;:]/)[0].slice(0, 60) || "without a name";
  const message = `This data array is stored under the HDF5 filter ${name} (${plugin.id}), which leapwave cannot read.`;
  const remedy = 'Save it with gzip or no compression, for example by "h5repack -f GZIP=4".';
  return inputError([error("unsupported", path, message, remedy)]);
}

function tooManySamples(path: Path, message: string): LeapwaveError {
  const remedy = "Store fewer samples, or use a machine with more memory.";
  return tooLarge(path, message, remedy);
}

export interface ReadOptions {
  /** Lowers the limit on what a file may unpack to. */
  readonly mostBytes?: number;
  /** Asks that the large fields of a result stay in the file. Each gets a stand-in, under which it is put here. */
  readonly inFile?: Map<DataArray, ReadableArray>;
}

/** Smaller arrays are read at once. */
const LEAST_LEFT_ELEMENTS = 100_000;

/** Data that cover one side of a mirror are needed whole, to be expanded. */
const canStay = (holder: Placeholder["holder"]) =>
  "grid_expanded" in holder && isList(holder.symmetry) && holder.symmetry.every((parity) => parity === 0);

class Reader {
  /** A small file can declare huge arrays, so their total is checked before each is allocated. */
  private bytes = 0;

  constructor(
    private readonly hdf5: Hdf5,
    private readonly file: File,
    private readonly location: string,
    private readonly options: ReadOptions,
  ) {}

  async document(): Promise<unknown> {
    const pieces: unknown[] = [];
    for (let piece; (piece = this.dataset([jsonDataset(pieces.length)]));) {
      const { type, shape } = piece.metadata;
      pieces.push(type === TYPE_CLASS.string && shape?.length === 0 ? checked(() => piece.value) : undefined);
    }
    if (pieces.length === 0 || pieces.includes(undefined)) throw new Error("it has no text named JSON_STRING");
    const tree = parseJson(pieces.join(""));
    for (const { holder, path, type } of [...placeholders(tree, [])]) {
      if (checked(() => this.file.get(path.join("/"))) === null) continue;
      holder[path[path.length - 1]] = await this.array(type, path, canStay(holder)).catch((error) => {
        throw damaged(path, error);
      });
    }
    return tree;
  }

  /** The numbers of each dataset down to `depth` levels below a group, flat, by its path from there. */
  async datasets(group: Path, depth: number): Promise<[Path, Values][]> {
    const found: [Path, Values][] = [];
    const entity = checked(() => (group.length === 0 ? this.file : this.file.get(group.join("/"))));
    for (const key of entity instanceof this.hdf5.Group ? checked(() => entity.keys()) : []) {
      const dataset = this.dataset([...group, key]);
      if (dataset) {
        const { values } = await this.numbers(dataset, [...group, key]);
        const isBig = values instanceof BigInt64Array || values instanceof BigUint64Array;
        found.push([[key], isBig ? Float64Array.from<bigint>(values, Number) : values]);
      } else if (depth > 1) {
        const below = await this.datasets([...group, key], depth - 1);
        for (const [path, values] of below) found.push([[key, ...path], values]);
      } else throw new Error(`/${[...group, key].join("/")} is not a dataset`);
    }
    return found;
  }

  private dataset(path: Path): Dataset | undefined {
    return checked(() => {
      const entity = this.file.get(path.join("/"));
      // The metadata are read on first use, and kept.
      return entity instanceof this.hdf5.Dataset && entity.metadata ? entity : undefined;
    });
  }

  private async array(type: DataArrayType, path: Path, mayStay: boolean) {
    const dims = DATA_ARRAY_DIMS[type];
    const dataset = this.dataset([...path, VALUES_DATASET]);
    const shape = dataset?.shape;
    if (!dataset || shape?.length !== dims.length) throw new Error(`it has no values over (${dims.join(", ")})`);
    if (Math.max(...shape) > MAX_COORDINATES) {
      throw tooManySamples(path, `A dimension has ${Math.max(...shape)} samples; the limit is ${MAX_COORDINATES}.`);
    }
    const inFile = mayStay && product(shape) >= LEAST_LEFT_ELEMENTS ? this.options.inFile : undefined;
    const numbers = await this.numbers(dataset, path, inFile && dims.map(() => ({ start: 0, count: 1, stride: 1 })));
    const coords: Record<string, Coordinate[]> = {};
    for (const [axis, dim] of dims.entries()) coords[dim] = await this.coordinates(path, dim, shape[axis]);
    if (!inFile) return adoptArray({ type, coords, ...numbers });
    const standIn = adoptArray({
      type,
      coords: Object.fromEntries(dims.map((dim) => [dim, coords[dim].slice(0, 1)])),
      ...numbers,
    });
    const { location, options } = this;
    const read = (block: Block) =>
      visit(location, options, async (reader) => {
        const spans = dims.map((dim) => block[dim]);
        const chosen = dims.map((dim) => [dim, indicesOf(block[dim]).map((index) => coords[dim][index])]);
        const found = await reader.numbers(reader.dataset([...path, VALUES_DATASET])!, path, spans);
        return adoptArray({ type, coords: Object.fromEntries(chosen), ...found });
      });
    inFile.set(standIn, { dims, coords, isComplex: numbers.complex, read });
    return standIn;
  }

  /** A dimension that has no dataset is numbered from zero. */
  private async coordinates(path: Path, dim: string, length: number): Promise<Coordinate[]> {
    const dataset = this.dataset([...path, dim]);
    if (!dataset) return Array.from({ length }, (_, index) => index);
    if (dataset.shape?.length !== 1 || dataset.shape[0] !== length) {
      throw new Error(`it has ${length} values along ${dim}, but coordinates of shape (${dataset.shape?.join(", ")})`);
    }
    if (dataset.metadata.type === TYPE_CLASS.string) return checked(() => dataset.value as string[]);
    const { values, complex } = await this.numbers(dataset, path);
    if (complex) throw new Error(`the coordinates of ${dim} are complex`);
    return Array.from<number | bigint, number>(values, Number);
  }

  private async numbers(dataset: Dataset, path: Path, spans?: readonly Block[string][]) {
    const { size } = dataset.metadata;
    const shape = spans?.map(({ count }) => count) ?? dataset.metadata.shape;
    const element = elementTypeOf(dataset.metadata);
    if (!element || !shape) throw new Error(`${dataset.path} holds neither real nor complex numbers`);
    this.bytes += product(shape) * size;
    const { mostBytes = totalmem() } = this.options;
    if (this.bytes > mostBytes) {
      const [needed, limit] = [this.bytes, mostBytes].map((bytes) => (bytes / 1e9).toPrecision(3));
      throw tooManySamples(
        path,
        `The file's arrays need at least ${needed} GB of memory, and the limit is ${limit} GB.`,
      );
    }
    const values = new STORAGE_TYPES[element.storage](product(shape) * (element.complex ? 2 : 1));
    const { Module } = this.hdf5;
    for (const slice of slicesOf(shape, SLICE_BYTES / size)) {
      const target = Buffer.from(values.buffer, slice.start * size, slice.length * size);
      try {
        withHeap(this.hdf5, target.length, (address) => {
          Module.get_dataset_data(this.file.file_id, dataset.path, ...hyperslab(slice, spans), BigInt(address));
          target.set(Module.HEAPU8.subarray(address, address + target.length));
        });
      } catch (failure) {
        throw blameFilter(dataset, path, failure);
      }
      if (!element.littleEndian) swapBytes(target, values.BYTES_PER_ELEMENT);
      if (slice.length < product(shape)) await nextTurn();
    }
    return { values, complex: element.complex };
  }
}

function swapBytes(bytes: Buffer, width: number): void {
  if (width === 2) bytes.swap16();
  if (width === 4) bytes.swap32();
  if (width === 8) bytes.swap64();
}

interface Placeholder {
  readonly holder: Record<string | number, unknown>;
  readonly path: Path;
  readonly type: DataArrayType;
}

/** Every place where the JSON holds the class name of a data array. */
function* placeholders(node: unknown, path: Path): Generator<Placeholder> {
  if (typeof node !== "object" || node === null) return;
  for (const [key, item] of Array.isArray(node) ? node.entries() : Object.entries(node)) {
    if (key === "attrs" || key === "__proto__") continue;
    const holder = node as Placeholder["holder"];
    // Version 1.8 has one name for all arrays, and these two classes hold only one kind.
    const unnamed =
      item === "XR.DATAARRAY" && (holder.type === "FieldDataset" || holder.type === "PermittivityDataset");
    const type: unknown = unnamed ? "ScalarFieldDataArray" : item;
    if (isDataArrayType(type)) yield { holder, path: [...path, key], type };
    else if (typeof item === "object") yield* placeholders(item, [...path, key]);
  }
}

function visit<Result>(path: string, options: ReadOptions, use: (reader: Reader) => Promise<Result>): Promise<Result> {
  return withFile(path, "r", (file, hdf5) => use(new Reader(hdf5, file, resolve(path), options))).catch(
    (error: unknown) => {
      throw damaged([], error);
    },
  );
}

/**
 * The JSON tree of a Tidy3D HDF5 file, unvalidated, with its data arrays in place. Where the file lacks an array's
 * data, the class name stays.
 */
export const readHdf5 = (path: string, options: ReadOptions = {}): Promise<unknown> =>
  visit(path, options, (reader) => reader.document());

/** The plain datasets down to `depth` levels below a group, by their paths from it. A group that is absent has none. */
export const readDatasets = (path: string, group: Path, depth: number, mostBytes?: number): Promise<[Path, Values][]> =>
  visit(path, { mostBytes }, (reader) => reader.datasets(group, depth));
