/**
 * Text cannot hold a data array, so the editor shows a label in its place: its class, and a digest of its contents. An
 * array thus follows its label through any edit, and no other can be taken for it.
 */
import { isDataArrayType } from "../../model/data-array-types.js";
import { DataArray } from "../../model/data-array.js";
import { type Diagnostic, error, type Path } from "../../model/diagnostics.js";
import { hash } from "../../model/hash.js";
import { isList, isPlainObject } from "../../model/plain.js";

const DIGITS = 12;
const LABEL = new RegExp(`^(\\w+)#[\\da-f]{${DIGITS}}$`);

const labelOf = (array: DataArray) => `${array.type}#${hash(array).slice(0, DIGITS)}`;

/** A copy with each leaf changed. Users' notes and names are left alone. */
function mapLeaves(node: unknown, change: (leaf: unknown, path: Path) => unknown, path: Path = []): unknown {
  if (typeof node === "number" || path.at(-1) === "attrs" || path.at(-1) === "name") return node;
  if (isList(node))
    return node.map((item, n) => (typeof item === "number" ? item : mapLeaves(item, change, [...path, n])));
  if (!isPlainObject(node)) return change(node, path);
  return Object.fromEntries(Object.entries(node).map(([key, item]) => [key, mapLeaves(item, change, [...path, key])]));
}

export const withLabels = (document: unknown): unknown =>
  mapLeaves(document, (leaf) => (leaf instanceof DataArray ? labelOf(leaf) : leaf));

export function arraysIn(document: unknown): DataArray[] {
  const arrays: DataArray[] = [];
  mapLeaves(document, (leaf) => leaf instanceof DataArray && arrays.push(leaf));
  return arrays;
}

/** Puts each array where its label stands. A label that names none of them is an error. */
export function withArrays(document: unknown, arrays: readonly DataArray[]): { raw: unknown; errors: Diagnostic[] } {
  const [byLabel, errors] = [new Map(arrays.map((array) => [labelOf(array), array])), [] as Diagnostic[]];
  const raw = mapLeaves(document, (leaf, path) => {
    const type = typeof leaf === "string" ? LABEL.exec(leaf)?.[1] : undefined;
    if (!isDataArrayType(type)) return leaf;
    const array = byLabel.get(leaf as string);
    const message = `The file that was opened does not hold the array ${leaf}, or no longer does.`;
    if (!array)
      errors.push(error("missing_data", path, message, "Undo the change to its label, or open the file again."));
    return array ?? type;
  });
  return { raw, errors };
}
