import { DataArray, rawValues } from "./data-array.js";
import { isList, isPlainObject } from "./plain.js";
import { keptMeaning } from "./version.js";

/** What a result saves. Its timings and warnings describe one run, and are no part of its value. */
const RESULT_FIELDS = ["simulation", "data", "log", "diverged"];

/** The fields that make up a record's value, or undefined for anything that is not a record. */
export function comparedFields(value: unknown): string[] | undefined {
  if (typeof value === "object" && value !== null && RESULT_FIELDS.every((key) => key in value))
    return [...RESULT_FIELDS];
  return isPlainObject(value) ? Object.keys(value).filter((key) => key !== "attrs") : undefined;
}

const sameScalar = (a: unknown, b: unknown) => a === b || Object.is(a, b);

/**
 * Deep equality of model values. It covers the contents of data arrays and ignores `attrs`. Numbers compare by value,
 * whatever their precision in a file: 0 equals −0, and NaN equals NaN.
 */
export function equals(a: unknown, b: unknown): boolean {
  if (sameScalar(a, b)) return true;
  if (a instanceof DataArray && b instanceof DataArray) return sameArray(a, b);
  if (isList(a) && isList(b)) return a.length === b.length && a.every((item, index) => equals(item, b[index]));
  const [keysOfA, keysOfB] = [comparedFields(a), comparedFields(b)];
  if (keysOfA === undefined || keysOfA.length !== keysOfB?.length) return false;
  const [first, second] = [a, b] as Record<string, unknown>[];
  if (keptMeaning(first) !== keptMeaning(second)) return false;
  return keysOfA.every((key) => keysOfB.includes(key) && equals(first[key], second[key]));
}

function sameArray(a: DataArray, b: DataArray): boolean {
  if (a.type !== b.type || a.isComplex !== b.isComplex || !equals(a.dims, b.dims)) return false;
  if (!a.dims.every((dim) => equals(a.coords[dim], b.coords[dim]))) return false;
  const [first, second] = [rawValues(a), rawValues(b)];
  return first.every((value, index) => sameScalar(value, second[index]));
}
