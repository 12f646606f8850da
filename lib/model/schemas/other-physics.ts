/** What a medium may hold for the solvers of heat and charge. It is saved with the medium, and affects no field. */
import * as z from "zod";
import {
  type ValueOf,
  carried,
  component,
  field,
  name,
  nonNegative,
  oneOf,
  optional,
  point,
  positive,
} from "./common.js";

const fluid = {
  name,
  thermal_conductivity: field(optional(nonNegative), "Thermal conductivity.", "W/(µm K)"),
  viscosity: field(optional(nonNegative), "Dynamic viscosity.", "kg/(µm s)"),
  specific_heat: field(optional(nonNegative), "Specific heat at constant pressure.", "µm²/(s² K)"),
  density: field(optional(nonNegative), "Mass density.", "kg/µm³"),
  expansivity: field(optional(nonNegative), "Coefficient of thermal expansion.", "1/K"),
};
const AnisotropicConductivity = carried("AnisotropicConductivity", "A thermal conductivity for each principal axis.");
const solid = {
  name,
  capacity: field(optional(positive), "Specific heat capacity.", "J/(kg K)"),
  conductivity: field(
    z.union([positive, AnisotropicConductivity], { error: "a number or an AnisotropicConductivity" }),
    "Thermal conductivity.",
    "W/(µm K)",
  ),
  density: field(optional(positive), "Mass density.", "kg/µm³"),
  velocity: field(optional(point), "The velocity at which the solid carries heat along.", "µm/s"),
};

export const FluidSpec = component("FluidSpec", "The thermal properties of a fluid.", fluid);
export type FluidSpec = ValueOf<typeof FluidSpec>;

export const FluidMedium = component("FluidMedium", "Another name for a FluidSpec.", fluid);
export type FluidMedium = ValueOf<typeof FluidMedium>;

export const SolidSpec = component("SolidSpec", "The thermal properties of a solid.", solid);
export type SolidSpec = ValueOf<typeof SolidSpec>;

export const SolidMedium = component("SolidMedium", "Another name for a SolidSpec.", solid);
export type SolidMedium = ValueOf<typeof SolidMedium>;

export const HEAT_MEDIA = [FluidSpec, SolidSpec, FluidMedium, SolidMedium] as const;
export type HeatMedium = ValueOf<(typeof HEAT_MEDIA)[number]>;
export const heatMedium: z.ZodType<HeatMedium> = oneOf(HEAT_MEDIA, "FluidSpec", "SolidSpec");

export const CHARGE_MEDIA = [
  carried("ChargeConductorMedium", "A conductor, as a solver of charge sees it."),
  carried("ChargeInsulatorMedium", "An insulator, as a solver of charge sees it."),
  carried("SemiconductorMedium", "A semiconductor, as a solver of charge sees it."),
] as const;
export type ChargeMedium = ValueOf<(typeof CHARGE_MEDIA)[number]>;
export const chargeMedium: z.ZodType<ChargeMedium> = oneOf(CHARGE_MEDIA);
