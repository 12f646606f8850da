import * as z from "zod";
import { axis, center, component, count, field, flag, name, optional, positive, real, size, triple } from "./common.js";
import { geometry } from "./geometry.js";
import { anyMedium } from "./media.js";

const placed = {
  name,
  geometry: field(geometry, "The shape."),
  background_permittivity: field(optional(real.min(1)), "Permittivity around the shape. Only shape gradients use it."),
  background_medium: field(optional(anyMedium), "Medium around the shape. Only shape gradients use it."),
};

export const Structure = component("Structure", "A shape filled with a medium.", {
  ...placed,
  medium: field(anyMedium, "What fills the shape."),
});
export const MeshOverrideStructure = component(
  "MeshOverrideStructure",
  "A region that sets the step of an automatic grid.",
  {
    ...placed,
    dl: field(triple(positive.nullable()), "The largest step along each axis, or null to leave that axis alone.", "µm"),
    enforce: field(flag.default(false), "Use this step even where structures ask for a finer one."),
  },
);

const resistor = {
  name: field(z.string().min(1), "A unique label."),
  center,
  num_grid_cells: field(
    count.nullable().default(3),
    "The fewest cells across the element, or null to leave the grid alone.",
  ),
  resistance: field(positive, "The resistance.", "Ω"),
};

export const LumpedResistor = component("LumpedResistor", "A rectangular sheet with a given resistance.", {
  ...resistor,
  size,
  voltage_axis: field(axis, "The axis of the voltage drop."),
});
export const CoaxialLumpedResistor = component(
  "CoaxialLumpedResistor",
  "A ring with a given resistance between its rims.",
  {
    ...resistor,
    outer_diameter: field(positive, "Diameter of the outer rim.", "µm"),
    inner_diameter: field(positive, "Diameter of the inner rim.", "µm"),
    normal_axis: field(axis, "The axis normal to the ring."),
  },
);
