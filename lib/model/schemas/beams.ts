/** The shapes of free waves, which a source launches and an overlap monitor looks for. */
import * as z from "zod";
import { count, field, flag, optional, pair, positive, real } from "./common.js";
import { angles } from "./mode-spec.js";

export const tilted = {
  ...angles,
  pol_angle: field(real.default(0), "Polarisation: 0 is P, in the plane of incidence, and π/2 is S.", "rad"),
};
export const roundBeam = {
  waist_radius: field(positive.default(1), "Radius at the waist.", "µm"),
  waist_distance: field(real.default(0), "How far the waist lies on the plane's − side, for both directions.", "µm"),
};
export const astigmaticBeam = {
  waist_sizes: field(pair(positive).prefault([1, 1]), "Radius at each waist.", "µm"),
  waist_distances: field(pair(real).prefault([0, 0]), "How far each waist lies on the plane's − side.", "µm"),
};
const acrossLens = count.min(3).max(1000);
export const focusedBeam = {
  numerical_aperture: field(positive, "n sin θ of the steepest ray."),
  waist_distance: field(real.default(0), "How far the focus lies on the plane's − side, for both directions.", "µm"),
  fill_lens: field(flag.default(true), "Light the lens evenly; false lights it with a Gaussian beam."),
  lens_diameter: field(optional(positive), "That of a lens which is not filled.", "µm"),
  beam_diameter: field(optional(positive), "That of the Gaussian beam on it.", "µm"),
  num_plane_waves: field(
    z.union([acrossLens, pair(acrossLens)], { error: "a whole number from 3 to 1000, or two" }).default(51),
    "Plane waves across the lens, along both of the plane's axes or along each.",
  ),
  lens_offset: field(pair(real).prefault([0, 0]), "How far the focus is moved along the plane's two axes.", "µm"),
};
