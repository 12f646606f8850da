import * as z from "zod";
import { type ValueOf, component, count, field, flag, index, oneOf, optional, pair, positive, real } from "./common.js";
import { Box } from "./geometry.js";

export const angles = {
  angle_theta: field(real.default(0), "Angle between the direction of travel and the plane's normal.", "rad"),
  angle_phi: field(real.default(0), "Azimuth of the direction of travel around that normal.", "rad"),
};

const metric = z.enum([
  "n_eff",
  "k_eff",
  "TE_fraction",
  "TM_fraction",
  "wg_TE_fraction",
  "wg_TM_fraction",
  "mode_area",
  "fill_fraction_box",
]);
const tracking = z.enum(["central", "lowest", "highest"]).nullable();

export const ModeSortSpec = component("ModeSortSpec", "How modes are filtered, ordered and followed in frequency.", {
  filter_key: field(optional(metric), "The quantity by which modes pass, and come before the others."),
  filter_reference: field(real.default(0), "The value that it is compared with."),
  filter_order: field(z.enum(["over", "under"]).default("over"), "On which side of that value a mode passes."),
  bounding_box: field(optional(Box), "The box whose share of a mode's energy is fill_fraction_box."),
  keep_modes: field(
    z.union([z.enum(["all", "filtered"]), count], { error: '"all", "filtered" or a whole number' }).default("all"),
    "Keep every mode, those that pass at every frequency, or this many of the first.",
  ),
  sort_key: field(metric.default("n_eff"), "The quantity that orders the modes that pass, and then the others."),
  sort_reference: field(optional(real), "Order by the distance from this value instead."),
  sort_order: field(
    optional(z.enum(["ascending", "descending"])),
    "If unset: ascending for a distance, k_eff and mode_area, and otherwise descending.",
  ),
  track_freq: field(
    tracking.default("central"),
    "The frequency whose mode order the others follow, or null to order each by itself.",
  ),
});
export type ModeSortSpec = ValueOf<typeof ModeSortSpec>;

export const UniformSampling = component("UniformSampling", "Frequencies at equal steps over the band.", {
  num_points: field(z.int().min(2), "How many."),
});
export type UniformSampling = ValueOf<typeof UniformSampling>;

export const ChebSampling = component("ChebSampling", "Frequencies at the Chebyshev points of the band.", {
  num_points: field(z.int().min(3), "How many."),
});
export type ChebSampling = ValueOf<typeof ChebSampling>;

export const CustomSampling = component("CustomSampling", "Frequencies given one by one.", {
  freqs: field(real.array().min(2).readonly(), "The frequencies.", "Hz"),
});
export type CustomSampling = ValueOf<typeof CustomSampling>;

export const ModeInterpSpec = component("ModeInterpSpec", "Solves a few frequencies, and interpolates the rest.", {
  sampling_spec: field(oneOf([UniformSampling, ChebSampling, CustomSampling]), "The frequencies that are solved."),
  method: field(z.enum(["linear", "cubic", "poly"]).default("linear"), "Straight lines, a spline or one polynomial."),
  reduce_data: field(flag.default(false), "Store a mode solver's data at the solved frequencies only."),
});
export type ModeInterpSpec = ValueOf<typeof ModeInterpSpec>;

export const modeSearch = {
  num_modes: field(count.default(1), "How many modes."),
  target_neff: field(optional(positive), "The effective index near which to search."),
  num_pml: field(pair(index).prefault([0, 0]), "Absorbing layers inside the plane's edges, along its two axes."),
  filter_pol: field(optional(z.enum(["te", "tm"])), "List the modes of this polarisation first."),
  ...angles,
  angle_rotation: field(flag.default(false), "Solve an angled guide on a plane normal to it, and turn the fields."),
  precision: field(
    z.enum(["auto", "single", "double"]).default("double"),
    "Floating-point precision of the stored modes.",
  ),
  bend_radius: field(optional(real), "Signed radius of the guide's bend, at the plane's centre.", "µm"),
  bend_axis: field(optional(z.literal([0, 1])), "Which of the plane's two axes the guide bends around."),
  track_freq: field(tracking.default(null), "If set, replaces the track_freq of sort_spec."),
  group_index_step: field(
    z.union([positive, flag], { error: "a number, true or false" }).default(false),
    "Relative frequency step for the group index; true picks one, and false skips it.",
  ),
  sort_spec: field(ModeSortSpec.prefault({}), "Their order."),
  interp_spec: field(optional(ModeInterpSpec), "If set, only some frequencies are solved."),
};

export const ModeSpec = component("ModeSpec", "Which modes of a cross-section to find.", modeSearch);
export type ModeSpec = ValueOf<typeof ModeSpec>;
