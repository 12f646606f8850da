import { component, each, field, flag, list, nonNegative, oneOf, optional, point, positive, real } from "./common.js";
import { MeshOverrideStructure, Structure } from "./structures.js";

export const UniformGrid = component("UniformGrid", "Equal steps.", {
  dl: field(positive, "The step, shortened so that whole cells fill the domain.", "µm"),
});
export const CustomGrid = component("CustomGrid", "Steps given one by one.", {
  dl: field(positive.array().min(1).readonly(), "The steps. The outer ones repeat until the domain is full.", "µm"),
  custom_offset: field(optional(real), "Where the first step starts. If unset, the steps are centred.", "µm"),
});
export const CustomGridBoundaries = component("CustomGridBoundaries", "Cell boundaries given one by one.", {
  coords: field(real.array().min(2).readonly(), "The boundaries, in rising order.", "µm"),
});
export const GradedMesher = component("GradedMesher", "Grades the steps between the faces of structures.", {});
export const AutoGrid = component("AutoGrid", "Steps that follow the wavelength in each medium.", {
  min_steps_per_wvl: field(real.min(6).default(10), "The fewest steps per wavelength."),
  max_scale: field(real.min(1.2).lt(2).default(1.4), "The largest ratio of neighbouring steps."),
  dl_min: field(nonNegative.default(0), "A soft lower limit on the step.", "µm"),
  mesher: field(GradedMesher.prefault({}), "The meshing method."),
});

const axisGrid = oneOf([UniformGrid, CustomGrid, AutoGrid, CustomGridBoundaries], "UniformGrid");

export const GridSpec = component("GridSpec", "How the domain is cut into cells.", {
  ...each(["grid_x", "grid_y", "grid_z"], field(axisGrid.prefault({ type: "AutoGrid" }), "The grid along this axis.")),
  wavelength: field(optional(positive), "Vacuum wavelength for automatic grids. If unset, the sources'.", "µm"),
  override_structures: field(
    list(oneOf([Structure, MeshOverrideStructure])).prefault([]),
    "Shapes that only automatic grids see.",
  ),
  snapping_points: field(list(point).prefault([]), "Points through which automatic grids put cell boundaries.", "µm"),
});

export const Staircasing = component("Staircasing", "Each grid point takes the medium it lies in.", {});
export const PolarizedAveraging = component(
  "PolarizedAveraging",
  "Averages ε along an interface and 1/ε across it.",
  {},
);
export const VolumetricAveraging = component("VolumetricAveraging", "Averages ε by volume.", {
  staircase_normal_component: field(
    flag.default(true),
    "Staircase the fields that are mostly normal to the interface.",
  ),
});
export const HeuristicPECStaircasing = component(
  "HeuristicPECStaircasing",
  "Staircasing that counts points near a conductor as inside it.",
  {},
);
export const PECConformal = component("PECConformal", "Cells cut by the surface of a perfect conductor.", {
  timestep_reduction: field(
    nonNegative.lt(1).default(0.3),
    "The share by which the time step shrinks if there is such a conductor.",
  ),
});
export const SubpixelSpec = component("SubpixelSpec", "How cells that an interface cuts are treated.", {
  dielectric: field(
    oneOf([Staircasing, PolarizedAveraging]).prefault({ type: "PolarizedAveraging" }),
    "Between dielectrics.",
  ),
  metal: field(oneOf([Staircasing, VolumetricAveraging]).prefault({ type: "Staircasing" }), "At metals."),
  pec: field(
    oneOf([Staircasing, HeuristicPECStaircasing, PECConformal]).prefault({ type: "PECConformal" }),
    "At perfect conductors.",
  ),
});
