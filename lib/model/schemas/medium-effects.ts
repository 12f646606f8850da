import * as z from "zod";
import {
  type ValueOf,
  component,
  count,
  dataArray,
  each,
  field,
  interpolation,
  list,
  nonNegative,
  nonNegativeOrInfinite,
  oneOf,
  optional,
  pair,
  positive,
  real,
  realOrArray,
  realOrComplex,
} from "./common.js";
import { carrier } from "./source-time.js";

// These coefficients are complex only in a model that keeps a meaning from before 2.10.
const n0 = field(optional(realOrComplex), "Linear refractive index. If unset, the medium's at the source frequency.");

export const NonlinearSusceptibility = component(
  "NonlinearSusceptibility",
  "An instantaneous third-order polarisation.",
  {
    chi3: field(real.default(0), "Third-order susceptibility.", "µm²/V²"),
    numiters: field(optional(count), "The older place of NonlinearSpec's num_iters."),
  },
);
export type NonlinearSusceptibility = ValueOf<typeof NonlinearSusceptibility>;

export const KerrNonlinearity = component("KerrNonlinearity", "An index that changes with intensity.", {
  n2: field(realOrComplex.default(0), "Change of index per intensity.", "µm²/W"),
  n0,
});
export type KerrNonlinearity = ValueOf<typeof KerrNonlinearity>;

export const TwoPhotonAbsorption = component(
  "TwoPhotonAbsorption",
  "Loss that grows with intensity, and the carriers it frees.",
  {
    beta: field(realOrComplex.default(0), "Absorption per intensity.", "µm/W"),
    tau: field(nonNegative.default(0), "Lifetime of the carriers.", "s"),
    sigma: field(nonNegative.default(0), "Absorption cross-section of the carriers.", "µm²"),
    e_e: field(nonNegative.default(1), "Power of the electron density in the change of index."),
    e_h: field(nonNegative.default(1), "Power of the hole density in the change of index."),
    c_e: field(real.default(0), "Weight of the electron term.", "µm^(3 e_e)"),
    c_h: field(real.default(0), "Weight of the hole term.", "µm^(3 e_h)"),
    n0,
    freq0: field(optional(positive), "Frequency of the photons. If unset, the sources'.", "Hz"),
  },
);
export type TwoPhotonAbsorption = ValueOf<typeof TwoPhotonAbsorption>;

export const NonlinearSpec = component("NonlinearSpec", "The nonlinear responses of a medium.", {
  models: field(
    list(oneOf([NonlinearSusceptibility, TwoPhotonAbsorption, KerrNonlinearity])).prefault([]),
    "The responses, which add.",
  ),
  num_iters: field(count.default(5), "Iterations of the nonlinear update in each step."),
});
export type NonlinearSpec = ValueOf<typeof NonlinearSpec>;

export const ContinuousWaveTimeModulation = component(
  "ContinuousWaveTimeModulation",
  "A sinusoidal modulation.",
  carrier,
);
export type ContinuousWaveTimeModulation = ValueOf<typeof ContinuousWaveTimeModulation>;

export const SpaceModulation = component("SpaceModulation", "How a modulation varies in space.", {
  amplitude: field(realOrArray("SpatialDataArray").default(1), "Local strength."),
  phase: field(realOrArray("SpatialDataArray").default(0), "Local phase.", "rad"),
  interp_method: field(interpolation.default("nearest"), "How values between samples are found."),
});
export type SpaceModulation = ValueOf<typeof SpaceModulation>;

export const SpaceTimeModulation = component(
  "SpaceTimeModulation",
  "The product of a profile in space and one in time.",
  {
    space_modulation: field(SpaceModulation.prefault({}), "The profile in space."),
    time_modulation: field(ContinuousWaveTimeModulation, "The profile in time."),
  },
);
export type SpaceTimeModulation = ValueOf<typeof SpaceTimeModulation>;

