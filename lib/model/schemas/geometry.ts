import * as z from "zod";
import {
  type ValueOf,
  axis,
  center,
  component,
  field,
  list,
  nonNegative,
  nonNegativeOrInfinite,
  oneOf,
  optional,
  pair,
  point,
  real,
  realOrInfinite,
  samples,
  size,
} from "./common.js";
import { TriangleMeshDataset } from "./datasets.js";

type Simple = Box | Sphere | Cylinder | PolySlab | ComplexPolySlabBase | TriangleMesh;
export type Geometry = Simple | Transformed | GeometryGroup | GeometryArray | ClipOperation;
export const geometry: z.ZodType<Geometry> = z.lazy((): z.ZodType<Geometry> =>
  oneOf(
    [
      Box,
      Sphere,
      Cylinder,
      PolySlab,
      ComplexPolySlabBase,
      TriangleMesh,
      Transformed,
      GeometryGroup,
      GeometryArray,
      ClipOperation,
    ],
    "PolySlab",
    "Transformed",
  ),
);

const extruded = {
  axis: field(axis.default(2), "The axis of extrusion."),
  sidewall_angle: field(
    real
      .gt(-Math.PI / 2)
      .lt(Math.PI / 2)
      .default(0),
    "Tilt of the walls. A positive angle narrows the shape towards the top.",
    "rad",
  ),
  reference_plane: field(
    z.enum(["bottom", "middle", "top"]).default("middle"),
    "Where the cross-section has the given size.",
  ),
};
const polygonal = {
  ...extruded,
  vertices: field(list(pair(real)), "Corners of the polygon, in the two other axes.", "µm"),
  slab_bounds: field(pair(realOrInfinite), "Bottom and top along the axis.", "µm"),
  dilation: field(real.default(0), "How far each edge is moved outwards.", "µm"),
  bulges: field(
    optional(samples),
    "For the edge after each vertex, tan(θ/4) of the arc that it makes; 0 is straight. If unset, all are straight.",
  ),
};
const radius = field(nonNegative, "The radius.", "µm");
const matrix = real.array().length(4).readonly().array().length(4).readonly();
const IDENTITY = [0, 1, 2, 3].map((i) => [0, 1, 2, 3].map((j) => (i === j ? 1 : 0)));

export const Box = component("Box", "A cuboid aligned with the axes.", { center, size });
export type Box = ValueOf<typeof Box>;

export const Sphere = component("Sphere", "A ball.", { center, radius });
export type Sphere = ValueOf<typeof Sphere>;

export const Cylinder = component("Cylinder", "A cylinder or cone along an axis.", {
  ...extruded,
  center,
  radius,
  length: field(nonNegativeOrInfinite, "Extent along the axis.", "µm"),
});
export type Cylinder = ValueOf<typeof Cylinder>;

export const PolySlab = component("PolySlab", "An extruded polygon.", polygonal);
export type PolySlab = ValueOf<typeof PolySlab>;

export const ComplexPolySlabBase = component(
  "ComplexPolySlabBase",
  "An extruded polygon whose edges may vanish or meet as its walls tilt.",
  polygonal,
);
export type ComplexPolySlabBase = ValueOf<typeof ComplexPolySlabBase>;

export const TriangleMesh = component("TriangleMesh", "The solid inside a closed surface of triangles.", {
  mesh_dataset: field(TriangleMeshDataset, "The surface."),
});
export type TriangleMesh = ValueOf<typeof TriangleMesh>;

export const Transformed = component("Transformed", "A shape under an affine map.", {
  geometry: field(geometry, "The shape before the map."),
  transform: field(matrix.prefault(IDENTITY), "The 4 × 4 matrix that acts on (x, y, z, 1)."),
});
export interface Transformed extends ValueOf<typeof Transformed> {}

export const GeometryGroup = component("GeometryGroup", "The union of several shapes.", {
  geometries: field(geometry.array().min(1).readonly(), "The shapes."),
});
export interface GeometryGroup extends ValueOf<typeof GeometryGroup> {}

export const GeometryArray = component("GeometryArray", "The union of copies of one shape.", {
  geometry: field(geometry, "The shape that is copied."),
  offsets: field(optional(list(point)), "How far each copy is moved, after its transform.", "µm"),
  transforms: field(optional(list(matrix)), "A 4 × 4 matrix for each copy, without a translation."),
});
export interface GeometryArray extends ValueOf<typeof GeometryArray> {}

export const ClipOperation = component("ClipOperation", "A set operation on two shapes.", {
  operation: field(z.enum(["union", "intersection", "difference", "symmetric_difference"]), "The operation."),
  geometry_a: field(geometry, "The first shape."),
  geometry_b: field(geometry, "The second shape, which a difference removes."),
});
export interface ClipOperation extends ValueOf<typeof ClipOperation> {}
