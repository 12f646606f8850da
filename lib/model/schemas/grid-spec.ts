import * as z from "zod";
import {
  type ValueOf,
  component,
  each,
  field,
  list,
  nonNegative,
  oneOf,
  optional,
  positive,
  real,
  triple,
} from "./common.js";
import { LayerRefinementSpec } from "./layer-refinement.js";
import { MeshOverrideStructure, Structure } from "./structures.js";

export const UniformGrid = component("UniformGrid", "Equal steps.", {
  dl: field(positive, "The step, shortened so that whole cells fill the domain.", "µm"),
});
export type UniformGrid = ValueOf<typeof UniformGrid>;

export const CustomGrid = component("CustomGrid", "Steps given one by one.", {
  dl: field(positive.array().min(1).readonly(), "The steps. The outer ones repeat until the domain is full.", "µm"),
  custom_offset: field(optional(real), "Where the first step starts. If unset, the steps are centred.", "µm"),
});
export type CustomGrid = ValueOf<typeof CustomGrid>;

export const CustomGridBoundaries = component("CustomGridBoundaries", "Cell boundaries given one by one.", {
  coords: field(real.array().min(2).readonly(), "The boundaries, in rising order.", "µm"),
});
export type CustomGridBoundaries = ValueOf<typeof CustomGridBoundaries>;

export const GradedMesher = component("GradedMesher", "Grades the steps between the faces of structures.", {});
export type GradedMesher = ValueOf<typeof GradedMesher>;

const graded = {
  max_scale: field(real.min(1.2).lt(2).default(1.4), "The largest ratio of neighbouring steps."),
  dl_min: field(optional(nonNegative), "A soft lower limit on the step. If unset or 0, one is worked out.", "µm"),
  mesher: field(GradedMesher.prefault({}), "The meshing method."),
};

export const AutoGrid = component("AutoGrid", "Steps that follow the wavelength in each medium.", {
  min_steps_per_wvl: field(real.min(6).default(10), "The fewest steps per wavelength."),
  min_steps_per_sim_size: field(real.min(1).default(10), "The fewest steps that the domain's longest side would take."),
  ...graded,
});
export type AutoGrid = ValueOf<typeof AutoGrid>;

export const QuasiUniformGrid = component("QuasiUniformGrid", "Nearly equal steps that meet the faces of structures.", {
  dl: field(positive, "The largest step.", "µm"),
  ...graded,
});
export type QuasiUniformGrid = ValueOf<typeof QuasiUniformGrid>;

export type AxisGrid = UniformGrid | CustomGrid | AutoGrid | CustomGridBoundaries | QuasiUniformGrid;
const axisGrid: z.ZodType<AxisGrid> = oneOf(
  [UniformGrid, CustomGrid, AutoGrid, CustomGridBoundaries, QuasiUniformGrid],
  "UniformGrid",
  "AutoGrid",
  "CustomGrid",
);
const override: z.ZodType<Structure | MeshOverrideStructure> = oneOf([Structure, MeshOverrideStructure]);

export const GridSpec = component("GridSpec", "How the domain is cut into cells.", {
  ...each(["grid_x", "grid_y", "grid_z"], field(axisGrid.prefault({ type: "AutoGrid" }), "The grid along this axis.")),
  wavelength: field(optional(positive), "Vacuum wavelength for automatic grids. If unset, the sources'.", "µm"),
  override_structures: field(list(override).prefault([]), "Shapes that only automatic grids see."),
  snapping_points: field(
    list(triple(real.nullable())).prefault([]),
    "Points through which automatic grids put cell boundaries. A null leaves that axis alone.",
    "µm",
  ),
  layer_refinement_specs: field(list(LayerRefinementSpec).prefault([]), "Layers that automatic grids resolve."),
});
export type GridSpec = ValueOf<typeof GridSpec>;