export const ModulationSpec = component(
  "ModulationSpec",
  "How a medium varies in time.",
  each(["permittivity", "conductivity"], field(optional(SpaceTimeModulation), "What is added to this property.")),
);
export type ModulationSpec = ValueOf<typeof ModulationSpec>;

export const VisualizationSpec = component("VisualizationSpec", "How Tidy3D draws a medium.", {
  facecolor: field(z.string().default(""), "The colour of its faces."),
  edgecolor: field(z.string().default(""), "The colour of its edges."),
  alpha: field(nonNegative.max(1).default(1), "Its opacity."),
});
export type VisualizationSpec = ValueOf<typeof VisualizationSpec>;

const range = pair(nonNegativeOrInfinite);
const tableLookup = field(interpolation.default("linear"), "How values between the table's entries are found.");

export const LinearHeatPerturbation = component("LinearHeatPerturbation", "A change in proportion to temperature.", {
  temperature_range: field(range.prefault([0, Infinity]), "Where the model holds.", "K"),
  temperature_ref: field(nonNegative, "The temperature of no change.", "K"),
  coeff: field(realOrComplex, "Change per kelvin.", "1/K"),
});
export type LinearHeatPerturbation = ValueOf<typeof LinearHeatPerturbation>;

export const CustomHeatPerturbation = component("CustomHeatPerturbation", "A change tabulated against temperature.", {
  temperature_range: field(optional(range), "Where the model holds. If unset, the table's span.", "K"),
  perturbation_values: field(dataArray("HeatDataArray"), "The table."),
  interp_method: tableLookup,
});
export type CustomHeatPerturbation = ValueOf<typeof CustomHeatPerturbation>;

export const LinearChargePerturbation = component(
  "LinearChargePerturbation",
  "A change in proportion to carrier density.",
  {
    ...each(["electron_range", "hole_range"], field(range.prefault([0, Infinity]), "Where the model holds.", "1/cm³")),
    ...each(["electron_ref", "hole_ref"], field(nonNegative, "The density of no change.", "1/cm³")),
    ...each(["electron_coeff", "hole_coeff"], field(real, "Change per density.", "cm³")),
  },
);
export type LinearChargePerturbation = ValueOf<typeof LinearChargePerturbation>;

export const CustomChargePerturbation = component(
  "CustomChargePerturbation",
  "A change tabulated against carrier densities.",
  {
    ...each(
      ["electron_range", "hole_range"],
      field(optional(range), "Where the model holds. If unset, the table's span.", "1/cm³"),
    ),
    perturbation_values: field(dataArray("ChargeDataArray"), "The table."),
    interp_method: tableLookup,
  },
);
export type CustomChargePerturbation = ValueOf<typeof CustomChargePerturbation>;

export const ParameterPerturbation = component(
  "ParameterPerturbation",
  "How one parameter responds to heat and charge.",
  {
    heat: field(optional(oneOf([LinearHeatPerturbation, CustomHeatPerturbation])), "The response to temperature."),
    charge: field(optional(oneOf([LinearChargePerturbation, CustomChargePerturbation])), "The response to carriers."),
  },
);
export type ParameterPerturbation = ValueOf<typeof ParameterPerturbation>;

export const perturbation = field(optional(ParameterPerturbation), "The response of this quantity to heat and charge.");

export const PermittivityPerturbation = component(
  "PermittivityPerturbation",
  "Changes of permittivity and conductivity.",
  each(["delta_eps", "delta_sigma"], perturbation),
);
export type PermittivityPerturbation = ValueOf<typeof PermittivityPerturbation>;

export const IndexPerturbation = component("IndexPerturbation", "Changes of the complex refractive index.", {
  ...each(["delta_n", "delta_k"], perturbation),
  freq: field(nonNegative, "The frequency at which they are given.", "Hz"),
});
export type IndexPerturbation = ValueOf<typeof IndexPerturbation>;
