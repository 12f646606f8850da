import * as z from "zod";
import { FIELD_COMPONENTS } from "../axes.js";
import * as monitors from "./monitors.js";
import type { DataArrayType } from "../data-array.js";
import {
  type ValueOf,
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
import { TriangularSurfaceDataset, fieldArrays, permittivityArrays } from "./datasets.js";
import { anyMedium } from "./media.js";
import { ModeSimulation, Simulation } from "./simulation.js";

export const Coords = component(
  "Coords",
  "Positions along the three axes.",
  each(["x", "y", "z"], field(samples, "Positions along this axis.", "µm")),
);
export type Coords = ValueOf<typeof Coords>;

export const Grid = component("Grid", "A rectilinear grid.", {
  boundaries: field(Coords, "The boundaries of its cells."),
});
export type Grid = ValueOf<typeof Grid>;

const from = <Schema extends z.ZodType>(monitor: Schema) => ({
  monitor: field(monitor, "The monitor that recorded the data."),
});
const log = field(optional(z.string()), "The solver's log.");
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
export type FieldData = ValueOf<typeof FieldData>;

export const FieldTimeData = component("FieldTimeData", "Fields in time.", {
  ...from(monitors.FieldTimeMonitor),
  ...corrected,
  ...fieldArrays("ScalarFieldTimeDataArray"),
});
export type FieldTimeData = ValueOf<typeof FieldTimeData>;

export const PermittivityData = component("PermittivityData", "The permittivity on the grid.", {
  ...from(monitors.PermittivityMonitor),
  ...onGrid,
  ...permittivityArrays,
});
export type PermittivityData = ValueOf<typeof PermittivityData>;

export const MediumData = component("MediumData", "The permittivity and permeability on the grid.", {
  ...from(monitors.MediumMonitor),
  ...onGrid,
  ...permittivityArrays,
  ...each(
    ["mu_xx", "mu_yy", "mu_zz"],
    field(dataArray("ScalarFieldDataArray"), "Samples of this diagonal element of the relative permeability."),
  ),
});
export type MediumData = ValueOf<typeof MediumData>;

export const AuxFieldTimeData = component("AuxFieldTimeData", "The density of free carriers in time.", {
  ...from(monitors.AuxFieldTimeMonitor),
  ...onGrid,
  ...each(
    ["Nfx", "Nfy", "Nfz"],
    field(optional(dataArray("ScalarFieldTimeDataArray")), "The carriers that this component of E frees.", "1/µm³"),
  ),
});
export type AuxFieldTimeData = ValueOf<typeof AuxFieldTimeData>;

const points = field(dataArray("PointDataArray"), "The points.", "µm");
const atPoints = dataArray("IndexedFreqDataArray");

export const PointCloudFieldData = component("PointCloudFieldData", "Fields at scattered points.", {
  ...from(monitors.PointCloudFieldMonitor),
  points,
  ...each(
    [...FIELD_COMPONENTS, "Dx", "Dy", "Dz"],
    field(optional(atPoints), "This component of E, H or D/ε0.", "V/µm or A/µm"),
  ),
});
export type PointCloudFieldData = ValueOf<typeof PointCloudFieldData>;

export const PointCloudPermittivityData = component(
  "PointCloudPermittivityData",
  "The permittivity at scattered points.",
  {
    ...from(monitors.PointCloudPermittivityMonitor),
    points,
    ...each(["eps_xx", "eps_yy", "eps_zz"], field(atPoints, "This diagonal element of the relative permittivity.")),
  },
);
export type PointCloudPermittivityData = ValueOf<typeof PointCloudPermittivityData>;

export const DipoleEmissionData = component("DipoleEmissionData", "What dipoles would send towards the source.", {
  ...from(monitors.DipoleEmissionMonitor),
  radiation_intensity: field(dataArray("DipoleEmissionDataArray"), "The weighted sum.", "W/(sr C² µm²)"),
  radiation_intensity_at_positions: field(
    optional(dataArray("DipoleEmissionPositionDataArray")),
    "That of each point that is kept.",
    "W/(sr C² µm²)",
  ),
});
export type DipoleEmissionData = ValueOf<typeof DipoleEmissionData>;

const onSurfaces = {
  ...each(["E", "H"], field(optional(TriangularSurfaceDataset), "This field on both sides.", "V/µm or A/µm")),
  normal: field(TriangularSurfaceDataset, "The outward normal."),
  symmetry: onGrid.symmetry,
  symmetry_center: field(point.prefault([0, 0, 0]), "Where those planes meet.", "µm"),
};

export const SurfaceFieldData = component("SurfaceFieldData", "Fields on conductors at chosen frequencies.", {
  ...from(monitors.SurfaceFieldMonitor),
  ...onSurfaces,
});
export type SurfaceFieldData = ValueOf<typeof SurfaceFieldData>;

export const SurfaceFieldTimeData = component("SurfaceFieldTimeData", "Fields on conductors in time.", {
  ...from(monitors.SurfaceFieldTimeMonitor),
  ...onSurfaces,
});
export type SurfaceFieldTimeData = ValueOf<typeof SurfaceFieldTimeData>;

export const FluxData = component("FluxData", "Power at chosen frequencies.", {
  ...from(monitors.FluxMonitor),
  flux: field(dataArray("FluxDataArray"), "Mean power.", "W"),
});
export type FluxData = ValueOf<typeof FluxData>;

export const FluxTimeData = component("FluxTimeData", "Power in time.", {
  ...from(monitors.FluxTimeMonitor),
  flux: field(dataArray("FluxTimeDataArray"), "Instantaneous power.", "W"),
});
export type FluxTimeData = ValueOf<typeof FluxTimeData>;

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
export type ModeData = ValueOf<typeof ModeData>;

const NORMAL = "How far this grid's planes on either side lie from the monitor.";
const solved = {
  ...modes,
  amps: field(optional(amps), "Unused."),
  ...each(["grid_distances_primal", "grid_distances_dual"], field(samples.prefault([0]), NORMAL, "µm")),
  log,
};

export const ModeSolverData = component("ModeSolverData", "The modes of a cross-section.", {
  ...from(monitors.ModeSolverMonitor),
  ...solved,
});
export type ModeSolverData = ValueOf<typeof ModeSolverData>;

export const ModeTimeData = component("ModeTimeData", "Amplitudes of modes in time.", {
  ...from(monitors.ModeTimeMonitor),
  amps: field(dataArray("ModeAmpsTimeDataArray"), "Amplitudes in both directions.", "√W"),
  n_complex: modes.n_complex,
});
export type ModeTimeData = ValueOf<typeof ModeTimeData>;

export const FieldOverlapData = component("FieldOverlapData", "Amplitudes of a beam.", {
  ...from(
    oneOf([
      monitors.GaussianOverlapMonitor,
      monitors.AstigmaticGaussianOverlapMonitor,
      monitors.ThinLensOverlapMonitor,
    ]),
  ),
  ...corrected,
  ...fieldArrays("ScalarFieldDataArray", "ScalarModeFieldDataArray"),
  amps: field(amps, "Amplitudes in both directions.", "√W"),
});
export type FieldOverlapData = ValueOf<typeof FieldOverlapData>;

export const TransmissionLineDataset = component("TransmissionLineDataset", "The modes of a line, as a circuit.", {
  Z0: field(dataArray("ImpedanceFreqModeDataArray"), "Characteristic impedances.", "Ω"),
  voltage_coeffs: field(dataArray("VoltageFreqModeDataArray"), "The voltage of a unit amplitude.", "V"),
  current_coeffs: field(dataArray("CurrentFreqModeDataArray"), "The current of a unit amplitude.", "A"),
});
export type TransmissionLineDataset = ValueOf<typeof TransmissionLineDataset>;

export const TransmissionLineTerminalDataset = component(
  "TransmissionLineTerminalDataset",
  "The terminals of a line, as a circuit.",
  {
    Z0: field(dataArray("ImpedanceFreqTerminalTerminalDataArray"), "The matrix of impedances.", "Ω"),
    voltage_transform: field(dataArray("VoltageFreqTerminalModeDataArray"), "Each mode's voltages.", "V"),
    current_transform: field(dataArray("CurrentFreqTerminalModeDataArray"), "Each mode's currents.", "A"),
  },
);
export type TransmissionLineTerminalDataset = ValueOf<typeof TransmissionLineTerminalDataset>;

const circuit = {
  transmission_line_data: field(optional(TransmissionLineDataset), "Impedances by mode."),
  transmission_line_terminal_data: field(optional(TransmissionLineTerminalDataset), "Impedances by terminal."),
};

export const MicrowaveModeData = component("MicrowaveModeData", "Amplitudes of a line's modes.", {
  ...from(monitors.MicrowaveModeMonitor),
  ...modes,
  ...circuit,
  amps: field(amps, "Amplitudes in both directions.", "√W"),
});
export type MicrowaveModeData = ValueOf<typeof MicrowaveModeData>;

export const MicrowaveModeSolverData = component("MicrowaveModeSolverData", "The modes of a line.", {
  ...from(monitors.MicrowaveModeSolverMonitor),
  ...solved,
  ...circuit,
});
export type MicrowaveModeSolverData = ValueOf<typeof MicrowaveModeSolverData>;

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
  bloch_vecs: field(
    z.union([pair(real), pair(samples)], { error: "two numbers or two lists" }),
    "The Bloch vectors along them, for all frequencies or for each.",
    "2π/size",
  ),
});
export type DiffractionData = ValueOf<typeof DiffractionData>;

