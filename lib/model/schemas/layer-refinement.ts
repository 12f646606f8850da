/** Finer cells around the layers of a board, and at the corners of its metal. */
import * as z from "zod";
import {
  type ValueOf,
  axis,
  center,
  component,
  count,
  each,
  field,
  flag,
  index,
  nonNegative,
  optional,
  positive,
  size,
} from "./common.js";

export const GridRefinement = component("GridRefinement", "A few finer cells around a feature.", {
  refinement_factor: field(optional(positive), "By how much the step in vacuum is divided."),
  dl: field(optional(positive), "The finer step.", "µm"),
  num_cells: field(count.default(3), "How many cells have it."),
});
export type GridRefinement = ValueOf<typeof GridRefinement>;

export const CornerFinderSpec = component("CornerFinderSpec", "What counts as a corner in a layer.", {
  medium: field(z.enum(["metal", "dielectric", "all"]).default("metal"), "Whose corners are sought."),
  angle_threshold: field(nonNegative.lt(Math.PI).default(Math.PI / 4), "The least turn at a corner.", "rad"),
  distance_threshold: field(optional(positive), "Detail smaller than this is smoothed away first.", "µm"),
  axis_aligned_angle_threshold: field(
    nonNegative.lt(Math.PI / 4).default(Math.PI / 180),
    "An edge within this angle of an axis lies along it.",
    "rad",
  ),
  corner_rounding_collapse_extent: field(optional(positive), "A rounded corner smaller than this is sharp.", "µm"),
  ...each(
    ["concave_resolution", "convex_resolution", "mixed_resolution"],
    field(optional(count), "Steps across the smallest feature of this kind."),
  ),
});
export type CornerFinderSpec = ValueOf<typeof CornerFinderSpec>;

export const LayerRefinementSpec = component("LayerRefinementSpec", "How the grid follows one layer.", {
  center,
  size,
  axis: field(axis, "The axis normal to the layer."),
  min_steps_along_axis: field(optional(positive), "The fewest steps through the layer."),
  bounds_refinement: field(optional(GridRefinement), "Finer cells at its two faces."),
  bounds_snapping: field(
    z.enum(["bounds", "lower", "upper", "center"]).nullable().default("lower"),
    "Which of its planes are cell boundaries.",
  ),
  corner_finder: field(CornerFinderSpec.nullable().prefault({}), "What counts as a corner, or null to seek none."),
  corner_snapping: field(flag.default(true), "Put cell boundaries through the corners."),
  corner_refinement: field(GridRefinement.nullable().prefault({}), "Finer cells at the corners."),
  in_plane_edge_refinement: field(
    z
      .union([z.literal("mirror_corner"), GridRefinement], { error: 'a GridRefinement or "mirror_corner"' })
      .nullable()
      .default("mirror_corner"),
    "Finer cells along the edges; by default those of the corners.",
  ),
  min_steps_per_geometry: field(positive.nullable().default(2), "The fewest steps across each separate shape."),
  refinement_inside_sim_only: field(flag.default(true), "Pass over the corners outside the domain."),
  gap_meshing_iters: field(index.default(1), "How often to search for gaps narrower than a cell."),
  dl_min_from_gap_width: field(flag.default(true), "Let the narrowest gap lower the least step."),
  interior_disjoint_geometries: field(flag.default(true), "Assume that shapes of different media do not overlap."),
});
export type LayerRefinementSpec = ValueOf<typeof LayerRefinementSpec>;
