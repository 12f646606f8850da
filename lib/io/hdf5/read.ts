import { totalmem } from "node:os";
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Dataset, File } from "h5wasm/node";
import { DATA_ARRAY_DIMS, type DataArrayType, isDataArrayType, STORAGE_TYPES } from "../../model/data-array-types.js";
import { adoptArray, type Coordinate } from "../../model/data-array.js";
import { LeapwaveError, type Path } from "../../model/diagnostics.js";
import { parseJson } from "../json-text.js";
import { elementTypeOf, TYPE_CLASS } from "./element-types.js";
import { type Hdf5, jsonDataset, VALUES_DATASET, withFile, withHeap } from "./library.js";
import { throwAnyFault } from "./file-system.js";
import { hyperslab, product, SLICE_BYTES, slicesOf } from "./slices.js";

/** Coordinates become plain lists, which cost more per element than values do. */
const MAX_COORDINATES = 50_000_000;

function damaged(path: Path, error: unknown): LeapwaveError {
  if (error instanceof LeapwaveError && error.diagnostics.length > 0) return error;
  const subject = path.length > 0 ? "This data array" : "The HDF5 file";
  const message = `${subject} cannot be read: ${String((error as Error)?.message ?? error).replace(/\.$/, "")}.`;
  const remedy = "Check that the file is a whole Tidy3D file; copy or save it again.";
  return LeapwaveError.of("invalid", [{ severity: "error", code: "damaged_file", path, message, remedy }]);
}

function tooLarge(path: Path, message: string): LeapwaveError {
  const remedy = "Store fewer samples, or use a machine with more memory.";
  return LeapwaveError.of("too_large", [{ severity: "error", code: "too_large", path, message, remedy }]);
}

class Reader {
  /** A small file can declare huge arrays, so their total is checked before each is allocated. */
  private bytes = 0;

  constructor(
    private readonly hdf5: Hdf5,
    private readonly file: File,
    private readonly mostBytes: number,
  ) {}

  async document(): Promise<unknown> {
    const pieces: unknown[] = [];
    for (let piece; (piece = this.dataset([jsonDataset(pieces.length)]));) {
      pieces.push(piece.metadata.type === TYPE_CLASS.string && piece.shape?.length === 0 ? piece.value : undefined);
    }
    if (pieces.length === 0 || pieces.includes(undefined)) throw new Error("it has no text named JSON_STRING");
    throwAnyFault();
    const tree = parseJson(pieces.join(""));
    for (const { holder, path, type } of [...placeholders(tree, [])]) {
      if (this.file.get(path.join("/")) === null) continue;
      holder[path[path.length - 1]] = await this.array(type, path).catch((error) => {
        throw damaged(path, error);
      });
    }
    return tree;
  }

  private dataset(path: Path): Dataset | undefined {
    const entity = this.file.get(path.join("/"));
    return entity instanceof this.hdf5.Dataset ? entity : undefined;
  }

  private async array(type: DataArrayType, path: Path) {
    const dims = DATA_ARRAY_DIMS[type];
    const dataset = this.dataset([...path, VALUES_DATASET]);
    const shape = dataset?.shape;
    if (!dataset || shape?.length !== dims.length) throw new Error(`it has no values over (${dims.join(", ")})`);
    if (Math.max(...shape) > MAX_COORDINATES) {
      throw tooLarge(path, `A dimension has ${Math.max(...shape)} samples; the limit is ${MAX_COORDINATES}.`);
    }
    const numbers = await this.numbers(dataset, path);
    const coords: Record<string, Coordinate[]> = {};
    for (const [axis, dim] of dims.entries()) coords[dim] = await this.coordinates(path, dim, shape[axis]);
    return adoptArray({ type, coords, ...numbers });
  }

  /** A dimension that has no dataset is numbered from zero. */
  private async coordinates(path: Path, dim: string, length: number): Promise<Coordinate[]> {
    const dataset = this.dataset([...path, dim]);
    if (!dataset) return Array.from({ length }, (_, index) => index);
    if (dataset.shape?.length !== 1 || dataset.shape[0] !== length) {
      throw new Error(`it has ${length} values along ${dim}, but coordinates of shape (${dataset.shape?.join(", ")})`);
    }
    if (dataset.metadata.type === TYPE_CLASS.string) return dataset.value as string[];
    const { values, complex } = await this.numbers(dataset, path);
    if (complex) throw new Error(`the coordinates of ${dim} are complex`);
    return Array.from<number | bigint, number>(values, Number);
  }

  private async numbers(dataset: Dataset, path: Path) {
    const { shape, size } = dataset.metadata;
    const element = elementTypeOf(dataset.metadata);
    throwAnyFault();
    if (!element || !shape) throw new Error(`${dataset.path} holds neither real nor complex numbers`);
    this.bytes += product(shape) * size;
    if (this.bytes > this.mostBytes) {
      const [needed, limit] = [this.bytes, this.mostBytes].map((bytes) => (bytes / 1e9).toPrecision(3));
      throw tooLarge(path, `The file's arrays need at least ${needed} GB of memory, and the limit is ${limit} GB.`);
    }
    const values = new STORAGE_TYPES[element.storage](product(shape) * (element.complex ? 2 : 1));
    const { Module } = this.hdf5;
    for (const slice of slicesOf(shape, SLICE_BYTES / size)) {
      const target = Buffer.from(values.buffer, slice.start * size, slice.length * size);
      withHeap(this.hdf5, target.length, (address) => {
        Module.get_dataset_data(this.file.file_id, dataset.path, ...hyperslab(slice), BigInt(address));
        target.set(Module.HEAPU8.subarray(address, address + target.length));
      });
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

/**
 * The JSON tree of a Tidy3D HDF5 file, unvalidated, with its data arrays in place. Where the file lacks an array's
 * data, the class name stays.
 */
export async function readHdf5(path: string, mostBytes = totalmem()): Promise<unknown> {
  try {
    return await withFile(path, "r", (file, hdf5) => new Reader(hdf5, file, mostBytes).document());
  } catch (error) {
    throw damaged([], error);
  }
}