export const FieldProjectionSurface = component("FieldProjectionSurface", "A plane from which fields are projected.", {
  ...from(monitors.FieldMonitor),
  normal_dir: field(direction, "The outward side."),
});
export type FieldProjectionSurface = ValueOf<typeof FieldProjectionSurface>;

const projection_surfaces = field(list(FieldProjectionSurface), "The planes from which the fields were projected.");

export const FieldProjectionAngleData = component("FieldProjectionAngleData", "Fields projected onto a sphere.", {
  ...from(monitors.FieldProjectionAngleMonitor),
  ...farFields("FieldProjectionAngleDataArray"),
  projection_surfaces,
});
export type FieldProjectionAngleData = ValueOf<typeof FieldProjectionAngleData>;

export const FieldProjectionCartesianData = component(
  "FieldProjectionCartesianData",
  "Fields projected onto a plane.",
  {
    ...from(monitors.FieldProjectionCartesianMonitor),
    ...farFields("FieldProjectionCartesianDataArray"),
    projection_surfaces,
  },
);
export type FieldProjectionCartesianData = ValueOf<typeof FieldProjectionCartesianData>;

export const FieldProjectionKSpaceData = component(
  "FieldProjectionKSpaceData",
  "Fields projected onto directions in k-space.",
  {
    ...from(monitors.FieldProjectionKSpaceMonitor),
    ...farFields("FieldProjectionKSpaceDataArray"),
    projection_surfaces,
  },
);
export type FieldProjectionKSpaceData = ValueOf<typeof FieldProjectionKSpaceData>;

