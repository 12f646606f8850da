/** Whether a value is an object literal, from any realm, and not an array, a data array or another class's instance. */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  if (typeof value !== "object" || value === null) return false;
  const prototype: unknown = Object.getPrototypeOf(value);
  return prototype === Object.prototype || prototype === null || Object.getPrototypeOf(prototype) === null;
}

export const isList = (value: unknown): value is readonly unknown[] => Array.isArray(value);

/** The deepest that objects and lists may nest in any input. */
export const MAX_NESTING = 256;

/** Whether lists and objects nest more than `room` deep, as they do without end if a value contains itself. */
export function nestsDeeperThan(room: number, value: unknown): boolean {
  if (isList(value)) {
    for (let index = 0; room > 0 && index < value.length; index++)
      if (typeof value[index] === "object" && nestsDeeperThan(room - 1, value[index])) return true;
    return room === 0;
  }
  if (!isPlainObject(value)) return false;
  if (room === 0) return true;
  for (const key in value) if (typeof value[key] === "object" && nestsDeeperThan(room - 1, value[key])) return true;
  return false;
}

/** What lies at the end of a path, if anything. */
export function valueAt(root: unknown, path: readonly (string | number)[]): unknown {
  return path.reduce(
    (node, key) => (typeof node === "object" && node !== null ? (node as Record<string, unknown>)[key] : undefined),
    root,
  );
}
