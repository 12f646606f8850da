import { type ValueOf, component, field, flag, nonNegative, oneOf } from "./common.js";

export const Staircasing = component("Staircasing", "Each grid point takes the medium it lies in.", {});
export type Staircasing = ValueOf<typeof Staircasing>;

export const PolarizedAveraging = component(
  "PolarizedAveraging",
  "Averages ε along an interface and 1/ε across it.",
  {},
);
export type PolarizedAveraging = ValueOf<typeof PolarizedAveraging>;

export const ContourPathAveraging = component(
  "ContourPathAveraging",
  "Averages ε over the face that a field crosses, and 1/ε along its edge.",
  {},
);
export type ContourPathAveraging = ValueOf<typeof ContourPathAveraging>;

export const VolumetricAveraging = component("VolumetricAveraging", "Averages ε by volume.", {
  staircase_normal_component: field(
    flag.default(true),
    "Staircase the fields that are mostly normal to the interface.",
  ),
});
export type VolumetricAveraging = ValueOf<typeof VolumetricAveraging>;

export const HeuristicPECStaircasing = component(
  "HeuristicPECStaircasing",
  "Staircasing that counts points near a conductor as inside it.",
  {},
);
export type HeuristicPECStaircasing = ValueOf<typeof HeuristicPECStaircasing>;

const edge_singularity_correction = field(
  flag.default(true),
  "Allow for the field's singularity at sharp edges that lie on grid lines.",
);

export const SurfaceImpedance = component("SurfaceImpedance", "A lossy metal as an impedance on its surface.", {
  timestep_reduction: field(
    nonNegative.lt(1).default(0),
    "The share by which the time step shrinks if there is such a metal.",
  ),
  edge_singularity_correction,
});
export type SurfaceImpedance = ValueOf<typeof SurfaceImpedance>;

export const PECConformal = component("PECConformal", "Cells cut by the surface of a perfect conductor.", {
  timestep_reduction: field(
    nonNegative.lt(1).default(0.3),
    "The share by which the time step shrinks if there is such a conductor.",
  ),
  edge_singularity_correction,
});
export type PECConformal = ValueOf<typeof PECConformal>;

export const SubpixelSpec = component("SubpixelSpec", "How cells that an interface cuts are treated.", {
  dielectric: field(
    oneOf([Staircasing, PolarizedAveraging, ContourPathAveraging]).prefault({ type: "PolarizedAveraging" }),
    "Between dielectrics.",
  ),
  metal: field(oneOf([Staircasing, VolumetricAveraging]).prefault({ type: "Staircasing" }), "At metals."),
  pec: field(
    oneOf([Staircasing, HeuristicPECStaircasing, PECConformal]).prefault({ type: "PECConformal" }),
    "At perfect electric conductors.",
  ),
  pmc: field(
    oneOf([Staircasing, HeuristicPECStaircasing]).prefault({ type: "Staircasing" }),
    "At perfect magnetic conductors.",
  ),
  lossy_metal: field(
    oneOf([Staircasing, VolumetricAveraging, SurfaceImpedance]).prefault({ type: "SurfaceImpedance" }),
    "At a LossyMetalMedium.",
  ),
});
export type SubpixelSpec = ValueOf<typeof SubpixelSpec>;
