import * as z from "zod";
import { FIELD_COMPONENTS } from "../axes.js";
import { DataArray } from "../data-array.js";
import { boxAround, isCloud } from "../point-cloud.js";
import { astigmaticBeam, focusedBeam, roundBeam, tilted } from "./beams.js";
import {
  type ValueOf,
  axis,
  center,
  component,
  count,
  dataArray,
  direction,
  each,
  field,
  fieldComponent,
  flag,
  index,
  list,
  nonNegative,
  nonNegativeOrInfinite,
  oneOf,
  optional,
  pair,
  point,
  positive,
  real,
  size,
  someSamples,
  triple,
  use_colocated_integration,
} from "./common.js";
import { anyMedium } from "./media.js";
import { ModeSpec } from "./mode-spec.js";
import { MICROWAVE_MODE_SPECS } from "./radio-lines.js";

export const ApodizationSpec = component(
  "ApodizationSpec",
  "A window in time, with Gaussian flanks, applied before the transform.",
  {
    start: field(optional(nonNegative), "When the window is fully open.", "s"),
    end: field(optional(nonNegativeOrInfinite), "When it begins to close.", "s"),
    width: field(optional(positive), "Standard deviation of the flanks.", "s"),
  },
);
export type ApodizationSpec = ValueOf<typeof ApodizationSpec>;

const recorder = {
  name: field(z.string().min(1), "The unique name under which the data is found."),
  center,
  size,
  interval_space: field(triple(z.literal(1)).prefault([1, 1, 1]), "Always 1: every grid point is used."),
  colocate: field(z.literal(true).default(true), "Always true: fields are interpolated to the cell corners."),
  use_colocated_integration: field(z.literal(true).default(true), "Always true."),
};
const staggered = {
  colocate: field(z.literal(false).default(false), "Always false: values stay at their own grid points."),
};
const thinned = { interval_space: field(triple(count).prefault([1, 1, 1]), "Keep every nth point along each axis.") };
export const colocate = field(flag.default(true), "Interpolate all components to the cell corners.");
const spectral = {
  ...recorder,
  freqs: field(someSamples, "The frequencies to record.", "Hz"),
  apodization: field(ApodizationSpec.prefault({}), "The window in time."),
};
const timed = {
  ...recorder,
  start: field(nonNegative.default(0), "When recording begins.", "s"),
  stop: field(optional(nonNegativeOrInfinite), "When it ends. If unset, with the run.", "s"),
  interval: field(optional(count), "Time steps between samples. If unset, 1."),
};
const COMPONENTS = "The components to record.";
export const fields = field(list(fieldComponent).prefault([...FIELD_COMPONENTS]), COMPONENTS);
const sampledFields = {
  ...thinned,
  colocate,
  use_colocated_integration,
  fields,
};
const surfaces = {
  normal_dir: field(
    optional(direction),
    "The way that counts as positive through a plane. If unset, +. A box counts outwards.",
  ),
  exclude_surfaces: field(optional(list(z.enum(["x-", "x+", "y-", "y+", "z-", "z+"]))), "Faces of a box to leave out."),
};

const SAME_FLUX = "No effect: the flux is always the one that the Yee grid conserves.";
const integrated = {
  ...surfaces,
  ...each(["colocate", "use_colocated_integration"], field(flag.default(true), SAME_FLUX)),
};

export const FieldMonitor = component("FieldMonitor", "Records fields at chosen frequencies.", {
  ...spectral,
  ...sampledFields,
});
export type FieldMonitor = ValueOf<typeof FieldMonitor>;

export const FieldTimeMonitor = component("FieldTimeMonitor", "Records fields in time.", {
  ...timed,
  ...sampledFields,
});
export type FieldTimeMonitor = ValueOf<typeof FieldTimeMonitor>;

export const FluxMonitor = component(
  "FluxMonitor",
  "Records power through a plane or out of a box at chosen frequencies.",
  {
    ...spectral,
    ...integrated,
    enable_adjoint: field(flag.default(false), "Tells Tidy3D's client to keep the fields that a gradient needs."),
  },
);
export type FluxMonitor = ValueOf<typeof FluxMonitor>;

export const FluxTimeMonitor = component("FluxTimeMonitor", "Records power through a plane or out of a box in time.", {
  ...timed,
  ...integrated,
});
export type FluxTimeMonitor = ValueOf<typeof FluxTimeMonitor>;

export const PermittivityMonitor = component("PermittivityMonitor", "Records the permittivity on the grid.", {
  ...spectral,
  ...thinned,
  ...staggered,
});
export type PermittivityMonitor = ValueOf<typeof PermittivityMonitor>;

export const MediumMonitor = component("MediumMonitor", "Records the permittivity and permeability on the grid.", {
  ...spectral,
  ...thinned,
  ...staggered,
});
export type MediumMonitor = ValueOf<typeof MediumMonitor>;

export const AuxFieldTimeMonitor = component("AuxFieldTimeMonitor", "Records the density of free carriers in time.", {
  ...timed,
  ...thinned,
  colocate,
  fields: field(list(z.enum(["Nfx", "Nfy", "Nfz"])).prefault([]), COMPONENTS),
});
export type AuxFieldTimeMonitor = ValueOf<typeof AuxFieldTimeMonitor>;

