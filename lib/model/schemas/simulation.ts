import * as z from "zod";
import { FORMAT_VERSION } from "../version.js";
import { BoundarySpec } from "./boundaries.js";
import {
  center,
  component,
  field,
  flag,
  index,
  list,
  nonNegative,
  oneOf,
  parities,
  positive,
  realOrArray,
  triple,
} from "./common.js";
import { GridSpec, SubpixelSpec } from "./grid-spec.js";
import { medium3D } from "./media.js";
import { monitor } from "./monitors.js";
import { source } from "./sources.js";
import { CoaxialLumpedResistor, LumpedResistor, Structure } from "./structures.js";

export const RunTimeSpec = component("RunTimeSpec", "A run time worked out from the sources and the domain.", {
  quality_factor: field(positive, "How many times light may cross the domain."),
  source_factor: field(positive.default(3), "How many times the sources' duration to add."),
});

export const Simulation = component("Simulation", "Everything that defines one run.", {
  center,
  size: field(
    triple(nonNegative),
    "Side lengths of the domain, without absorbing layers. A zero removes that dimension.",
    "µm",
  ),
  run_time: field(
    z.union([positive, RunTimeSpec], { error: "a number or a RunTimeSpec" }),
    "The longest time to simulate.",
    "s",
  ),
  medium: field(medium3D.prefault({ type: "Medium" }), "The background."),
  structures: field(list(Structure).prefault([]), "The objects. Later ones cover earlier ones."),
  sources: field(list(source).prefault([]), "What drives the fields."),
  monitors: field(list(monitor).prefault([]), "What is recorded."),
  lumped_elements: field(list(oneOf([LumpedResistor, CoaxialLumpedResistor])).prefault([]), "Circuit elements."),
  boundary_spec: field(BoundarySpec.prefault({}), "The walls."),
  symmetry: field(
    parities.prefault([0, 0, 0]),
    "Mirror planes through the centre: 1 is even (PMC), −1 is odd (PEC) and 0 is none.",
  ),
  grid_spec: field(GridSpec.prefault({}), "The grid."),
  subpixel: field(
    z.union([flag, SubpixelSpec], { error: "true, false or a SubpixelSpec" }).prefault({}),
    "Smoothing of interfaces: true is the default SubpixelSpec, and false staircases them all.",
  ),
  courant: field(positive.max(1).default(0.99), "The time step as a share of the largest stable one."),
  shutoff: field(
    nonNegative.default(1e-5),
    "Stop once the field energy has fallen to this share of its peak; 0 never stops early.",
  ),
  normalize_index: field(
    index.nullable().default(0),
    "The source by whose spectrum frequency data is divided, or null for none.",
  ),
  post_norm: field(realOrArray("FreqDataArray").default(1), "A factor on the fields of an adjoint run."),
  simulation_type: field(
    z.enum(["autograd_fwd", "autograd_bwd", "tidy3d"]).nullable().default("tidy3d"),
    "Marks the two runs of a gradient.",
  ),
  version: field(z.string().default(FORMAT_VERSION), "The version of the file format."),
});
