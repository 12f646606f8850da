import * as z from "zod";
import { FIELD_COMPONENTS } from "../axes.js";
import type { DataArray, DataArrayType } from "../data-array.js";
import { type ValueOf, axis, component, dataArray, each, field, oneOf, optional, real } from "./common.js";

export const fieldArrays = (...types: DataArrayType[]) =>
  each(FIELD_COMPONENTS, field(optional(dataArray(...types)), "Samples of this field component.", "V/µm or A/µm"));
export const permittivityArrays = each(
  ["eps_xx", "eps_yy", "eps_zz"],
  field(dataArray("ScalarFieldDataArray"), "Samples of this diagonal element of the relative permittivity."),
);

export const FieldDataset = component(
  "FieldDataset",
  "Fields sampled in space at one frequency.",
  fieldArrays("ScalarFieldDataArray"),
);
export type FieldDataset = ValueOf<typeof FieldDataset>;

export const PermittivityDataset = component(
  "PermittivityDataset",
  "A diagonal permittivity sampled in space.",
  permittivityArrays,
);
export type PermittivityDataset = ValueOf<typeof PermittivityDataset>;

export const TimeDataset = component("TimeDataset", "A signal sampled in time.", {
  values: field(dataArray("TimeDataArray"), "The samples, real or complex."),
});
export type TimeDataset = ValueOf<typeof TimeDataset>;

export const TriangleMeshDataset = component("TriangleMeshDataset", "The triangles of a closed surface.", {
  surface_mesh: field(dataArray("TriangleMeshDataArray"), "The three corners of each triangle.", "µm"),
});
export type TriangleMeshDataset = ValueOf<typeof TriangleMeshDataset>;

const unstructured = {
  points: field(dataArray("PointDataArray"), "Positions of the nodes.", "µm"),
  values: field(
    dataArray(
      "IndexedDataArray",
      "IndexedVoltageDataArray",
      "IndexedFreqDataArray",
      "IndexedTimeDataArray",
      "IndexedFieldDataArray",
      "IndexedFieldTimeDataArray",
      "IndexedFieldVoltageDataArray",
      "IndexedSurfaceFreqDataArray",
      "IndexedSurfaceTimeDataArray",
      "IndexedSurfaceFieldDataArray",
      "IndexedSurfaceFieldTimeDataArray",
      "PointDataArray",
    ),
    "The value at each node.",
  ),
  cells: field(dataArray("CellDataArray"), "The nodes of each cell."),
};
export const TetrahedralGridDataset = component(
  "TetrahedralGridDataset",
  "Values on a mesh of tetrahedra.",
  unstructured,
);
export type TetrahedralGridDataset = ValueOf<typeof TetrahedralGridDataset>;

export const TriangularGridDataset = component("TriangularGridDataset", "Values on a flat mesh of triangles.", {
  ...unstructured,
  normal_axis: field(axis, "The axis normal to the mesh."),
  normal_pos: field(real, "Position of the mesh along that axis.", "µm"),
});
export type TriangularGridDataset = ValueOf<typeof TriangularGridDataset>;

export const TriangularSurfaceDataset = component(
  "TriangularSurfaceDataset",
  "Values on a curved surface of triangles.",
  unstructured,
);
export type TriangularSurfaceDataset = ValueOf<typeof TriangularSurfaceDataset>;

export type SpatialData = DataArray | TriangularGridDataset | TetrahedralGridDataset;
export const spatialData: z.ZodType<SpatialData> = z.union(
  [dataArray("SpatialDataArray"), oneOf([TriangularGridDataset, TetrahedralGridDataset])],
  { error: "a SpatialDataArray or an unstructured dataset" },
);
