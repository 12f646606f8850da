import { adoptArray, DataArray, partsOf } from "./data-array.js";
import { isPlainObject } from "./plain.js";

declare const carried: unique symbol;

type Parts = ReturnType<typeof partsOf>;

/** A value in a form that survives structured cloning. Data arrays travel beside it, so no user's key can mimic one. */
export interface Wire<Value = unknown> {
  readonly tree: unknown;
  /** Each placeholder is an object inside `tree`; cloning keeps that identity. */
  readonly arrays: ReadonlyMap<object, Parts>;
  readonly [carried]?: Value;
}

/** Copies lists and records, putting `replace(node)` wherever it gives something. Shared nodes stay shared. */
function rebuild(
  root: unknown,
  replace: (node: object) => object | undefined,
  finish: (copy: object) => void,
): unknown {
  const copies = new Map<object, object>();
  const visit = (node: unknown, mutable: boolean): unknown => {
    if (!(Array.isArray(node) || isPlainObject(node) || node instanceof DataArray)) return node;
    let copy = copies.get(node) ?? replace(node);
    if (copy === undefined) {
      copy = Array.isArray(node)
        ? node.map((item) => visit(item, mutable))
        : Object.fromEntries(Object.entries(node).map(([key, item]) => [key, visit(item, mutable || key === "attrs")]));
      if (!mutable) finish(copy);
    }
    copies.set(node, copy);
    return copy;
  };
  return visit(root, false);
}

/** Packs a value for another thread. The numbers of its data arrays are not copied. */
export function toWire<Value>(value: Value): Wire<Value> {
  const arrays = new Map<object, Parts>();
  const hold = (node: object) => {
    if (!(node instanceof DataArray)) return undefined;
    const placeholder = {};
    arrays.set(placeholder, partsOf(node));
    return placeholder;
  };
  return { tree: rebuild(value, hold, () => {}), arrays };
}

/** Unpacks a value, frozen as model values are: everywhere but in `attrs`. */
export function fromWire<Value>({ tree, arrays }: Wire<Value>): Value {
  const restore = (node: object) => {
    const parts = arrays.get(node);
    return parts && adoptArray(parts);
  };
  return rebuild(tree, restore, Object.freeze) as Value;
}
