import * as z from "zod";
import { FIELD_COMPONENTS } from "../axes.js";
import type { DataArrayType } from "../data-array.js";
import type { SpatialData } from "../types.js";
import { axis, component, dataArray, each, field, oneOf, optional, real } from "./common.js";

export const fieldArrays = (type: DataArrayType) =>
  each(FIELD_COMPONENTS, field(optional(dataArray(type)), "Samples of this field component.", "V/µm or A/µm"));
export const permittivityArrays = each(
  ["eps_xx", "eps_yy", "eps_zz"],
  field(dataArray("ScalarFieldDataArray"), "Samples of this diagonal element of the relative permittivity."),
);

export const FieldDataset = component(
  "FieldDataset",
  "Fields sampled in space at one frequency.",
  fieldArrays("ScalarFieldDataArray"),
);
export const PermittivityDataset = component(
  "PermittivityDataset",
  "A diagonal permittivity sampled in space.",
  permittivityArrays,
);
export const TimeDataset = component("TimeDataset", "A signal sampled in time.", {
  values: field(dataArray("TimeDataArray"), "The samples, real or complex."),
});
export const TriangleMeshDataset = component("TriangleMeshDataset", "The triangles of a closed surface.", {
  surface_mesh: field(dataArray("TriangleMeshDataArray"), "The three corners of each triangle.", "µm"),
});

const unstructured = {
  points: field(dataArray("PointDataArray"), "Positions of the nodes.", "µm"),
  values: field(dataArray("IndexedDataArray"), "The value at each node."),
  cells: field(dataArray("CellDataArray"), "The nodes of each cell."),
};
export const TetrahedralGridDataset = component(
  "TetrahedralGridDataset",
  "Values on a mesh of tetrahedra.",
  unstructured,
);
export const TriangularGridDataset = component("TriangularGridDataset", "Values on a flat mesh of triangles.", {
  ...unstructured,
  normal_axis: field(axis, "The axis normal to the mesh."),
  normal_pos: field(real, "Position of the mesh along that axis.", "µm"),
});

export const spatialData: z.ZodType<SpatialData> = z.union(
  [dataArray("SpatialDataArray"), oneOf([TriangularGridDataset, TetrahedralGridDataset])],
  { error: "a SpatialDataArray or an unstructured dataset" },
);
