import * as z from "zod";
import { FORMAT_VERSION } from "../version.js";
import { BoundarySpec, InternalAbsorber } from "./boundaries.js";
import {
  type ValueOf,
  center,
  component,
  field,
  flag,
  index,
  list,
  nonNegative,
  oneOf,
  optional,
  parities,
  positive,
  realOrArray,
  someSamples,
  triple,
  use_colocated_integration,
} from "./common.js";
import { Box } from "./geometry.js";
import { GridSpec } from "./grid-spec.js";
import { lumpedElement } from "./lumped-elements.js";
import { medium3D } from "./media.js";
import {
  MediumMonitor,
  ModeMonitor,
  ModeSolverMonitor,
  PermittivityMonitor,
  colocate,
  conjugated_dot_product,
  monitor,
  solvedModes,
} from "./monitors.js";
import { LowFrequencySmoothingSpec, anyModeSpec } from "./radio-lines.js";
import { ModeSource, source } from "./sources.js";
import { Structure } from "./structures.js";
import { SubpixelSpec } from "./subpixel.js";

export const RunTimeSpec = component("RunTimeSpec", "A run time worked out from the sources and the domain.", {
  quality_factor: field(positive, "How many times light may cross the domain."),
  source_factor: field(positive.default(3), "How many times the sources' duration to add."),
});
export type RunTimeSpec = ValueOf<typeof RunTimeSpec>;

const structure: z.ZodType<Structure> = Structure;
const walls: z.ZodType<BoundarySpec> = BoundarySpec;
const grid: z.ZodType<GridSpec> = GridSpec;

// The format spells micro as the Greek letter, and keyboards give the micro sign, which looks the same.
const lengthUnit = z.preprocess(
  (unit) => (typeof unit === "string" ? unit.normalize("NFKC") : unit),
  z.enum(["nm", "μm", "um", "mm", "cm", "m", "mil", "in"]),
);

/** What both kinds of simulation have: a domain, what fills it, and its grid. */
const scene = {
  center,
  size: field(
    triple(nonNegative),
    "Side lengths of the domain, without absorbing layers. A zero removes that dimension.",
    "µm",
  ),
  medium: field(medium3D.prefault({ type: "Medium" }), "The background."),
  structures: field(list(structure).prefault([]), "The objects. Of equal priority, later ones cover earlier ones."),
  structure_priority_mode: field(
    z.enum(["equal", "conductor"]).default("equal"),
    'The priority of a structure that has none: 0, but with "conductor" 100 for PEC and 90 for a lossy metal.',
  ),
  lumped_elements: field(list(lumpedElement).prefault([]), "Circuit elements."),
  boundary_spec: field(walls.prefault({}), "The walls."),
  symmetry: field(
    parities.prefault([0, 0, 0]),
    "Mirror planes through the centre: 1 is even (PMC), −1 is odd (PEC) and 0 is none.",
  ),
  grid_spec: field(grid.prefault({}), "The grid."),
  subpixel: field(
    z.union([flag, SubpixelSpec], { error: "true, false or a SubpixelSpec" }).prefault({}),
    "Smoothing of interfaces: true is the default SubpixelSpec, and false staircases them all.",
  ),
  post_norm: field(
    realOrArray("FreqDataArray").default(1),
    "A factor that Tidy3D's client puts on the fields of an adjoint run.",
  ),
  simulation_type: field(
    z.enum(["autograd_fwd", "autograd_bwd", "tidy3d"]).nullable().default("tidy3d"),
    "Marks the two runs of a gradient.",
  ),
  plot_length_units: field(lengthUnit.nullable().default("μm"), "The unit of lengths in Tidy3D's plots."),
  version: field(z.string().default(FORMAT_VERSION), "The version of the file format."),
};

export const Simulation = component("Simulation", "Everything that defines one run.", {
  ...scene,
  run_time: field(
    z.union([positive, RunTimeSpec], { error: "a number or a RunTimeSpec" }),
    "The longest time to simulate.",
    "s",
  ),
  sources: field(list(source).prefault([]), "What drives the fields."),
  monitors: field(list(monitor).prefault([]), "What is recorded."),
  internal_absorbers: field(list(InternalAbsorber).prefault([]), "Absorbing planes inside the domain."),
  courant: field(positive.max(1).default(0.99), "The time step as a share of the largest stable one."),
  relax_courant: field(flag.default(false), "Take a longer time step where the smallest cells allow one."),
  precision: field(z.enum(["hybrid", "double"]).default("hybrid"), "Floating-point precision of the stepped fields."),
  shutoff: field(
    nonNegative.default(1e-5),
    "Stop once the field energy has fallen to this share of its peak; 0 never stops early.",
  ),
  normalize_index: field(
    index.nullable().default(0),
    "The source by whose spectrum frequency data is divided, or null for none.",
  ),
  low_freq_smoothing: field(optional(LowFrequencySmoothingSpec), "Extrapolation to the lowest frequencies."),
});
export type Simulation = ValueOf<typeof Simulation>;

const none = field(z.tuple([]).readonly().prefault([]), "Always empty.");

export const ModeSimulation = component("ModeSimulation", "The modes of one cross-section, without stepping.", {
  ...scene,
  mode_spec: field(anyModeSpec, "Which modes to find."),
  freqs: field(someSamples, "Their frequencies.", "Hz"),
  plane: field(
    optional(oneOf([Box, ModeSource, ModeMonitor, ModeSolverMonitor], "Box")),
    "The cross-section. If unset, the domain, which must then be flat.",
  ),
  ...solvedModes,
  colocate,
  use_colocated_integration,
  conjugated_dot_product,
  monitors: field(list(oneOf([PermittivityMonitor, MediumMonitor])).prefault([]), "What is recorded beside the modes."),
  sources: none,
  internal_absorbers: none,
});
export type ModeSimulation = ValueOf<typeof ModeSimulation>;
