import * as z from "zod";
import {
  axis,
  center,
  component,
  count,
  direction,
  field,
  fieldComponent,
  flag,
  index,
  name,
  oneOf,
  pair,
  positive,
  real,
  size,
  triple,
} from "./common.js";
import { FieldDataset } from "./datasets.js";
import { ModeSpec, angles } from "./mode-spec.js";
import { sourceTime } from "./source-time.js";

const emitter = { name, center, size, source_time: field(sourceTime, "How the source varies in time.") };
const current = {
  ...emitter,
  interpolate: field(
    flag.default(true),
    "Along an axis of zero size, share the current between the two nearest grid points; false snaps it to one.",
  ),
  confine_to_bounds: field(
    flag.default(false),
    "Along other axes, drive only the grid points inside the source's box.",
  ),
};
const polarization = field(fieldComponent, "Direction of the current: electric for E, magnetic for H.");
const directed = { ...emitter, direction: field(direction, "The way along the normal axis in which the wave leaves.") };
const wave = {
  ...directed,
  ...angles,
  pol_angle: field(real.default(0), "Polarisation: 0 is P, in the plane of incidence, and π/2 is S.", "rad"),
};
const num_freqs = field(count.max(99).default(1), "Frequencies at which the profile is computed.");

export const PointDipole = component("PointDipole", "A current at one point.", {
  ...current,
  size: field(triple(z.literal(0)).prefault([0, 0, 0]), "Always zero.", "µm"),
  polarization,
});
export const UniformCurrentSource = component(
  "UniformCurrentSource",
  "A uniform current on a line, a plane or a box.",
  { ...current, polarization },
);
export const CustomCurrentSource = component("CustomCurrentSource", "Currents sampled in space.", {
  ...current,
  current_dataset: field(FieldDataset, "Electric (E) and magnetic (H) currents, placed relative to the centre."),
});
export const CustomFieldSource = component("CustomFieldSource", "A wave given by its fields on a plane.", {
  ...emitter,
  field_dataset: field(FieldDataset, "The tangential fields, placed relative to the centre."),
});
export const PlaneWave = component("PlaneWave", "A plane wave launched to one side of a plane.", wave);
export const TFSF = component("TFSF", "A plane wave inside a box; only scattered fields leave it.", {
  ...wave,
  injection_axis: field(axis, "The axis from which the angles are measured."),
});
export const GaussianBeam = component("GaussianBeam", "A round Gaussian beam.", {
  ...wave,
  num_freqs,
  waist_radius: field(positive.default(1), "Radius at the waist.", "µm"),
  waist_distance: field(real.default(0), "How far the source lies past the waist.", "µm"),
});
export const AstigmaticGaussianBeam = component(
  "AstigmaticGaussianBeam",
  "A Gaussian beam with a waist for each transverse axis.",
  {
    ...wave,
    num_freqs,
    waist_sizes: field(pair(positive).prefault([1, 1]), "Radius at each waist.", "µm"),
    waist_distances: field(pair(real).prefault([0, 0]), "How far the source lies past each waist.", "µm"),
  },
);
export const ModeSource = component("ModeSource", "One mode of a waveguide.", {
  ...directed,
  num_freqs,
  mode_spec: field(ModeSpec.prefault({}), "Which modes to find."),
  mode_index: field(index.default(0), "Which of them to launch."),
});

export const source = oneOf([
  PointDipole,
  UniformCurrentSource,
  CustomCurrentSource,
  CustomFieldSource,
  PlaneWave,
  TFSF,
  GaussianBeam,
  AstigmaticGaussianBeam,
  ModeSource,
]);
