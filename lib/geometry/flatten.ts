import { mapAxes, planeAxes } from "../model/axes.js";
import { LeapwaveError } from "../model/diagnostics.js";
import type { Geometry } from "../model/types.js";
import type { Extent, ShapeSpec, SolidSpec } from "./scene-spec.js";

/** A geometry filled with the medium of that index. */
export interface PlacedGeometry {
  geometry: Geometry;
  medium: number;
}

/** Names the feature of a geometry that the rasteriser cannot paint, if there is one. */
export function unsupportedGeometry(geometry: Geometry): string | undefined {
  switch (geometry.type) {
    case "Box":
    case "Sphere":
      return undefined;
    case "Cylinder":
    case "PolySlab":
      if (geometry.sidewall_angle !== 0) return `${geometry.type} with a sidewall_angle`;
      return geometry.type === "PolySlab" && geometry.dilation !== 0 ? "PolySlab with a dilation" : undefined;
    case "GeometryGroup":
      return geometry.geometries.map(unsupportedGeometry).find((name) => name !== undefined);
    default:
      return geometry.type;
  }
}

/** The rasteriser's shapes for a list of structures, in the same order. */
export function flattenShapes(structures: readonly PlacedGeometry[]): ShapeSpec[] {
  return structures.flatMap(({ geometry, medium }) => solidsOf(geometry).map((solid) => ({ ...solid, medium })));
}

/** The solids whose union is the geometry. Throws for one that `unsupportedGeometry` names. */
export function solidsOf(geometry: Geometry): SolidSpec[] {
  if (geometry.type === "GeometryGroup") return geometry.geometries.flatMap(solidsOf);
  const feature = unsupportedGeometry(geometry);
  const solid = feature === undefined ? solidOf(geometry) : undefined;
  if (solid) return [solid];
  throw new LeapwaveError(
    "unsupported",
    `${feature ?? geometry.type} is not supported. Use boxes, spheres, and cylinders or polygon slabs with upright walls.`,
  );
}

const EVERYWHERE: Extent = [-Infinity, Infinity];

function solidOf(geometry: Geometry): SolidSpec | undefined {
  switch (geometry.type) {
    case "Box":
      return { kind: "box", extents: mapAxes((axis) => around(geometry.center[axis], geometry.size[axis])) };
    case "Sphere":
      if (geometry.radius === Infinity) return { kind: "box", extents: mapAxes(() => EVERYWHERE) };
      return { kind: "sphere", center: geometry.center, radius: geometry.radius };
    case "Cylinder": {
      const { axis, center, radius } = geometry;
      const extent = around(center[axis], geometry.length);
      if (radius === Infinity) return { kind: "box", extents: mapAxes((k) => (k === axis ? extent : EVERYWHERE)) };
      const [u, v] = planeAxes(axis);
      return { kind: "cylinder", axis, extent, center: [center[u], center[v]], radius };
    }
    case "PolySlab": {
      const vertices = Float64Array.from(geometry.vertices.flat());
      return { kind: "prism", axis: geometry.axis, extent: geometry.slab_bounds, vertices };
    }
    default:
      return undefined;
  }
}

function around(center: number, size: number): Extent {
  return size === Infinity ? EVERYWHERE : [center - size / 2, center + size / 2];
}
