import * as z from "zod";
import {
  type ValueOf,
  band,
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
  IndexPerturbation,
  ModulationSpec,
  NonlinearSpec,
  NonlinearSusceptibility,
  ParameterPerturbation,
  PermittivityPerturbation,
  VisualizationSpec,
  perturbation,
} from "./medium-effects.js";
import {
  CHARGE_MEDIA,
  type ChargeMedium,
  HEAT_MEDIA,
  type HeatMedium,
  chargeMedium,
  heatMedium,
} from "./other-physics.js";
import { HammerstadSurfaceRoughness, HuraySurfaceRoughness, SurfaceImpedanceFitterParam } from "./radio-metals.js";

const material = {
  name,
  frequency_range: field(optional(pair(realOrInfinite)), "The band in which the model holds.", "Hz"),
  allow_gain: field(flag.default(false), "Accept a medium that amplifies, although a run with it may diverge."),
  nonlinear_spec: field(optional(oneOf([NonlinearSpec, NonlinearSusceptibility])), "The nonlinear response."),
  modulation_spec: field(optional(ModulationSpec), "Variation in time."),
  viz_spec: field(optional(VisualizationSpec), "Colours for Tidy3D's plots."),
  heat_spec: field(optional(heatMedium), "Thermal properties, which do not affect the fields."),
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
export type Medium = ValueOf<typeof Medium>;

export const PECMedium = component("PECMedium", "A perfect electric conductor.", material);
export type PECMedium = ValueOf<typeof PECMedium>;

export const PMCMedium = component("PMCMedium", "A perfect magnetic conductor.", material);
export type PMCMedium = ValueOf<typeof PMCMedium>;

export const PoleResidue = component("PoleResidue", "ε = eps_inf − Σ [c/(iω + a) + c̄/(iω + ā)].", poles);
export type PoleResidue = ValueOf<typeof PoleResidue>;

export const Sellmeier = component("Sellmeier", "ε = 1 + Σ B λ²/(λ² − C).", {
  ...material,
  coeffs: field(positiveSecond, "Pairs (B, C).", "1, µm²"),
});
export type Sellmeier = ValueOf<typeof Sellmeier>;

export const Lorentz = component("Lorentz", "ε = eps_inf + Σ Δε f₀²/(f₀² − 2ifδ − f²).", {
  ...dispersive,
  coeffs: field(list(z.tuple([real, real, nonNegative]).readonly()), "Triples (Δε, f₀, δ).", "1, Hz, Hz"),
});
export type Lorentz = ValueOf<typeof Lorentz>;

export const Debye = component("Debye", "ε = eps_inf + Σ Δε/(1 − ifτ).", {
  ...dispersive,
  coeffs: field(positiveSecond, "Pairs (Δε, τ).", "1, s"),
});
export type Debye = ValueOf<typeof Debye>;

export const Drude = component("Drude", "ε = eps_inf − Σ fₚ²/(f² + ifδ).", {
  ...dispersive,
  coeffs: field(positiveSecond, "Pairs (fₚ, δ).", "Hz"),
});
export type Drude = ValueOf<typeof Drude>;

export const LossyMetalMedium = component("LossyMetalMedium", "A good conductor at radio frequencies.", {
  ...material,
  frequency_range: field(band, "The band in which the model holds.", "Hz"),
  allow_gain: field(z.literal(false).default(false), "Always false."),
  permittivity: field(z.literal(1).default(1), "Always 1."),
  conductivity: field(positive, "Electric conductivity.", "S/µm"),
  roughness: field(optional(oneOf([HammerstadSurfaceRoughness, HuraySurfaceRoughness])), "Adds to the surface's loss."),
  thickness: field(optional(positive), "That of a conductor only a few skin depths thick.", "µm"),
  fit_param: field(SurfaceImpedanceFitterParam.prefault({}), "How poles are fitted to the surface impedance."),
  penetrable: field(flag.default(false), "Step the fields inside the metal, as in any conducting medium."),
});
export type LossyMetalMedium = ValueOf<typeof LossyMetalMedium>;

const IN_SHEETS = [Medium, PECMedium, PoleResidue, Sellmeier, Lorentz, Debye, Drude, LossyMetalMedium] as const;
const ISOTROPIC = [...IN_SHEETS, PMCMedium] as const;
export type IsotropicMedium = ValueOf<(typeof ISOTROPIC)[number]>;
export type SheetElement = ValueOf<(typeof IN_SHEETS)[number]>;
const ALONG_AXIS = "The medium that fields along this axis see.";
const element: z.ZodType<IsotropicMedium> = field(oneOf(ISOTROPIC, "Medium"), ALONG_AXIS);
const sheetElement: z.ZodType<SheetElement> = field(oneOf(IN_SHEETS, "Medium"), ALONG_AXIS);
const composite = { ...material, allow_gain: field(optional(flag), "Has no effect: each element has its own.") };
const diagonal = { ...composite, ...each(["xx", "yy", "zz"], element) };
const tensor = triple(triple(real));

export const AnisotropicMedium = component("AnisotropicMedium", "A different medium along each axis.", diagonal);
export type AnisotropicMedium = ValueOf<typeof AnisotropicMedium>;

export const AnisotropicMediumFromMedium2D = component(
  "AnisotropicMediumFromMedium2D",
  "The volume that stands for a sheet on a grid.",
  diagonal,
);
export type AnisotropicMediumFromMedium2D = ValueOf<typeof AnisotropicMediumFromMedium2D>;

export const Medium2D = component("Medium2D", "A sheet without thickness, given along its two axes.", {
  ...material,
  ss: sheetElement,
  tt: sheetElement,
});
export type Medium2D = ValueOf<typeof Medium2D>;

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
export type FullyAnisotropicMedium = ValueOf<typeof FullyAnisotropicMedium>;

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
export type PerturbationMedium = ValueOf<typeof PerturbationMedium>;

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
export type PerturbationPoleResidue = ValueOf<typeof PerturbationPoleResidue>;

type Parent = PerturbationMedium | PerturbationPoleResidue;
const parent: z.ZodType<Parent> = oneOf([PerturbationMedium, PerturbationPoleResidue], "PerturbationMedium");
const derived_from = field(optional(parent), "The medium that a map of heat or charge turned into this one.");
const varying = {
  ...material,
  derived_from,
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
export type CustomMedium = ValueOf<typeof CustomMedium>;

export const CustomPoleResidue = component("CustomPoleResidue", "A PoleResidue that varies in space.", {
  ...varyingDispersive,
  poles: field(spatialPairs.prefault([]), "Pairs (a, c) of pole and residue.", "rad/s"),
});
export type CustomPoleResidue = ValueOf<typeof CustomPoleResidue>;

export const CustomSellmeier = component("CustomSellmeier", "A Sellmeier that varies in space.", {
  ...varying,
  coeffs: field(spatialPairs, "Pairs (B, C).", "1, µm²"),
});
export type CustomSellmeier = ValueOf<typeof CustomSellmeier>;

export const CustomLorentz = component("CustomLorentz", "A Lorentz that varies in space.", {
  ...varyingDispersive,
  coeffs: field(list(triple(spatialData)), "Triples (Δε, f₀, δ).", "1, Hz, Hz"),
});
export type CustomLorentz = ValueOf<typeof CustomLorentz>;

export const CustomDebye = component("CustomDebye", "A Debye that varies in space.", {
  ...varyingDispersive,
  coeffs: field(spatialPairs, "Pairs (Δε, τ).", "1, s"),
});
export type CustomDebye = ValueOf<typeof CustomDebye>;

export const CustomDrude = component("CustomDrude", "A Drude that varies in space.", {
  ...varyingDispersive,
  coeffs: field(spatialPairs, "Pairs (fₚ, δ).", "Hz"),
});
export type CustomDrude = ValueOf<typeof CustomDrude>;

const CUSTOM = [CustomMedium, CustomPoleResidue, CustomSellmeier, CustomLorentz, CustomDebye, CustomDrude] as const;
export type CustomIsotropicMedium = ValueOf<(typeof CUSTOM)[number]>;
const customElement: z.ZodType<CustomIsotropicMedium> = field(oneOf(CUSTOM), ALONG_AXIS);

export const CustomAnisotropicMedium = component(
  "CustomAnisotropicMedium",
  "A different custom medium along each axis.",
  {
    ...composite,
    ...each(["xx", "yy", "zz"], customElement),
    derived_from,
    interp_method: field(optional(interpolation), "If set, replaces that of the elements."),
    subpixel: field(optional(flag), "Has no effect: each element has its own."),
  },
);
export type CustomAnisotropicMedium = ValueOf<typeof CustomAnisotropicMedium>;

const SOLID = [
  ...ISOTROPIC,
  AnisotropicMedium,
  FullyAnisotropicMedium,
  PerturbationMedium,
  PerturbationPoleResidue,
  ...CUSTOM,
  CustomAnisotropicMedium,
] as const;
const OPTICAL = [...SOLID, Medium2D, AnisotropicMediumFromMedium2D] as const;

export type Medium3D =
  | IsotropicMedium
  | AnisotropicMedium
  | FullyAnisotropicMedium
  | Parent
  | CustomIsotropicMedium
  | CustomAnisotropicMedium;
export type AnyMedium = Medium3D | Medium2D | AnisotropicMediumFromMedium2D;
export const medium3D: z.ZodType<Medium3D> = oneOf(SOLID, "Medium");
export const anyMedium: z.ZodType<AnyMedium> = oneOf(OPTICAL, "Medium");

export const MultiPhysicsMedium = component("MultiPhysicsMedium", "One material, as each kind of solver sees it.", {
  name,
  optical: field(optional(anyMedium), "What the fields see."),
  heat: field(optional(heatMedium), "Thermal properties, which do not affect the fields."),
  charge: field(optional(chargeMedium), "Properties of its carriers, which do not affect the fields."),
});
export type MultiPhysicsMedium = ValueOf<typeof MultiPhysicsMedium>;

/** What a structure may be made of. */
export type StructureMedium = AnyMedium | MultiPhysicsMedium | HeatMedium | ChargeMedium;
export const structureMedium: z.ZodType<StructureMedium> = oneOf(
  [...OPTICAL, MultiPhysicsMedium, ...HEAT_MEDIA, ...CHARGE_MEDIA],
  "Medium",
);
