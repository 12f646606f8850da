import * as z from "zod";
import { astigmaticBeam, focusedBeam, roundBeam, tilted } from "./beams.js";
import {
  type ValueOf,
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
  optional,
  size,
  triple,
  use_colocated_integration,
} from "./common.js";
import { FieldDataset } from "./datasets.js";
import { MicrowaveTerminalModeSpec, PECFrame, anyModeSpec } from "./radio-lines.js";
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
const directed = {
  ...emitter,
  use_colocated_integration,
  direction: field(direction, "The way along the normal axis in which the wave leaves."),
};
const PROFILES = "Frequencies at which the profile is computed.";
const METHOD = "How Tidy3D joins those profiles. leapwave always uses Chebyshev polynomials.";
const broadband = {
  ...directed,
  num_freqs: field(count.max(99).default(1), PROFILES),
  broadband_method: field(z.enum(["chebyshev", "pole_residue"]).default("chebyshev"), METHOD),
};

export const FixedInPlaneKSpec = component(
  "FixedInPlaneKSpec",
  "Keeps the carrier's wave vector along the plane, so that the angle changes with frequency.",
  {},
);
export type FixedInPlaneKSpec = ValueOf<typeof FixedInPlaneKSpec>;

export const FixedAngleSpec = component("FixedAngleSpec", "Keeps the angle at every frequency.", {});
export type FixedAngleSpec = ValueOf<typeof FixedAngleSpec>;

const planeWave = (profiles: number) => ({
  ...directed,
  ...tilted,
  num_freqs: field(count.max(20).default(profiles), "Has no effect: the wave is exact at every frequency."),
  broadband_method: field(z.literal("chebyshev").default("chebyshev"), METHOD),
  angular_spec: field(
    oneOf([FixedInPlaneKSpec, FixedAngleSpec]).prefault({ type: "FixedInPlaneKSpec" }),
    "What stays the same across the band.",
  ),
});

export const PointDipole = component("PointDipole", "A current at one point.", {
  ...current,
  size: field(triple(z.literal(0)).prefault([0, 0, 0]), "Always zero.", "µm"),
  polarization,
});
export type PointDipole = ValueOf<typeof PointDipole>;

export const UniformCurrentSource = component(
  "UniformCurrentSource",
  "A uniform current on a line, a plane or a box.",
  {
    ...current,
    polarization,
    current_amplitude_definition: field(
      z.enum(["density", "total"]).default("density"),
      "Whether the amplitude is a current density, or the whole current through the cross-section.",
    ),
  },
);
export type UniformCurrentSource = ValueOf<typeof UniformCurrentSource>;

export const CustomCurrentSource = component("CustomCurrentSource", "Currents sampled in space.", {
  ...current,
  current_dataset: field(FieldDataset, "Electric (E) and magnetic (H) currents, placed relative to the centre."),
});
export type CustomCurrentSource = ValueOf<typeof CustomCurrentSource>;

export const CustomFieldSource = component("CustomFieldSource", "A wave given by its fields on a plane.", {
  ...emitter,
  use_colocated_integration,
  field_dataset: field(FieldDataset, "The tangential fields, placed relative to the centre."),
});
export type CustomFieldSource = ValueOf<typeof CustomFieldSource>;

export const PlaneWave = component("PlaneWave", "A plane wave launched to one side of a plane.", planeWave(3));
export type PlaneWave = ValueOf<typeof PlaneWave>;

export const TFSF = component("TFSF", "A plane wave inside a box; only scattered fields leave it.", {
  ...planeWave(1),
  injection_axis: field(axis, "The axis from which the angles are measured."),
});
export type TFSF = ValueOf<typeof TFSF>;

export const GaussianBeam = component("GaussianBeam", "A round Gaussian beam.", {
  ...broadband,
  ...tilted,
  ...roundBeam,
});
export type GaussianBeam = ValueOf<typeof GaussianBeam>;

export const AstigmaticGaussianBeam = component(
  "AstigmaticGaussianBeam",
  "A Gaussian beam with a waist for each transverse axis.",
  { ...broadband, ...tilted, ...astigmaticBeam },
);
export type AstigmaticGaussianBeam = ValueOf<typeof AstigmaticGaussianBeam>;

export const ThinLensBeam = component("ThinLensBeam", "The beam that an ideal lens focuses.", {
  ...broadband,
  ...tilted,
  ...focusedBeam,
});
export type ThinLensBeam = ValueOf<typeof ThinLensBeam>;

const guided = { ...broadband, frame: field(optional(PECFrame), "A conducting frame around the plane.") };

export const ModeSource = component("ModeSource", "One mode of a waveguide.", {
  ...guided,
  mode_spec: field(anyModeSpec.prefault({}), "Which modes to find."),
  mode_index: field(index.default(0), "Which of them to launch."),
});
export type ModeSource = ValueOf<typeof ModeSource>;

export const MicrowaveTerminalSource = component("MicrowaveTerminalSource", "Drives one terminal of a line.", {
  ...guided,
  mode_spec: field(MicrowaveTerminalModeSpec, "The line's terminals."),
  terminal_label: field(z.string(), "Which of them to drive."),
});
export type MicrowaveTerminalSource = ValueOf<typeof MicrowaveTerminalSource>;

const SOURCES = [
  PointDipole,
  UniformCurrentSource,
  CustomCurrentSource,
  CustomFieldSource,
  PlaneWave,
  TFSF,
  GaussianBeam,
  AstigmaticGaussianBeam,
  ThinLensBeam,
  ModeSource,
  MicrowaveTerminalSource,
] as const;
export type Source = ValueOf<(typeof SOURCES)[number]>;
export const source: z.ZodType<Source> = oneOf(SOURCES);
