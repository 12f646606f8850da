import * as z from "zod";
import { component, count, field, flag, index, optional, pair, positive, real } from "./common.js";

export const angles = {
  angle_theta: field(real.default(0), "Angle between the direction of travel and the plane's normal.", "rad"),
  angle_phi: field(real.default(0), "Azimuth of the direction of travel around that normal.", "rad"),
};

export const ModeSpec = component("ModeSpec", "Which modes of a cross-section to find.", {
  num_modes: field(count.default(1), "How many modes."),
  target_neff: field(optional(positive), "The effective index near which to search."),
  num_pml: field(pair(index).prefault([0, 0]), "Absorbing layers inside the plane's edges, along its two axes."),
  filter_pol: field(optional(z.enum(["te", "tm"])), "List the modes of this polarisation first."),
  ...angles,
  precision: field(z.enum(["single", "double"]).default("single"), "Floating-point precision of the modes."),
  bend_radius: field(optional(real), "Signed radius of the guide's bend, at the plane's centre.", "µm"),
  bend_axis: field(optional(z.literal([0, 1])), "Which of the plane's two axes the guide bends around."),
  track_freq: field(
    z.enum(["central", "lowest", "highest"]).nullable().default("central"),
    "The frequency whose mode order the others follow, or null to sort each by index.",
  ),
  group_index_step: field(
    z.union([positive, flag], { error: "a number, true or false" }).default(false),
    "Relative frequency step for the group index; true picks one, and false skips it.",
  ),
});
