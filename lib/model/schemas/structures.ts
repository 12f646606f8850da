import * as z from "zod";
import { type ValueOf, component, field, flag, name, optional, positive, real, triple } from "./common.js";
import { geometry } from "./geometry.js";
import { structureMedium } from "./media.js";

const perAxis = triple(positive.nullable()).prefault([null, null, null]);
const placed = {
  name,
  geometry: field(geometry, "The shape."),
  background_permittivity: field(optional(real.min(1)), "Permittivity around the shape. Only shape gradients use it."),
  background_medium: field(optional(structureMedium), "Medium around the shape. Only shape gradients use it."),
};

export const Structure = component("Structure", "A shape filled with a medium.", {
  ...placed,
  medium: field(structureMedium, "What fills the shape."),
  priority: field(
    optional(z.int()),
    "Where structures overlap, the higher wins, and then the later. If unset, structure_priority_mode decides.",
  ),
});
export type Structure = ValueOf<typeof Structure>;

export const MeshOverrideStructure = component(
  "MeshOverrideStructure",
  "A region that sets the step of an automatic grid.",
  {
    ...placed,
    priority: field(z.int().default(0), "Where overrides overlap, the higher counts as the later."),
    dl: field(perAxis, "The largest step along each axis, or null to leave that axis alone.", "µm"),
    min_steps_per_size: field(perAxis, "The fewest steps across the shape's box along each axis, or null."),
    shadow: field(flag.default(true), "Replace the steps of what it covers; false only ever refines them."),
    drop_outside_sim: field(flag.default(true), "Have no effect if it lies outside the domain along any axis."),
    enforce: field(flag.default(false), "Use this step even where structures ask for a finer one."),
  },
);
export type MeshOverrideStructure = ValueOf<typeof MeshOverrideStructure>;
