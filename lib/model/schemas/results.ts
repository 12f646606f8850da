import * as z from "zod";
import {
  component,
  dataArray,
  direction,
  each,
  field,
  flag,
  list,
  oneOf,
  optional,
  pair,
  parities,
  point,
  real,
  realOrArray,
  samples,
} from "./common.js";
import { fieldArrays, permittivityArrays } from "./datasets.js";
import { anyMedium } from "./media.js";
import * as monitors from "./monitors.js";
import { Simulation } from "./simulation.js";
import type { DataArrayType } from "../data-array.js";

export const Coords = component(
  "Coords",
  "Positions along the three axes.",
  each(["x", "y", "z"], field(samples, "Positions along this axis.", "µm")),
);
export const Grid = component("Grid", "A rectilinear grid.", {
  boundaries: field(Coords, "The boundaries of its cells."),
});

const from = <Schema extends z.ZodType>(monitor: Schema) => ({
  monitor: field(monitor, "The monitor that recorded the data."),
});
const onGrid = {
  symmetry: field(parities.prefault([0, 0, 0]), "The mirror planes of which only one side is stored."),
  symmetry_center: field(optional(point), "Where those planes meet.", "µm"),
  grid_expanded: field(optional(Grid), "The monitor's grid on both sides of the mirrors."),
};
const corrected = {
  ...onGrid,
  ...each(
    ["grid_primal_correction", "grid_dual_correction"],
    field(
      realOrArray("FreqDataArray", "TimeDataArray", "FreqModeDataArray", "EMEFreqModeDataArray").default(1),
      "Undoes the loss from interpolating along the normal, on this grid.",
    ),
  ),
};

export const FieldData = component("FieldData", "Fields at chosen frequencies.", {
  ...from(monitors.FieldMonitor),
  ...corrected,
  ...fieldArrays("ScalarFieldDataArray"),
});
export const FieldTimeData = component("FieldTimeData", "Fields in time.", {
  ...from(monitors.FieldTimeMonitor),
  ...corrected,
  ...fieldArrays("ScalarFieldTimeDataArray"),
});
export const PermittivityData = component("PermittivityData", "The permittivity on the grid.", {
  ...from(monitors.PermittivityMonitor),
  ...onGrid,
  ...permittivityArrays,
});
export const FluxData = component("FluxData", "Power at chosen frequencies.", {
  ...from(monitors.FluxMonitor),
  flux: field(dataArray("FluxDataArray"), "Mean power.", "W"),
});
export const FluxTimeData = component("FluxTimeData", "Power in time.", {
  ...from(monitors.FluxTimeMonitor),
  flux: field(dataArray("FluxTimeDataArray"), "Instantaneous power.", "W"),
});

const modes = {
  ...corrected,
  ...fieldArrays("ScalarModeFieldDataArray"),
  n_complex: field(dataArray("ModeIndexDataArray"), "Complex effective indices."),
  n_group_raw: field(optional(dataArray("GroupIndexDataArray")), "Group indices."),
  dispersion_raw: field(optional(dataArray("ModeDispersionDataArray")), "Dispersion parameters.", "ps/(nm km)"),
  eps_spec: field(
    optional(list(z.enum(["diagonal", "tensorial_real", "tensorial_complex"]))),
    "The form of the permittivity at each frequency.",
  ),
};
const amps = dataArray("ModeAmpsDataArray");

export const ModeData = component("ModeData", "Amplitudes of modes.", {
  ...from(monitors.ModeMonitor),
  ...modes,
  amps: field(amps, "Amplitudes in both directions.", "√W"),
});
export const ModeSolverData = component("ModeSolverData", "The modes of a cross-section.", {
  ...from(monitors.ModeSolverMonitor),
  ...modes,
  amps: field(optional(amps), "Unused."),
});

const farFields = (type: DataArrayType) => ({
  ...each(
    ["Er", "Etheta", "Ephi", "Hr", "Htheta", "Hphi"],
    field(dataArray(type), "This spherical component of the field.", "V/µm or A/µm"),
  ),
  medium: field(anyMedium.prefault({ type: "Medium" }), "The medium through which the fields travel."),
  is_2d_simulation: field(flag.default(false), "Whether the domain has an axis of zero size."),
});

export const DiffractionData = component("DiffractionData", "The fields of diffraction orders.", {
  ...from(monitors.DiffractionMonitor),
  ...farFields("DiffractionDataArray"),
  sim_size: field(pair(real), "The periods along the plane's two axes.", "µm"),
  bloch_vecs: field(pair(real), "The Bloch vectors along them.", "2π/size"),
});
export const FieldProjectionSurface = component("FieldProjectionSurface", "A plane from which fields are projected.", {
  ...from(monitors.FieldMonitor),
  normal_dir: field(direction, "The outward side."),
});

const projection_surfaces = field(list(FieldProjectionSurface), "The planes from which the fields were projected.");

export const FieldProjectionAngleData = component("FieldProjectionAngleData", "Fields projected onto a sphere.", {
  ...from(monitors.FieldProjectionAngleMonitor),
  ...farFields("FieldProjectionAngleDataArray"),
  projection_surfaces,
});
export const FieldProjectionCartesianData = component(
  "FieldProjectionCartesianData",
  "Fields projected onto a plane.",
  {
    ...from(monitors.FieldProjectionCartesianMonitor),
    ...farFields("FieldProjectionCartesianDataArray"),
    projection_surfaces,
  },
);
export const FieldProjectionKSpaceData = component(
  "FieldProjectionKSpaceData",
  "Fields projected onto directions in k-space.",
  {
    ...from(monitors.FieldProjectionKSpaceMonitor),
    ...farFields("FieldProjectionKSpaceDataArray"),
    projection_surfaces,
  },
);

const monitorData = oneOf([
  FieldData,
  FieldTimeData,
  PermittivityData,
  FluxData,
  FluxTimeData,
  ModeData,
  ModeSolverData,
  DiffractionData,
  FieldProjectionAngleData,
  FieldProjectionCartesianData,
  FieldProjectionKSpaceData,
]);

export const SimulationData = component("SimulationData", "The result of a run.", {
  simulation: field(Simulation, "What was run."),
  data: field(list(monitorData), "What each monitor recorded, in the order of the monitors."),
  log: field(optional(z.string()), "The solver's log."),
  diverged: field(flag.default(false), "Whether the fields grew without bound."),
});
