/** Tidy3D stores a conductor's surface on the upper side of each mirror only. This adds the other side. */
import { AXES, type Axis } from "../model/axes.js";
import { adoptArray, type DataArray, partsOf, rawValues } from "../model/data-array.js";
import type { SurfaceFieldData, SurfaceFieldTimeData, TriangularSurfaceDataset } from "../model/types.js";

/** The rows of an array and then their images, numbered on. `imageOf` is given the place of each number in `values`. */
function doubled(array: DataArray, imageOf: (place: number) => number): DataArray {
  const own = rawValues(array);
  const values = new Float64Array(2 * own.length).map((_, n) => (n < own.length ? own[n] : imageOf(n - own.length)));
  const coords = { ...array.coords, [array.dims[0]]: Array.from({ length: 2 * array.shape[0] }, (_, row) => row) };
  return adoptArray({ ...partsOf(array), coords, values });
}

/** The component of the vectors along `axis` takes `-sign` in the mirror, and the other two take `sign`. */
function reflected(surface: TriangularSurfaceDataset, axis: Axis, plane: number, sign: number) {
  const [points, cells, values] = [surface.points, surface.cells, surface.values].map(rawValues);
  const { shape, dims, isComplex } = surface.values;
  const inner = shape.slice(dims.indexOf("axis") + 1).reduce((product, length) => product * length, isComplex ? 2 : 1);
  return Object.freeze({
    ...surface,
    points: doubled(surface.points, (n) => (n % 3 === axis ? 2 * plane - points[n] : points[n])),
    // The corners are taken backwards, so that each triangle still faces outwards.
    cells: doubled(surface.cells, (n) => cells[n + 2 - 2 * (n % 3)] + surface.points.shape[0]),
    values: doubled(surface.values, (n) => (Math.floor(n / inner) % 3 === axis ? -sign : sign) * values[n]),
  });
}

type SurfaceData = SurfaceFieldData | SurfaceFieldTimeData;

export function expandSurface(data: SurfaceData): SurfaceData {
  const whole = AXES.filter((axis) => data.symmetry[axis] !== 0).reduce<SurfaceData>((partial, axis) => {
    const mirror = (surface: TriangularSurfaceDataset | null, sign: number) =>
      surface && reflected(surface, axis, data.symmetry_center[axis], sign);
    const parity = data.symmetry[axis];
    return {
      ...partial,
      E: mirror(partial.E, parity),
      H: mirror(partial.H, -parity),
      normal: reflected(partial.normal, axis, data.symmetry_center[axis], 1),
    };
  }, data);
  return Object.freeze({ ...whole, symmetry: Object.freeze([0, 0, 0] as const) });
}
