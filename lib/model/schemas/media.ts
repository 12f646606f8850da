import * as z from "zod";
import type { AnyMedium, Medium3D } from "../types.js";
import {
  complexNumber,
  component,
  each,
  field,
  flag,
  interpolation,
  list,
  name,
  nonNegative,
  oneOf,
  optional,
  pair,
  positive,
  real,
  realOrInfinite,
  triple,
} from "./common.js";
import { PermittivityDataset, spatialData } from "./datasets.js";
import {
  FluidSpec,
  IndexPerturbation,
  ModulationSpec,
  NonlinearSpec,
  NonlinearSusceptibility,
  ParameterPerturbation,
  PermittivityPerturbation,
  SolidSpec,
  perturbation,
} from "./medium-effects.js";

const material = {
  name,
  frequency_range: field(optional(pair(realOrInfinite)), "The band in which the model holds.", "Hz"),
  allow_gain: field(flag.default(false), "Accept a medium that amplifies, although a run with it may diverge."),
  nonlinear_spec: field(optional(oneOf([NonlinearSpec, NonlinearSusceptibility])), "The nonlinear response."),
  modulation_spec: field(optional(ModulationSpec), "Variation in time."),
  heat_spec: field(optional(oneOf([FluidSpec, SolidSpec])), "Thermal properties, which do not affect the fields."),
};
const conductive = {
  ...material,
  permittivity: field(real.min(1).default(1), "Relative permittivity."),
  conductivity: field(real.default(0), "Electric conductivity.", "S/µm"),
};
const dispersive = { ...material, eps_inf: field(positive.default(1), "Relative permittivity at infinite frequency.") };
const poles = {
  ...dispersive,
  poles: field(list(pair(complexNumber)).prefault([]), "Pairs (a, c) of pole and residue.", "rad/s"),
};
const positiveSecond = list(z.tuple([real, positive]).readonly());

export const Medium = component("Medium", "Constant permittivity and conductivity.", conductive);
export const PECMedium = component("PECMedium", "A perfect electric conductor.", material);
export const PoleResidue = component("PoleResidue", "ε = eps_inf − Σ [c/(iω + a) + c̄/(iω + ā)].", poles);
export const Sellmeier = component("Sellmeier", "ε = 1 + Σ B λ²/(λ² − C).", {
  ...material,
  coeffs: field(positiveSecond, "Pairs (B, C).", "1, µm²"),
});
export const Lorentz = component("Lorentz", "ε = eps_inf + Σ Δε f₀²/(f₀² − 2ifδ − f²).", {
  ...dispersive,
  coeffs: field(list(z.tuple([real, real, nonNegative]).readonly()), "Triples (Δε, f₀, δ).", "1, Hz, Hz"),
});
export const Debye = component("Debye", "ε = eps_inf + Σ Δε/(1 − ifτ).", {
  ...dispersive,
  coeffs: field(positiveSecond, "Pairs (Δε, τ).", "1, s"),
});
export const Drude = component("Drude", "ε = eps_inf − Σ fₚ²/(f² + ifδ).", {
  ...dispersive,
  coeffs: field(positiveSecond, "Pairs (fₚ, δ).", "Hz"),
});

const ISOTROPIC = [Medium, PECMedium, PoleResidue, Sellmeier, Lorentz, Debye, Drude] as const;
const element = field(oneOf(ISOTROPIC, "Medium"), "The medium that fields along this axis see.");
const composite = { ...material, allow_gain: field(optional(flag), "Has no effect: each element has its own.") };
const diagonal = { ...composite, ...each(["xx", "yy", "zz"], element) };
const tensor = triple(triple(real));

export const AnisotropicMedium = component("AnisotropicMedium", "A different medium along each axis.", diagonal);
export const AnisotropicMediumFromMedium2D = component(
  "AnisotropicMediumFromMedium2D",
  "The volume that stands for a sheet on a grid.",
  diagonal,
);
export const Medium2D = component("Medium2D", "A sheet without thickness, given along its two axes.", {
  ...material,
  ss: element,
  tt: element,
});
export const FullyAnisotropicMedium = component(
  "FullyAnisotropicMedium",
  "Constant tensors of permittivity and conductivity.",
  {
    ...material,
    permittivity: field(
      tensor.prefault([
        [1, 0, 0],
        [0, 1, 0],
        [0, 0, 1],
      ]),
      "Relative permittivity, a symmetric tensor.",
    ),
    conductivity: field(
      tensor.prefault([
        [0, 0, 0],
        [0, 0, 0],
        [0, 0, 0],
      ]),
      "Conductivity tensor.",
      "S/µm",
    ),
  },
);

