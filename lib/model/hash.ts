import { createHash } from "node:crypto";
import { DataArray, rawValues } from "./data-array.js";
import { misuse } from "./diagnostics.js";
import { comparedFields } from "./equality.js";
import { MAX_NESTING, isList } from "./plain.js";
import { keptMeaning } from "./version.js";

const SAMPLES_PER_CHUNK = 8192;
/** The high word of the one NaN that stands for all of them. */
const QUIET_NAN = 0x7ff80000;

const arrayDigests = new WeakMap<DataArray, string>();

/** Samples are hashed as little-endian doubles, so that their storage type does not count. */
function digestOf(array: DataArray): string {
  let digest = arrayDigests.get(array);
  if (digest !== undefined) return digest;
  const header = [array.type, array.isComplex, array.dims.map((dim) => [dim, array.coords[dim]])];
  const hasher = createHash("sha256").update(canonical(header, MAX_NESTING));
  const values = rawValues(array);
  for (let start = 0; start < values.length; start += SAMPLES_PER_CHUNK) {
    const count = Math.min(SAMPLES_PER_CHUNK, values.length - start);
    const chunk = new DataView(new ArrayBuffer(8 * count));
    for (let i = 0; i < count; i++) {
      const value = values[start + i];
      if (Number.isNaN(value)) chunk.setUint32(8 * i + 4, QUIET_NAN, true);
      else if (value !== 0) chunk.setFloat64(8 * i, value, true);
    }
    hasher.update(chunk);
  }
  arrayDigests.set(array, (digest = hasher.digest("hex")));
  return digest;
}

/** A text that two values share exactly when they are equal. */
function canonical(value: unknown, room: number): string {
  if (typeof value === "string") return JSON.stringify(value);
  if (value == null || typeof value === "number" || typeof value === "boolean") return String(value);
  if (value instanceof DataArray) return `<${digestOf(value)}>`;
  if (room > 0 && isList(value)) return `[${value.map((item) => canonical(item, room - 1)).join()}]`;
  const keys = room > 0 ? comparedFields(value) : undefined;
  if (keys === undefined) {
    throw misuse("Only model values, data arrays and lists of them have a hash.");
  }
  const record = value as Record<string, unknown>;
  const fields = keys.sort().map((key) => `${JSON.stringify(key)}:${canonical(record[key], room - 1)}`);
  return `{${fields.join()}}${keptMeaning(record) ?? ""}`;
}

/** A SHA-256 digest, in hexadecimal, that values share exactly when `equals` holds. It is the same in every process. */
export function hash(value: object): string {
  // A result holds its simulation one level down.
  return createHash("sha256")
    .update(canonical(value, MAX_NESTING + 1))
    .digest("hex");
}
