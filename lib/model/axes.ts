export type Axis = 0 | 1 | 2;
export type Triple<T> = readonly [T, T, T];
export type FieldComponent = "Ex" | "Ey" | "Ez" | "Hx" | "Hy" | "Hz";

export const AXES: Triple<Axis> = [0, 1, 2];
export const AXIS_NAMES = ["x", "y", "z"] as const;
export const FIELD_COMPONENTS: readonly FieldComponent[] = ["Ex", "Ey", "Ez", "Hx", "Hy", "Hz"];

export function mapAxes<T>(valueAlong: (axis: Axis) => T): [T, T, T] {
  return [valueAlong(0), valueAlong(1), valueAlong(2)];
}

/** The two other axes, ordered so that the first crossed with the second gives `axis`. */
export function cyclicAfter(axis: Axis): [Axis, Axis] {
  return [((axis + 1) % 3) as Axis, ((axis + 2) % 3) as Axis];
}

/** The two other axes in rising order, as the file format lists the coordinates of a plane. */
export function planeAxes(axis: Axis): [Axis, Axis] {
  return [axis === 0 ? 1 : 0, axis === 2 ? 1 : 2];
}