const SMOOTH = "Smooth the interfaces of this medium.";
const perturbed = {
  subpixel: field(flag.default(true), SMOOTH),
  perturbation_spec: field(
    optional(oneOf([PermittivityPerturbation, IndexPerturbation])),
    "The response of the medium as a whole.",
  ),
};

export const PerturbationMedium = component("PerturbationMedium", "A Medium that responds to heat and charge.", {
  ...conductive,
  ...perturbed,
  permittivity_perturbation: perturbation,
  conductivity_perturbation: perturbation,
});
export const PerturbationPoleResidue = component(
  "PerturbationPoleResidue",
  "A PoleResidue that responds to heat and charge.",
  {
    ...poles,
    ...perturbed,
    eps_inf_perturbation: perturbation,
    poles_perturbation: field(
      optional(list(pair(ParameterPerturbation.nullable()))),
      "The response of each pole and residue.",
      "rad/s",
    ),
  },
);

const varying = {
  ...material,
  interp_method: field(interpolation.default("nearest"), "How values between samples are found."),
  subpixel: field(flag.default(false), SMOOTH),
};
const varyingDispersive = { ...varying, eps_inf: field(spatialData, "Relative permittivity at infinite frequency.") };
const spatialPairs = list(pair(spatialData));

export const CustomMedium = component("CustomMedium", "A Medium that varies in space.", {
  ...varying,
  permittivity: field(optional(spatialData), "Relative permittivity."),
  conductivity: field(optional(spatialData), "Electric conductivity.", "S/µm"),
  eps_dataset: field(
    optional(PermittivityDataset),
    "Complex permittivity at one frequency, in place of the other two.",
  ),
});
export const CustomPoleResidue = component("CustomPoleResidue", "A PoleResidue that varies in space.", {
  ...varyingDispersive,
  poles: field(spatialPairs.prefault([]), "Pairs (a, c) of pole and residue.", "rad/s"),
});
export const CustomSellmeier = component("CustomSellmeier", "A Sellmeier that varies in space.", {
  ...varying,
  coeffs: field(spatialPairs, "Pairs (B, C).", "1, µm²"),
});
export const CustomLorentz = component("CustomLorentz", "A Lorentz that varies in space.", {
  ...varyingDispersive,
  coeffs: field(list(triple(spatialData)), "Triples (Δε, f₀, δ).", "1, Hz, Hz"),
});
export const CustomDebye = component("CustomDebye", "A Debye that varies in space.", {
  ...varyingDispersive,
  coeffs: field(spatialPairs, "Pairs (Δε, τ).", "1, s"),
});
export const CustomDrude = component("CustomDrude", "A Drude that varies in space.", {
  ...varyingDispersive,
  coeffs: field(spatialPairs, "Pairs (fₚ, δ).", "Hz"),
});

const CUSTOM = [CustomMedium, CustomPoleResidue, CustomSellmeier, CustomLorentz, CustomDebye, CustomDrude] as const;

export const CustomAnisotropicMedium = component(
  "CustomAnisotropicMedium",
  "A different custom medium along each axis.",
  {
    ...composite,
    ...each(["xx", "yy", "zz"], field(oneOf(CUSTOM), "The medium that fields along this axis see.")),
    interp_method: field(optional(interpolation), "If set, replaces that of the elements."),
    subpixel: field(optional(flag), "Has no effect: each element has its own."),
  },
);

const SOLID = [
  ...ISOTROPIC,
  AnisotropicMedium,
  FullyAnisotropicMedium,
  PerturbationMedium,
  PerturbationPoleResidue,
  ...CUSTOM,
  CustomAnisotropicMedium,
] as const;

export const medium3D: z.ZodType<Medium3D> = oneOf(SOLID, "Medium");
export const anyMedium: z.ZodType<AnyMedium> = oneOf([...SOLID, Medium2D, AnisotropicMediumFromMedium2D], "Medium");
