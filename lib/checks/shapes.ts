import { isSingular } from "../geometry/affine.js";
import { boundsOf } from "../geometry/bounds.js";
import { countOpenEdges } from "../geometry/mesh.js";
import { polygonProblem } from "../geometry/polygon.js";
import { erodesAway } from "../geometry/walls.js";
import { AXIS_NAMES, type Axis } from "../model/axes.js";
import { rawValues } from "../model/data-array.js";
import { error, warning } from "../model/diagnostics.js";
import type * as Model from "../model/types.js";
import { extentOf } from "./extents.js";
import { type Findings, NONE } from "./rule.js";

export function* checkPolySlab(slab: Model.PolySlab | Model.ComplexPolySlabBase): Findings {
  const [bottom, top] = slab.slab_bounds;
  if (bottom > top)
    yield error(
      "out_of_range",
      ["slab_bounds"],
      `The bottom, ${bottom}, is above the top, ${top}.`,
      "List the lower bound first.",
      slab.slab_bounds,
    );
  else yield* checkTilt(slab, top - bottom);
  const problem = slab.vertices.length < 3 ? "has fewer than three vertices" : polygonProblem(slab.vertices);
  if (problem !== undefined)
    yield error(
      "bad_polygon",
      ["vertices"],
      `The polygon ${problem}.`,
      "List the corners of a simple polygon in order.",
      slab.vertices,
    );
  else if (bottom <= top && erodesAway(slab))
    yield error(
      "bad_polygon",
      ["dilation"],
      "The dilation leaves nothing of the polygon.",
      "Make it less negative.",
      slab.dilation,
    );
}

export function* checkTriangleMesh({ mesh_dataset }: Model.TriangleMesh): Findings {
  const path = ["mesh_dataset", "surface_mesh"];
  const [, corners, axes] = mesh_dataset.surface_mesh.shape;
  const values = rawValues(mesh_dataset.surface_mesh);
  if (corners !== 3 || axes !== 3 || mesh_dataset.surface_mesh.isComplex || !values.every(Number.isFinite)) {
    yield error(
      "bad_mesh",
      path,
      "The mesh is not a list of triangles.",
      "Give each face three corners of three finite, real coordinates.",
    );
    return;
  }
  const open = countOpenEdges(values);
  if (open > 0)
    yield warning(
      "open_mesh",
      path,
      `The mesh is not watertight: ${open} edges lack a neighbour, so its inside may be wrong.`,
      "Close its holes and merge its vertices in a mesh editor.",
    );
}

export const checkCylinder = (cylinder: Model.Cylinder): Findings => checkTilt(cylinder, cylinder.length);

function* checkTilt(
  { sidewall_angle, reference_plane }: Model.Cylinder | Model.PolySlab | Model.ComplexPolySlabBase,
  length: number,
): Findings {
  if (sidewall_angle === 0 || Number.isFinite(length) || reference_plane === "middle") return;
  yield error(
    "conflicting_fields",
    ["reference_plane"],
    `A tilted wall of infinite length has no ${reference_plane}.`,
    'Use "middle", or a finite length.',
    reference_plane,
  );
}

export function* checkTransformed({ transform, geometry }: Model.Transformed): Findings {
  const last = transform[3];
  if (last[3] !== 0 && last.some((weight, k) => Math.abs(weight - Number(k === 3)) > 1e-12))
    yield error(
      "out_of_range",
      ["transform", 3],
      "The transform is not affine.",
      "Make its last row [0, 0, 0, 1].",
      last,
    );
  if (isSingular(transform) || last[3] === 0)
    yield error(
      "out_of_range",
      ["transform"],
      "The transform has no inverse.",
      "Use a matrix that flattens nothing.",
      transform,
    );
  const { min, max } = boundsOf(geometry);
  if (![...min, ...max].every(Number.isFinite))
    yield error(
      "out_of_range",
      ["geometry"],
      "An infinite shape cannot be transformed.",
      "Give it a large finite size.",
    );
}

/** The first axis along which the shape, or a member of a group, has no extent. */
function flatAxis(geometry: Model.Geometry): Axis | undefined {
  if (geometry.type === "GeometryGroup") return geometry.geometries.map(flatAxis).find((axis) => axis !== undefined);
  const { min, max } = extentOf(geometry);
  return min[0] === max[0] ? 0 : min[1] === max[1] ? 1 : min[2] === max[2] ? 2 : undefined;
}

export function checkStructure({ geometry, medium }: Model.Structure): Findings {
  const axis = flatAxis(geometry);
  if (medium.type === "Medium2D" && axis === undefined) {
    const message = "A Medium2D needs a shape without thickness.";
    return [error("not_planar", ["geometry"], message, "Set one size to 0, or use a 3D medium.")];
  }
  if (medium.type === "Medium2D" || axis === undefined) return NONE;
  const message = `The shape has no thickness along ${AXIS_NAMES[axis]}, so the grid may miss it.`;
  return [warning("zero_thickness", ["geometry"], message, "Give it a thickness, or use a Medium2D.")];
}

export function* checkCoaxialResistor({ inner_diameter, outer_diameter }: Model.CoaxialLumpedResistor): Findings {
  if (inner_diameter < outer_diameter) return;
  yield error(
    "out_of_range",
    ["inner_diameter"],
    `The inner diameter is not under the outer one, ${outer_diameter}.`,
    "Make it smaller.",
    inner_diameter,
  );
}

export function* checkGridBoundaries({ coords }: Model.CustomGridBoundaries): Findings {
  const index = coords.findIndex((position, i) => i > 0 && position <= coords[i - 1]);
  if (index >= 0)
    yield error(
      "out_of_range",
      ["coords", index],
      `${coords[index]} does not lie past ${coords[index - 1]}.`,
      "List the boundaries in rising order.",
      coords[index],
    );
}
