/** The modes of transmission lines, and the paths that define their voltage and current. */
import * as z from "zod";
import {
  type ValueOf,
  axis,
  center,
  component,
  count,
  direction,
  field,
  flag,
  index,
  list,
  nonNegative,
  oneOf,
  optional,
  pair,
  positive,
  real,
  size,
} from "./common.js";
import { ModeSpec, modeSearch } from "./mode-spec.js";

const sign = field(direction, "The way in which the path is followed.");
const extrapolate_to_endpoints = field(flag.default(false), "Use only the fields strictly between the path's ends.");
const polyline = {
  axis: field(axis, "The axis normal to the path's plane."),
  position: field(real, "Where the plane lies along that axis.", "µm"),
  vertices: field(list(pair(real)), "The path, in the two other axes.", "µm"),
};
const SNAP = "Move the path onto the nearest grid lines.";

export const AxisAlignedVoltageIntegralSpec = component("AxisAlignedVoltageIntegralSpec", "A voltage along a line.", {
  center,
  size,
  sign,
  extrapolate_to_endpoints,
  snap_path_to_grid: field(flag.default(false), SNAP),
});
export type AxisAlignedVoltageIntegralSpec = ValueOf<typeof AxisAlignedVoltageIntegralSpec>;

export const AxisAlignedCurrentIntegralSpec = component(
  "AxisAlignedCurrentIntegralSpec",
  "The current through a rectangle.",
  { center, size, sign, extrapolate_to_endpoints, snap_contour_to_grid: field(flag.default(false), SNAP) },
);
export type AxisAlignedCurrentIntegralSpec = ValueOf<typeof AxisAlignedCurrentIntegralSpec>;

export const Custom2DVoltageIntegralSpec = component(
  "Custom2DVoltageIntegralSpec",
  "A voltage along a path.",
  polyline,
);
export type Custom2DVoltageIntegralSpec = ValueOf<typeof Custom2DVoltageIntegralSpec>;

export const Custom2DCurrentIntegralSpec = component(
  "Custom2DCurrentIntegralSpec",
  "The current through a polygon.",
  polyline,
);
export type Custom2DCurrentIntegralSpec = ValueOf<typeof Custom2DCurrentIntegralSpec>;

const LOOPS = [AxisAlignedCurrentIntegralSpec, Custom2DCurrentIntegralSpec] as const;

export const CompositeCurrentIntegralSpec = component(
  "CompositeCurrentIntegralSpec",
  "The current through several loops.",
  {
    path_specs: field(list(oneOf(LOOPS)), "The loops."),
    sum_spec: field(z.enum(["sum", "split"]), "Add all currents, or take the larger of the two opposed sums."),
  },
);
export type CompositeCurrentIntegralSpec = ValueOf<typeof CompositeCurrentIntegralSpec>;

export const AutoImpedanceSpec = component("AutoImpedanceSpec", "An impedance from loops around the conductors.", {});
export type AutoImpedanceSpec = ValueOf<typeof AutoImpedanceSpec>;

export const CustomImpedanceSpec = component("CustomImpedanceSpec", "An impedance from given paths.", {
  voltage_spec: field(
    optional(oneOf([AxisAlignedVoltageIntegralSpec, Custom2DVoltageIntegralSpec])),
    "The path of the voltage.",
  ),
  current_spec: field(optional(oneOf([...LOOPS, CompositeCurrentIntegralSpec])), "The loop of the current."),
});
export type CustomImpedanceSpec = ValueOf<typeof CustomImpedanceSpec>;

const impedance = oneOf([AutoImpedanceSpec, CustomImpedanceSpec], "AutoImpedanceSpec");
const line = {
  ...modeSearch,
  tem_polarization_threshold: field(positive.max(1).default(0.995), "The transverse share of a TEM mode's fields."),
  qtem_polarization_threshold: field(positive.max(1).default(0.95), "The same for a quasi-TEM mode."),
};

export const MicrowaveModeSpec = component("MicrowaveModeSpec", "The modes of a line, with their impedances.", {
  ...line,
  num_modes: field(
    z.union([count, z.literal("auto")], { error: 'a whole number or "auto"' }).default(1),
    "How many modes.",
  ),
  impedance_specs: field(
    z.union([impedance, list(impedance.nullable())], { error: "an impedance spec or a list of them" }).prefault({}),
    "How the impedance of all modes, or of each, is defined.",
  ),
});
export type MicrowaveModeSpec = ValueOf<typeof MicrowaveModeSpec>;

export const MicrowaveTerminalModeSpec = component("MicrowaveTerminalModeSpec", "The terminals of a line.", {
  ...line,
  num_modes: field(count, "How many terminals."),
  impedance_specs: field(z.record(z.string(), CustomImpedanceSpec).readonly(), "The paths of each terminal, by label."),
  terminals_mapping: field(
    optional(z.record(z.string(), z.union([z.string(), pair(z.string())])).readonly()),
    "For each label, its terminal or its differential pair.",
  ),
});
export type MicrowaveTerminalModeSpec = ValueOf<typeof MicrowaveTerminalModeSpec>;

export const MICROWAVE_MODE_SPECS = [MicrowaveModeSpec, MicrowaveTerminalModeSpec] as const;
export type AnyModeSpec = ModeSpec | MicrowaveModeSpec | MicrowaveTerminalModeSpec;
export const anyModeSpec: z.ZodType<AnyModeSpec> = oneOf([ModeSpec, ...MICROWAVE_MODE_SPECS], "ModeSpec");

export const PECFrame = component("PECFrame", "A conducting frame around a mode source.", {
  length: field(count.default(2), "Its length along the guide, in cells."),
});
export type PECFrame = ValueOf<typeof PECFrame>;

export const LowFrequencySmoothingSpec = component(
  "LowFrequencySmoothingSpec",
  "Extrapolates to the frequencies that a run is too short for.",
  {
    min_sampling_time: field(nonNegative.default(1), "Frequencies with fewer periods in the run are not trusted."),
    max_sampling_time: field(nonNegative.default(5), "Frequencies with more periods in the run are left alone."),
    order: field(index.max(3).default(1), "The degree of the polynomial."),
    max_deviation: field(nonNegative.nullable().default(0.5), "The largest share by which a value may change."),
    monitors: field(list(z.string()), "The names of the monitors to smooth."),
  },
);
export type LowFrequencySmoothingSpec = ValueOf<typeof LowFrequencySmoothingSpec>;
