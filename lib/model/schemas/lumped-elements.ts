import * as z from "zod";
import {
  type ValueOf,
  axis,
  band,
  center,
  component,
  count,
  each,
  field,
  flag,
  list,
  nonNegative,
  oneOf,
  optional,
  positive,
  real,
  size,
  uniqueName,
} from "./common.js";

const lumped = {
  name: uniqueName,
  center,
  num_grid_cells: field(
    count.nullable().default(1),
    "The fewest cells of an automatic grid across the element, or null to leave the steps alone.",
  ),
  enable_snapping_points: field(flag.default(true), "Put the boundaries of an automatic grid's cells on the element."),
};
const rectangular = {
  ...lumped,
  size,
  voltage_axis: field(axis, "The axis of the voltage drop."),
  snap_perimeter_to_grid: field(flag.default(true), "Move its ends to cell boundaries, and its sides to cell centres."),
};
const resistance = field(positive, "The resistance.", "Ω");

export const LumpedResistor = component("LumpedResistor", "A rectangular sheet with a given resistance.", {
  ...rectangular,
  resistance,
});
export type LumpedResistor = ValueOf<typeof LumpedResistor>;

export const CoaxialLumpedResistor = component(
  "CoaxialLumpedResistor",
  "A ring with a given resistance between its rims.",
  {
    ...lumped,
    resistance,
    outer_diameter: field(positive, "Diameter of the outer rim.", "µm"),
    inner_diameter: field(positive, "Diameter of the inner rim.", "µm"),
    normal_axis: field(axis, "The axis normal to the ring."),
  },
);
export type CoaxialLumpedResistor = ValueOf<typeof CoaxialLumpedResistor>;

export const RLCNetwork = component("RLCNetwork", "A resistor, an inductor and a capacitor, or some of them.", {
  resistance: field(optional(positive), "The resistance.", "Ω"),
  capacitance: field(optional(positive), "The capacitance.", "F"),
  inductance: field(optional(positive), "The inductance.", "H"),
  network_topology: field(z.enum(["series", "parallel"]).default("series"), "How they are joined."),
});
export type RLCNetwork = ValueOf<typeof RLCNetwork>;

export const AdmittanceNetwork = component("AdmittanceNetwork", "An admittance as a ratio of polynomials in s.", {
  a: field(list(nonNegative), "Coefficients of the numerator, by rising power."),
  b: field(list(nonNegative), "Coefficients of the denominator, by rising power."),
});
export type AdmittanceNetwork = ValueOf<typeof AdmittanceNetwork>;

export const LumpedCircuitComponent = component("LumpedCircuitComponent", "One part of a circuit.", {
  element_type: field(z.enum(["R", "L", "C"]), "Its kind."),
  ...each(["node_plus", "node_minus"], field(z.string().min(1), "The name of the node at this end.")),
  value: field(positive, "Its resistance, inductance or capacitance.", "Ω, H or F"),
  name: field(z.string().default(""), "A label."),
});
export type LumpedCircuitComponent = ValueOf<typeof LumpedCircuitComponent>;

export const CircuitImpedanceModel = component("CircuitImpedanceModel", "A circuit with one port, fitted by poles.", {
  components: field(list(LumpedCircuitComponent), "Its parts."),
  port_node_plus: field(z.string().default("1"), "The node of the port's signal."),
  port_node_minus: field(z.string().default("0"), "The node of the port's reference."),
  freq_range: field(optional(band), "The band of the fit.", "Hz"),
  n_freqs: field(z.int().min(5).default(10), "How many frequencies are fitted."),
  fit_tolerance: field(real.default(1e-5), "The error at which to stop."),
  min_num_poles: field(z.int().default(1), "The fewest poles to try."),
  max_num_poles: field(z.int().default(5), "The most poles to use."),
  fit_show_progress: field(flag.default(false), "Whether Tidy3D shows the fit's progress."),
});
export type CircuitImpedanceModel = ValueOf<typeof CircuitImpedanceModel>;

export const LinearLumpedElement = component("LinearLumpedElement", "A rectangular sheet that acts as a network.", {
  ...rectangular,
  network: field(oneOf([RLCNetwork, AdmittanceNetwork, CircuitImpedanceModel]), "The network."),
  dist_type: field(
    z.enum(["off", "laterally_only", "on"]).default("on"),
    "Whether the network lies in one cell, in one row across the sheet, or all over it.",
  ),
});
export type LinearLumpedElement = ValueOf<typeof LinearLumpedElement>;

const LUMPED_ELEMENTS = [LumpedResistor, CoaxialLumpedResistor, LinearLumpedElement] as const;
export type LumpedElement = LumpedResistor | CoaxialLumpedResistor | LinearLumpedElement;
export const lumpedElement: z.ZodType<LumpedElement> = oneOf(LUMPED_ELEMENTS);
