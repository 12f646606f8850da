import { AXES, planeAxes, type Triple } from "../model/axes.js";
import type { Geometry } from "../model/types.js";
import type { Extent, SolidSpec } from "./scene-spec.js";
import { solidsOf } from "./flatten.js";

/** Whether a point lies in a geometry or on its surface. Throws for a geometry that `unsupportedGeometry` names. */
export function contains(geometry: Geometry, point: Triple<number>): boolean {
  return solidsOf(geometry).some((solid) => solidContains(solid, point));
}

/** How far from a face at coordinate x a point may be and still lie on it, in µm. The rasteriser allows the same. */
function slack(x: number): number {
  return Number.isFinite(x) ? 1e-9 * Math.max(1, Math.abs(x)) : 0;
}

function within([min, max]: Extent, x: number): boolean {
  return x >= min - slack(min) && x <= max + slack(max);
}

function solidContains(solid: SolidSpec, point: Triple<number>): boolean {
  if (solid.kind === "box") return AXES.every((axis) => within(solid.extents[axis], point[axis]));
  if (solid.kind === "sphere") {
    return within([0, solid.radius], Math.hypot(...AXES.map((axis) => point[axis] - solid.center[axis])));
  }
  if (!within(solid.extent, point[solid.axis])) return false;
  const [u, v] = planeAxes(solid.axis);
  if (solid.kind === "prism") return polygonContains(solid.vertices, point[u], point[v]);
  return within([0, solid.radius], Math.hypot(point[u] - solid.center[0], point[v] - solid.center[1]));
}

/** The even-odd rule, with the outline counted in. */
function polygonContains(vertices: Float64Array, u: number, v: number): boolean {
  const near = Math.max(slack(u), slack(v));
  let inside = false;
  for (let a = vertices.length - 2, b = 0; b < vertices.length; a = b, b += 2) {
    const [au, av, bu, bv] = [vertices[a]! - u, vertices[a + 1]! - v, vertices[b]! - u, vertices[b + 1]! - v];
    const [du, dv] = [bu - au, bv - av];
    const nearest = Math.min(1, Math.max(0, -(au * du + av * dv) / (du * du + dv * dv) || 0));
    if ((au + nearest * du) ** 2 + (av + nearest * dv) ** 2 <= near * near) return true;
    if (av > 0 !== bv > 0 && au - (av * du) / dv < 0) inside = !inside;
  }
  return inside;
}
