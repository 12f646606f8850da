import * as z from "zod";
import {
  type ValueOf,
  band,
  center,
  component,
  count,
  direction,
  each,
  field,
  flag,
  index,
  name,
  nonNegative,
  oneOf,
  optional,
  positive,
  real,
  size,
} from "./common.js";
import { Box } from "./geometry.js";
import { anyModeSpec } from "./radio-lines.js";

const RATE = "2 ε0/dt";
const order = field(index.default(3), "The power of depth with which this parameter is graded.");
const sigma = {
  sigma_order: order,
  sigma_min: field(nonNegative.default(0), "Conductivity at the inner face.", RATE),
  sigma_max: field(nonNegative.default(1.5), "Conductivity at the outer face.", RATE),
};

export const AbsorberParams = component("AbsorberParams", "The grading of an absorber.", sigma);
export type AbsorberParams = ValueOf<typeof AbsorberParams>;

export const PMLParams = component("PMLParams", "The grading of a perfectly matched layer.", {
  ...sigma,
  kappa_order: order,
  kappa_min: field(nonNegative.default(0), "Real stretch at the inner face."),
  kappa_max: field(nonNegative.default(1.5), "Real stretch at the outer face."),
  alpha_order: order,
  alpha_min: field(nonNegative.default(0), "Frequency shift at the outer face.", RATE),
  alpha_max: field(nonNegative.default(1.5), "Frequency shift at the inner face.", RATE),
});
export type PMLParams = ValueOf<typeof PMLParams>;

const layers = (usual: number) => field(count.default(usual), "Cells added outside the domain.");
const extrusion = (usual: boolean) =>
  field(flag.default(usual), "Carry the media that lie two cells inside the domain on through the layers.");
const GRADING = "How the layers are graded.";

export const PML = component("PML", "A perfectly matched layer.", {
  name,
  num_layers: layers(12),
  extrude_structures: extrusion(true),
  parameters: field(PMLParams.prefault({ kappa_min: 1, kappa_max: 3, alpha_order: 1, alpha_max: 0 }), GRADING),
});
export type PML = ValueOf<typeof PML>;

export const StablePML = component("StablePML", "A thicker matched layer that diverges less readily.", {
  name,
  num_layers: layers(40),
  extrude_structures: extrusion(true),
  parameters: field(
    PMLParams.prefault({ sigma_max: 1, kappa_min: 1, kappa_max: 5, alpha_order: 1, alpha_max: 0.9 }),
    GRADING,
  ),
});
export type StablePML = ValueOf<typeof StablePML>;

export const Absorber = component("Absorber", "A graded conductor: always stable, but it reflects more than a PML.", {
  name,
  num_layers: layers(40),
  extrude_structures: extrusion(false),
  parameters: field(AbsorberParams.prefault({ sigma_max: 6.4 }), GRADING),
});
export type Absorber = ValueOf<typeof Absorber>;

export const Periodic = component("Periodic", "Joins a wall to the opposite one.", { name });
export type Periodic = ValueOf<typeof Periodic>;

export const PECBoundary = component("PECBoundary", "A perfect electric conductor.", { name });
export type PECBoundary = ValueOf<typeof PECBoundary>;

export const PMCBoundary = component("PMCBoundary", "A perfect magnetic conductor.", { name });
export type PMCBoundary = ValueOf<typeof PMCBoundary>;

export const BlochBoundary = component("BlochBoundary", "Joins a wall to the opposite one with a phase shift.", {
  name,
  bloch_vec: field(real, "The wave vector along this axis.", "2π/size"),
});
export type BlochBoundary = ValueOf<typeof BlochBoundary>;

export const ABCBoundary = component("ABCBoundary", "A wall that absorbs a wave which meets it head on.", {
  name,
  permittivity: field(optional(real.min(1)), "That of the wave's medium. If unset, that of the one at the wall."),
  conductivity: field(optional(nonNegative), "That of the wave's medium, with permittivity.", "S/µm"),
});
export type ABCBoundary = ValueOf<typeof ABCBoundary>;

export const BroadbandModeABCFitterParam = component(
  "BroadbandModeABCFitterParam",
  "How poles are fitted to a mode's index.",
  {
    max_num_poles: field(count.max(10).default(5), "The most poles to use."),
    tolerance_rms: field(nonNegative.default(1e-6), "The error at which to stop."),
    frequency_sampling_points: field(count.max(101).default(15), "How many frequencies are fitted."),
  },
);
export type BroadbandModeABCFitterParam = ValueOf<typeof BroadbandModeABCFitterParam>;

export const BroadbandModeABCSpec = component("BroadbandModeABCSpec", "A band over which a mode is absorbed.", {
  frequency_range: field(band, "The band.", "Hz"),
  fit_param: field(BroadbandModeABCFitterParam.prefault({}), "How the mode's index is fitted."),
});
export type BroadbandModeABCSpec = ValueOf<typeof BroadbandModeABCSpec>;

export const ModeABCBoundary = component("ModeABCBoundary", "A wall that absorbs one mode of a guide.", {
  name,
  plane: field(Box, "The cross-section on which the mode is solved."),
  mode_spec: field(anyModeSpec.prefault({}), "Which modes to find."),
  mode_index: field(index.default(0), "Which of them to absorb."),
  freq_spec: field(
    optional(z.union([positive, BroadbandModeABCSpec], { error: "a number or a BroadbandModeABCSpec" })),
    "The frequency or the band. If unset, the sources' carrier.",
    "Hz",
  ),
});
export type ModeABCBoundary = ValueOf<typeof ModeABCBoundary>;

export const InternalAbsorber = component("InternalAbsorber", "An absorbing plane inside the domain.", {
  center,
  size,
  direction: field(direction, "The way in which the absorbed waves travel."),
  grid_shift: field(z.int().default(0), "By how many cells the plane is moved along its normal."),
  boundary_spec: field(oneOf([ABCBoundary, ModeABCBoundary]), "The wave that it absorbs."),
});
export type InternalAbsorber = ValueOf<typeof InternalAbsorber>;

const WALLS = [
  PML,
  StablePML,
  Absorber,
  Periodic,
  PECBoundary,
  PMCBoundary,
  BlochBoundary,
  ABCBoundary,
  ModeABCBoundary,
] as const;
export type BoundaryEdge = ValueOf<(typeof WALLS)[number]>;
const boundaryEdge: z.ZodType<BoundaryEdge> = oneOf(WALLS);

export const Boundary = component(
  "Boundary",
  "The two walls of one axis.",
  each(["plus", "minus"], field(boundaryEdge.prefault({ type: "PML" }), "The wall on this side.")),
);
export type Boundary = ValueOf<typeof Boundary>;

export const BoundarySpec = component(
  "BoundarySpec",
  "The walls of the domain.",
  each(["x", "y", "z"], field(Boundary.prefault({}), "The walls across this axis.")),
);
export type BoundarySpec = ValueOf<typeof BoundarySpec>;