const onSurfaces = { fields: field(list(z.enum(["E", "H"])).prefault(["E", "H"]), "The fields to record.") };

export const SurfaceFieldMonitor = component(
  "SurfaceFieldMonitor",
  "Records fields on the surfaces of conductors at chosen frequencies.",
  { ...spectral, ...onSurfaces },
);
export type SurfaceFieldMonitor = ValueOf<typeof SurfaceFieldMonitor>;

export const SurfaceFieldTimeMonitor = component(
  "SurfaceFieldTimeMonitor",
  "Records fields on the surfaces of conductors in time.",
  { ...timed, ...onSurfaces },
);
export type SurfaceFieldTimeMonitor = ValueOf<typeof SurfaceFieldTimeMonitor>;

const cloud = {
  ...spectral,
  ...staggered,
  size: field(triple(nonNegative).prefault([0, 0, 0]), "Set, with the centre, to the box around the points.", "µm"),
  points: field(dataArray("PointDataArray"), "The points.", "µm"),
};
const aroundPoints = ({ points }: { points?: unknown }) =>
  points instanceof DataArray && isCloud(points) ? boxAround(points) : {};

export const PointCloudFieldMonitor = component(
  "PointCloudFieldMonitor",
  "Records fields at scattered points.",
  {
    ...cloud,
    fields: field(list(z.enum([...FIELD_COMPONENTS, "Dx", "Dy", "Dz"])).prefault([...FIELD_COMPONENTS]), COMPONENTS),
  },
  aroundPoints,
);
export type PointCloudFieldMonitor = ValueOf<typeof PointCloudFieldMonitor>;

export const PointCloudPermittivityMonitor = component(
  "PointCloudPermittivityMonitor",
  "Records the permittivity at scattered points.",
  cloud,
  aroundPoints,
);
export type PointCloudPermittivityMonitor = ValueOf<typeof PointCloudPermittivityMonitor>;

export const DipoleEmissionMonitor = component(
  "DipoleEmissionMonitor",
  "Records, by reciprocity, what dipoles at scattered points would send towards the source.",
  {
    ...cloud,
    fields: field(
      z
        .tuple([z.literal("Ex"), z.literal("Ey"), z.literal("Ez")])
        .readonly()
        .prefault(["Ex", "Ey", "Ez"]),
      "Always all of E.",
    ),
    position_weights: field(
      z.union([list(nonNegative), list(triple(nonNegative))], { error: "a list of numbers or of triples" }),
      "The weight of each point in the sum, or of each axis at each point.",
    ),
    store_position_indexes: field(list(index).prefault([]), "The points whose own emission is kept too."),
  },
  aroundPoints,
);
export type DipoleEmissionMonitor = ValueOf<typeof DipoleEmissionMonitor>;

export const DiffractionMonitor = component(
  "DiffractionMonitor",
  "Records the diffraction orders of a periodic cell.",
  {
    ...spectral,
    ...staggered,
    normal_dir: field(direction.default("+"), "The way in which the recorded orders travel."),
  },
);
export type DiffractionMonitor = ValueOf<typeof DiffractionMonitor>;

export const conjugated_dot_product = field(flag.default(true), "Conjugate one of the two fields in an overlap.");
const overlapping = {
  ...spectral,
  colocate,
  use_colocated_integration,
  conjugated_dot_product,
  store_fields_direction: field(optional(direction), "Keep the profiles of the waves that travel this way."),
};
const MODES = "Which modes to find.";
const modal = { ...overlapping, mode_spec: field(ModeSpec.prefault({}), MODES) };
export const solvedModes = {
  direction: field(direction.default("+"), "The way in which the modes travel."),
  fields,
};

export const ModeMonitor = component("ModeMonitor", "Records the amplitude of each mode in both directions.", modal);
export type ModeMonitor = ValueOf<typeof ModeMonitor>;

export const ModeSolverMonitor = component("ModeSolverMonitor", "Records the modes themselves.", {
  ...modal,
  ...solvedModes,
});
export type ModeSolverMonitor = ValueOf<typeof ModeSolverMonitor>;

export const ModeTimeMonitor = component("ModeTimeMonitor", "Records the amplitude of each mode in time.", {
  ...timed,
  ...staggered,
  use_colocated_integration: field(z.literal(false).default(false), "Always false."),
  interval: field(z.literal(1).default(1), "Always 1: every step is recorded."),
  mode_spec: modal.mode_spec,
  freq_spec: field(optional(positive), "The frequency of the modes. If unset, the first source's carrier.", "Hz"),
});
export type ModeTimeMonitor = ValueOf<typeof ModeTimeMonitor>;

const lineModal = {
  ...overlapping,
  mode_spec: field(oneOf(MICROWAVE_MODE_SPECS, "MicrowaveModeSpec").prefault({}), MODES),
};

export const MicrowaveModeMonitor = component(
  "MicrowaveModeMonitor",
  "Records the amplitudes and impedances of a line's modes.",
  lineModal,
);
export type MicrowaveModeMonitor = ValueOf<typeof MicrowaveModeMonitor>;

