import { DataArray, rawValues } from "./data-array.js";
import { isList, isPlainObject } from "./plain.js";

/** Deep equality of model values. It covers the contents of data arrays and ignores `attrs`. */
export function equals(a: unknown, b: unknown): boolean {
  if (a === b || Object.is(a, b)) return true;
  if (a instanceof DataArray && b instanceof DataArray) return sameArray(a, b);
  if (isList(a) && isList(b)) return a.length === b.length && a.every((item, index) => equals(item, b[index]));
  if (!isPlainObject(a) || !isPlainObject(b)) return false;
  const [keysOfA, keysOfB] = [a, b].map((value) => Object.keys(value).filter((key) => key !== "attrs"));
  return keysOfA.length === keysOfB.length && keysOfA.every((key) => Object.hasOwn(b, key) && equals(a[key], b[key]));
}

function sameArray(a: DataArray, b: DataArray): boolean {
  if (a.type !== b.type || a.isComplex !== b.isComplex || !equals(a.dims, b.dims) || !equals(a.coords, b.coords))
    return false;
  const [first, second] = [rawValues(a), rawValues(b)];
  return first.every((value, index) => equals(value, second[index]));
}