export const DirectivityData = component("DirectivityData", "An antenna's far field and power.", {
  ...from(monitors.DirectivityMonitor),
  ...farFields("FieldProjectionAngleDataArray"),
  projection_surfaces,
  flux: field(dataArray("FluxDataArray"), "The radiated power.", "W"),
});
export type DirectivityData = ValueOf<typeof DirectivityData>;

const MONITOR_DATA = [
  FieldData,
  FieldTimeData,
  AuxFieldTimeData,
  PermittivityData,
  MediumData,
  FluxData,
  FluxTimeData,
  ModeData,
  ModeSolverData,
  ModeTimeData,
  FieldOverlapData,
  DiffractionData,
  FieldProjectionAngleData,
  FieldProjectionCartesianData,
  FieldProjectionKSpaceData,
  PointCloudFieldData,
  PointCloudPermittivityData,
  DipoleEmissionData,
  SurfaceFieldData,
  SurfaceFieldTimeData,
  DirectivityData,
  MicrowaveModeData,
  MicrowaveModeSolverData,
] as const;
export type MonitorData = ValueOf<(typeof MONITOR_DATA)[number]>;
const monitorData: z.ZodType<MonitorData> = oneOf(MONITOR_DATA);
const simulation: z.ZodType<Simulation> = Simulation;
const modeSimulation: z.ZodType<ModeSimulation> = ModeSimulation;
const DATA = "What each monitor recorded, in the order of the monitors.";

export const SimulationData = component("SimulationData", "The result of a run.", {
  simulation: field(simulation, "What was run."),
  data: field(list(monitorData), DATA),
  log,
  diverged: field(flag.default(false), "Whether the fields grew without bound."),
});
export type SimulationData = ValueOf<typeof SimulationData>;

export const ModeSimulationData = component("ModeSimulationData", "The result of a ModeSimulation.", {
  simulation: field(modeSimulation, "What was solved."),
  modes_raw: field(oneOf([ModeSolverData, MicrowaveModeSolverData]), "The modes."),
  data: field(list(oneOf([PermittivityData, MediumData])).prefault([]), DATA),
  log,
});
export type ModeSimulationData = ValueOf<typeof ModeSimulationData>;
