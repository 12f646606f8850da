import { boundsOf } from "../geometry/bounds.js";
import { polygonProblem } from "../geometry/polygon.js";
import { AXES, AXIS_NAMES, type Axis } from "../model/axes.js";
import type * as Model from "../model/types.js";
import { type Findings, error, warning } from "./rule.js";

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
  const [a, b, c, last] = transform;
  const determinant =
    a[0] * (b[1] * c[2] - b[2] * c[1]) - a[1] * (b[0] * c[2] - b[2] * c[0]) + a[2] * (b[0] * c[1] - b[1] * c[0]);
  if (determinant === 0 || last[3] === 0)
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
  const { min, max } = boundsOf(geometry);
  return AXES.find((axis) => min[axis] === max[axis]);
}

export function* checkStructure({ geometry, medium }: Model.Structure): Findings {
  const axis = flatAxis(geometry);
  if (medium.type === "Medium2D" && axis === undefined) {
    yield error(
      "not_planar",
      ["geometry"],
      "A Medium2D needs a shape without thickness.",
      "Set one size to 0, or use a 3D medium.",
    );
  } else if (medium.type !== "Medium2D" && axis !== undefined) {
    yield warning(
      "zero_thickness",
      ["geometry"],
      `The shape has no thickness along ${AXIS_NAMES[axis]}, so the grid may miss it.`,
      "Give it a thickness, or use a Medium2D.",
    );
  }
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
