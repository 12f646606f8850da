import * as z from "zod";
import { FIELD_COMPONENTS } from "../axes.js";
import {
  axis,
  center,
  component,
  count,
  direction,
  each,
  field,
  fieldComponent,
  flag,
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
  triple,
} from "./common.js";
import { anyMedium } from "./media.js";
import { ModeSpec } from "./mode-spec.js";

export const ApodizationSpec = component(
  "ApodizationSpec",
  "A window in time, with Gaussian flanks, applied before the transform.",
  {
    start: field(optional(nonNegative), "When the window is fully open.", "s"),
    end: field(optional(nonNegativeOrInfinite), "When it begins to close.", "s"),
    width: field(optional(positive), "Standard deviation of the flanks.", "s"),
  },
);

const someSamples = real.array().min(1).readonly();
const recorder = {
  name: field(z.string().min(1), "The unique name under which the data is found."),
  center,
  size,
  interval_space: field(triple(z.literal(1)).prefault([1, 1, 1]), "Always 1: every grid point is used."),
  colocate: field(z.literal(true).default(true), "Always true: fields are interpolated to the cell corners."),
};
const staggered = {
  colocate: field(z.literal(false).default(false), "Always false: values stay at their own grid points."),
};
const thinned = { interval_space: field(triple(count).prefault([1, 1, 1]), "Keep every nth point along each axis.") };
const colocate = field(flag.default(true), "Interpolate all components to the cell corners.");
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
const sampledFields = {
  ...thinned,
  colocate,
  fields: field(list(fieldComponent).prefault([...FIELD_COMPONENTS]), "The components to record."),
};
const surfaces = {
  normal_dir: field(
    optional(direction),
    "The way that counts as positive through a plane. If unset, +. A box counts outwards.",
  ),
  exclude_surfaces: field(optional(list(z.enum(["x-", "x+", "y-", "y+", "z-", "z+"]))), "Faces of a box to leave out."),
};

export const FieldMonitor = component("FieldMonitor", "Records fields at chosen frequencies.", {
  ...spectral,
  ...sampledFields,
});
export const FieldTimeMonitor = component("FieldTimeMonitor", "Records fields in time.", {
  ...timed,
  ...sampledFields,
});
export const FluxMonitor = component(
  "FluxMonitor",
  "Records power through a plane or out of a box at chosen frequencies.",
  { ...spectral, ...surfaces },
);
export const FluxTimeMonitor = component("FluxTimeMonitor", "Records power through a plane or out of a box in time.", {
  ...timed,
  ...surfaces,
});
export const PermittivityMonitor = component("PermittivityMonitor", "Records the permittivity on the grid.", {
  ...spectral,
  ...thinned,
  ...staggered,
});
export const DiffractionMonitor = component(
  "DiffractionMonitor",
  "Records the diffraction orders of a periodic cell.",
  {
    ...spectral,
    ...staggered,
    normal_dir: field(direction.default("+"), "The way in which the recorded orders travel."),
  },
);

const modal = {
  ...spectral,
  mode_spec: field(ModeSpec, "Which modes to find."),
  store_fields_direction: field(optional(direction), "Keep the profiles of the modes that travel this way."),
};

export const ModeMonitor = component("ModeMonitor", "Records the amplitude of each mode in both directions.", {
  ...modal,
  ...staggered,
});
export const ModeSolverMonitor = component("ModeSolverMonitor", "Records the modes themselves.", {
  ...modal,
  colocate,
  direction: field(direction.default("+"), "The way in which the modes travel."),
});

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

export const FieldProjectionAngleMonitor = component("FieldProjectionAngleMonitor", "Projects fields onto a sphere.", {
  ...projecting,
  theta: field(someSamples, "Polar angles from z.", "rad"),
  phi: field(someSamples, "Azimuths from x.", "rad"),
});
export const FieldProjectionCartesianMonitor = component(
  "FieldProjectionCartesianMonitor",
  "Projects fields onto a plane.",
  {
    ...projecting,
    proj_axis,
    ...each(["x", "y"], field(someSamples, "Positions along this axis of the observation plane.", "µm")),
  },
);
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

export const monitor = oneOf([
  FieldMonitor,
  FieldTimeMonitor,
  FluxMonitor,
  FluxTimeMonitor,
  PermittivityMonitor,
  ModeMonitor,
  ModeSolverMonitor,
  DiffractionMonitor,
  FieldProjectionAngleMonitor,
  FieldProjectionCartesianMonitor,
  FieldProjectionKSpaceMonitor,
]);