export const MicrowaveModeSolverMonitor = component(
  "MicrowaveModeSolverMonitor",
  "Records a line's modes and their impedances.",
  { ...lineModal, ...solvedModes },
);
export type MicrowaveModeSolverMonitor = ValueOf<typeof MicrowaveModeSolverMonitor>;

export const GaussianOverlapMonitor = component(
  "GaussianOverlapMonitor",
  "Records the amplitude of a round Gaussian beam in both directions.",
  { ...overlapping, ...tilted, ...roundBeam },
);
export type GaussianOverlapMonitor = ValueOf<typeof GaussianOverlapMonitor>;

export const AstigmaticGaussianOverlapMonitor = component(
  "AstigmaticGaussianOverlapMonitor",
  "Records the amplitude of an astigmatic Gaussian beam in both directions.",
  { ...overlapping, ...tilted, ...astigmaticBeam },
);
export type AstigmaticGaussianOverlapMonitor = ValueOf<typeof AstigmaticGaussianOverlapMonitor>;

export const ThinLensOverlapMonitor = component(
  "ThinLensOverlapMonitor",
  "Records the amplitude of a lens's focused beam in both directions.",
  { ...overlapping, ...tilted, ...focusedBeam },
);
export type ThinLensOverlapMonitor = ValueOf<typeof ThinLensOverlapMonitor>;

const projecting = {
  ...spectral,
  ...surfaces,
  ...thinned,
  custom_origin: field(optional(point), "Origin of the observation points. If unset, the centre.", "µm"),
  far_field_approx: field(flag.default(true), "Assume that the points are far from the monitor."),
  window_size: field(
    pair(nonNegative.max(1)).prefault([0, 0]),
    "The share of a plane, along each axis, over which fields fade towards its edges.",
  ),
  medium: field(optional(anyMedium), "The medium to project through. If unset, the one around the monitor."),
  proj_distance: field(real.default(1e6), "Distance from the origin to the observation points.", "µm"),
};
const proj_axis = field(axis, "The axis normal to the observation plane.");

const spherical = {
  ...projecting,
  theta: field(someSamples, "Polar angles from z.", "rad"),
  phi: field(someSamples, "Azimuths from x.", "rad"),
};

export const FieldProjectionAngleMonitor = component(
  "FieldProjectionAngleMonitor",
  "Projects fields onto a sphere.",
  spherical,
);
export type FieldProjectionAngleMonitor = ValueOf<typeof FieldProjectionAngleMonitor>;

export const DirectivityMonitor = component("DirectivityMonitor", "Records an antenna's far field and power.", {
  ...spherical,
  far_field_approx: field(z.literal(true).default(true), "Always true."),
});
export type DirectivityMonitor = ValueOf<typeof DirectivityMonitor>;

export const FieldProjectionCartesianMonitor = component(
  "FieldProjectionCartesianMonitor",
  "Projects fields onto a plane.",
  {
    ...projecting,
    proj_axis,
    ...each(["x", "y"], field(someSamples, "Positions along this axis of the observation plane.", "µm")),
  },
);
export type FieldProjectionCartesianMonitor = ValueOf<typeof FieldProjectionCartesianMonitor>;

export const FieldProjectionKSpaceMonitor = component(
  "FieldProjectionKSpaceMonitor",
  "Projects fields onto directions in k-space.",
  {
    ...projecting,
    proj_axis,
    ...each(
      ["ux", "uy"],
      field(real.min(-1).max(1).array().min(1).readonly(), "This component of the unit wave vector."),
    ),
  },
);
export type FieldProjectionKSpaceMonitor = ValueOf<typeof FieldProjectionKSpaceMonitor>;

export type ProjectionMonitor =
  FieldProjectionAngleMonitor | FieldProjectionCartesianMonitor | FieldProjectionKSpaceMonitor;
export type OverlapMonitor = GaussianOverlapMonitor | AstigmaticGaussianOverlapMonitor | ThinLensOverlapMonitor;

const MONITORS = [
  FieldMonitor,
  FieldTimeMonitor,
  AuxFieldTimeMonitor,
  FluxMonitor,
  FluxTimeMonitor,
  PermittivityMonitor,
  MediumMonitor,
  ModeMonitor,
  ModeSolverMonitor,
  ModeTimeMonitor,
  GaussianOverlapMonitor,
  AstigmaticGaussianOverlapMonitor,
  ThinLensOverlapMonitor,
  DiffractionMonitor,
  FieldProjectionAngleMonitor,
  FieldProjectionCartesianMonitor,
  FieldProjectionKSpaceMonitor,
  PointCloudFieldMonitor,
  PointCloudPermittivityMonitor,
  DipoleEmissionMonitor,
  SurfaceFieldMonitor,
  SurfaceFieldTimeMonitor,
  DirectivityMonitor,
  MicrowaveModeMonitor,
  MicrowaveModeSolverMonitor,
] as const;
export type Monitor = ValueOf<(typeof MONITORS)[number]>;
export const monitor: z.ZodType<Monitor> = oneOf(MONITORS, "FieldProjectionAngleMonitor");
