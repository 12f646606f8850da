/**
 * The values of the model: plain, deeply frozen objects with every default filled in. Lengths are in µm, times in s,
 * frequencies in Hz and angles in rad. The schemas in ./schemas describe each field and are checked against these types.
 */
import type { Axis, FieldComponent, Triple } from "./axes.js";
import type { Complex } from "./complex.js";
import type { DataArray } from "./data-array.js";

export type Json = string | number | boolean | null | Json[] | { [key: string]: Json };

/** The user's own notes: the only part of a value that may be changed. Nothing is computed from them. */
export type Attrs = Record<string, Json>;

type Part<Name extends string, Fields = unknown> = Readonly<{ type: Name; attrs: Attrs } & Fields>;
type Vector = Triple<number>;
type Matrix = readonly (readonly number[])[];
type Named = { name: string | null };
type Boxed = { center: Vector; size: Vector };
export type Pair<T> = readonly [T, T];
export type Direction = "+" | "-";
export type Interpolation = "nearest" | "linear";
export type Parity = 0 | 1 | -1;
export type Surface = "x-" | "x+" | "y-" | "y+" | "z-" | "z+";

// Datasets

type FieldArrays = Record<FieldComponent, DataArray | null>;
type PermittivityArrays = Record<"eps_xx" | "eps_yy" | "eps_zz", DataArray>;
type Unstructured = Record<"points" | "values" | "cells", DataArray>;
export type FieldDataset = Part<"FieldDataset", FieldArrays>;
export type PermittivityDataset = Part<"PermittivityDataset", PermittivityArrays>;
export type TimeDataset = Part<"TimeDataset", { values: DataArray }>;
export type TriangleMeshDataset = Part<"TriangleMeshDataset", { surface_mesh: DataArray }>;
export type TriangularGridDataset = Part<
  "TriangularGridDataset",
  Unstructured & { normal_axis: Axis; normal_pos: number }
>;
export type TetrahedralGridDataset = Part<"TetrahedralGridDataset", Unstructured>;
export type SpatialData = DataArray | TriangularGridDataset | TetrahedralGridDataset;

// Geometry

type Extruded = { axis: Axis; sidewall_angle: number; reference_plane: "bottom" | "middle" | "top" };
type Polygonal = Extruded & { slab_bounds: Pair<number>; dilation: number; vertices: readonly Pair<number>[] };
export type Box = Part<"Box", Boxed>;
export type Sphere = Part<"Sphere", { center: Vector; radius: number }>;
export type Cylinder = Part<"Cylinder", Extruded & { center: Vector; radius: number; length: number }>;
export type PolySlab = Part<"PolySlab", Polygonal>;
export type ComplexPolySlabBase = Part<"ComplexPolySlabBase", Polygonal>;
export type TriangleMesh = Part<"TriangleMesh", { mesh_dataset: TriangleMeshDataset }>;
export type Transformed = Part<"Transformed", { geometry: Geometry; transform: Matrix }>;
export type GeometryGroup = Part<"GeometryGroup", { geometries: readonly Geometry[] }>;
export type ClipOperation = Part<
  "ClipOperation",
  {
    operation: "union" | "intersection" | "difference" | "symmetric_difference";
    geometry_a: Geometry;
    geometry_b: Geometry;
  }
>;
export type Geometry =
  Box | Sphere | Cylinder | PolySlab | ComplexPolySlabBase | TriangleMesh | Transformed | GeometryGroup | ClipOperation;

// Effects that a medium may carry

export type NonlinearSusceptibility = Part<"NonlinearSusceptibility", { chi3: number; numiters: number | null }>;
export type KerrNonlinearity = Part<"KerrNonlinearity", { n2: Complex; n0: Complex | null }>;
export type TwoPhotonAbsorption = Part<
  "TwoPhotonAbsorption",
  Record<"tau" | "sigma" | "e_e" | "e_h" | "c_e" | "c_h", number> & {
    beta: number | Complex;
    n0: Complex | null;
    freq0: number | null;
  }
>;
export type NonlinearSpec = Part<
  "NonlinearSpec",
  { models: readonly (NonlinearSusceptibility | TwoPhotonAbsorption | KerrNonlinearity)[]; num_iters: number }
>;
export type ContinuousWaveTimeModulation = Part<"ContinuousWaveTimeModulation", Carrier>;
export type SpaceModulation = Part<
  "SpaceModulation",
  { amplitude: number | DataArray; phase: number | DataArray; interp_method: Interpolation }
>;
export type SpaceTimeModulation = Part<
  "SpaceTimeModulation",
  { space_modulation: SpaceModulation; time_modulation: ContinuousWaveTimeModulation }
>;
export type ModulationSpec = Part<
  "ModulationSpec",
  Record<"permittivity" | "conductivity", SpaceTimeModulation | null>
>;
export type FluidSpec = Part<"FluidSpec">;
export type SolidSpec = Part<"SolidSpec", { capacity: number; conductivity: number }>;

type Tabulated = { perturbation_values: DataArray; interp_method: Interpolation };
type CarrierRanges<Range> = Record<"electron_range" | "hole_range", Range>;
export type LinearHeatPerturbation = Part<
  "LinearHeatPerturbation",
  { temperature_range: Pair<number>; temperature_ref: number; coeff: number | Complex }
>;
export type CustomHeatPerturbation = Part<
  "CustomHeatPerturbation",
  Tabulated & { temperature_range: Pair<number> | null }
>;
export type LinearChargePerturbation = Part<
  "LinearChargePerturbation",
  CarrierRanges<Pair<number>> & Record<"electron_ref" | "hole_ref" | "electron_coeff" | "hole_coeff", number>
>;
export type CustomChargePerturbation = Part<"CustomChargePerturbation", Tabulated & CarrierRanges<Pair<number> | null>>;
export type ParameterPerturbation = Part<
  "ParameterPerturbation",
  {
    heat: LinearHeatPerturbation | CustomHeatPerturbation | null;
    charge: LinearChargePerturbation | CustomChargePerturbation | null;
  }
>;
type Perturbations<Key extends string> = Record<Key, ParameterPerturbation | null>;
export type PermittivityPerturbation = Part<"PermittivityPerturbation", Perturbations<"delta_eps" | "delta_sigma">>;
export type IndexPerturbation = Part<"IndexPerturbation", Perturbations<"delta_n" | "delta_k"> & { freq: number }>;

// Media

type Material<Gain = boolean> = Named & {
  frequency_range: Pair<number> | null;
  allow_gain: Gain;
  nonlinear_spec: NonlinearSpec | NonlinearSusceptibility | null;
  modulation_spec: ModulationSpec | null;
  heat_spec: FluidSpec | SolidSpec | null;
};
type Conductive = Material & { permittivity: number; conductivity: number };
type Poles = Material & { eps_inf: number; poles: readonly Pair<Complex>[] };
type Diagonal<Element> = Material<boolean | null> & Record<"xx" | "yy" | "zz", Element>;
export type Medium = Part<"Medium", Conductive>;
export type PECMedium = Part<"PECMedium", Material>;
export type PoleResidue = Part<"PoleResidue", Poles>;
export type Sellmeier = Part<"Sellmeier", Material & { coeffs: readonly Pair<number>[] }>;
export type Lorentz = Part<"Lorentz", Material & { eps_inf: number; coeffs: readonly Triple<number>[] }>;
export type Debye = Part<"Debye", Material & { eps_inf: number; coeffs: readonly Pair<number>[] }>;
export type Drude = Part<"Drude", Material & { eps_inf: number; coeffs: readonly Pair<number>[] }>;
export type IsotropicMedium = Medium | PECMedium | PoleResidue | Sellmeier | Lorentz | Debye | Drude;
export type AnisotropicMedium = Part<"AnisotropicMedium", Diagonal<IsotropicMedium>>;
export type AnisotropicMediumFromMedium2D = Part<"AnisotropicMediumFromMedium2D", Diagonal<IsotropicMedium>>;
export type FullyAnisotropicMedium = Part<
  "FullyAnisotropicMedium",
  Material & { permittivity: Matrix; conductivity: Matrix }
>;
export type Medium2D = Part<"Medium2D", Material & { ss: IsotropicMedium; tt: IsotropicMedium }>;

type Perturbed = { subpixel: boolean; perturbation_spec: PermittivityPerturbation | IndexPerturbation | null };
export type PerturbationMedium = Part<
  "PerturbationMedium",
  Conductive & Perturbed & Perturbations<"permittivity_perturbation" | "conductivity_perturbation">
>;
export type PerturbationPoleResidue = Part<
  "PerturbationPoleResidue",
  Poles &
    Perturbed &
    Perturbations<"eps_inf_perturbation"> & { poles_perturbation: readonly Pair<ParameterPerturbation | null>[] | null }
>;

type Varying = Material & { interp_method: Interpolation; subpixel: boolean };
type VaryingTerms<Term> = Varying & { eps_inf: SpatialData; coeffs: readonly Term[] };
export type CustomMedium = Part<
  "CustomMedium",
  Varying & {
    eps_dataset: PermittivityDataset | null;
    permittivity: SpatialData | null;
    conductivity: SpatialData | null;
  }
>;
export type CustomPoleResidue = Part<
  "CustomPoleResidue",
  Varying & { eps_inf: SpatialData; poles: readonly Pair<SpatialData>[] }
>;
export type CustomSellmeier = Part<"CustomSellmeier", Varying & { coeffs: readonly Pair<SpatialData>[] }>;
export type CustomLorentz = Part<"CustomLorentz", VaryingTerms<Triple<SpatialData>>>;
export type CustomDebye = Part<"CustomDebye", VaryingTerms<Pair<SpatialData>>>;
export type CustomDrude = Part<"CustomDrude", VaryingTerms<Pair<SpatialData>>>;
export type CustomIsotropicMedium =
  CustomMedium | CustomPoleResidue | CustomSellmeier | CustomLorentz | CustomDebye | CustomDrude;
export type CustomAnisotropicMedium = Part<
  "CustomAnisotropicMedium",
  Diagonal<CustomIsotropicMedium> & { interp_method: Interpolation | null; subpixel: boolean | null }
>;

export type Medium3D =
  | IsotropicMedium
  | AnisotropicMedium
  | FullyAnisotropicMedium
  | PerturbationMedium
  | PerturbationPoleResidue
  | CustomIsotropicMedium
  | CustomAnisotropicMedium;
export type AnyMedium = Medium3D | Medium2D | AnisotropicMediumFromMedium2D;

// Structures

type Placed = Named & {
  geometry: Geometry;
  background_permittivity: number | null;
  background_medium: AnyMedium | null;
};
type Resistor = { name: string; center: Vector; num_grid_cells: number | null; resistance: number };
export type Structure = Part<"Structure", Placed & { medium: AnyMedium }>;
export type MeshOverrideStructure = Part<
  "MeshOverrideStructure",
  Placed & { dl: Triple<number | null>; enforce: boolean }
>;
export type LumpedResistor = Part<"LumpedResistor", Resistor & { size: Vector; voltage_axis: Axis }>;
export type CoaxialLumpedResistor = Part<
  "CoaxialLumpedResistor",
  Resistor & { outer_diameter: number; inner_diameter: number; normal_axis: Axis }
>;

// Sources

type Carrier = { amplitude: number; phase: number; freq0: number };
type Pulse = Carrier & { fwidth: number; offset: number };
export type GaussianPulse = Part<"GaussianPulse", Pulse & { remove_dc_component: boolean }>;
export type ContinuousWave = Part<"ContinuousWave", Pulse>;
export type CustomSourceTime = Part<"CustomSourceTime", Pulse & { source_time_dataset: TimeDataset }>;
export type SourceTime = GaussianPulse | ContinuousWave | CustomSourceTime;

export type ModeSpec = Part<
  "ModeSpec",
  {
    num_modes: number;
    target_neff: number | null;
    num_pml: Pair<number>;
    filter_pol: "te" | "tm" | null;
    angle_theta: number;
    angle_phi: number;
    precision: "single" | "double";
    bend_radius: number | null;
    bend_axis: 0 | 1 | null;
    track_freq: "central" | "lowest" | "highest" | null;
    group_index_step: number | boolean;
  }
>;

type Emitter = Named & Boxed & { source_time: SourceTime };
type Current = Emitter & { interpolate: boolean; confine_to_bounds: boolean };
type Wave = Emitter & { direction: Direction; angle_theta: number; angle_phi: number; pol_angle: number };
export type PointDipole = Part<"PointDipole", Current & { polarization: FieldComponent }>;
export type UniformCurrentSource = Part<"UniformCurrentSource", Current & { polarization: FieldComponent }>;
export type CustomCurrentSource = Part<"CustomCurrentSource", Current & { current_dataset: FieldDataset }>;
export type CustomFieldSource = Part<"CustomFieldSource", Emitter & { field_dataset: FieldDataset }>;
export type PlaneWave = Part<"PlaneWave", Wave>;
export type TFSF = Part<"TFSF", Wave & { injection_axis: Axis }>;
export type GaussianBeam = Part<
  "GaussianBeam",
  Wave & { num_freqs: number; waist_radius: number; waist_distance: number }
>;
export type AstigmaticGaussianBeam = Part<
  "AstigmaticGaussianBeam",
  Wave & { num_freqs: number; waist_sizes: Pair<number>; waist_distances: Pair<number> }
>;
export type ModeSource = Part<
  "ModeSource",
  Emitter & { num_freqs: number; direction: Direction; mode_spec: ModeSpec; mode_index: number }
>;
export type Source =
  | PointDipole
  | UniformCurrentSource
  | CustomCurrentSource
  | CustomFieldSource
  | PlaneWave
  | TFSF
  | GaussianBeam
  | AstigmaticGaussianBeam
  | ModeSource;

// Monitors

export type ApodizationSpec = Part<"ApodizationSpec", Record<"start" | "end" | "width", number | null>>;
type Recorder = Boxed & { name: string; interval_space: Vector; colocate: boolean };
type Spectral = Recorder & { freqs: readonly number[]; apodization: ApodizationSpec };
type Timed = Recorder & { start: number; stop: number | null; interval: number | null };
type Surfaces = { normal_dir: Direction | null; exclude_surfaces: readonly Surface[] | null };
type Modal = Spectral & { mode_spec: ModeSpec; store_fields_direction: Direction | null };
type Projecting = Spectral &
  Surfaces & {
    custom_origin: Vector | null;
    far_field_approx: boolean;
    window_size: Pair<number>;
    medium: AnyMedium | null;
    proj_distance: number;
  };
type Samples<Key extends string> = Record<Key, readonly number[]>;
export type FieldMonitor = Part<"FieldMonitor", Spectral & { fields: readonly FieldComponent[] }>;
export type FieldTimeMonitor = Part<"FieldTimeMonitor", Timed & { fields: readonly FieldComponent[] }>;
export type FluxMonitor = Part<"FluxMonitor", Spectral & Surfaces>;
export type FluxTimeMonitor = Part<"FluxTimeMonitor", Timed & Surfaces>;
export type PermittivityMonitor = Part<"PermittivityMonitor", Spectral>;
export type ModeMonitor = Part<"ModeMonitor", Modal>;
export type ModeSolverMonitor = Part<"ModeSolverMonitor", Modal & { direction: Direction }>;
export type DiffractionMonitor = Part<"DiffractionMonitor", Spectral & { normal_dir: Direction }>;
export type FieldProjectionAngleMonitor = Part<"FieldProjectionAngleMonitor", Projecting & Samples<"theta" | "phi">>;
export type FieldProjectionCartesianMonitor = Part<
  "FieldProjectionCartesianMonitor",
  Projecting & Samples<"x" | "y"> & { proj_axis: Axis }
>;
export type FieldProjectionKSpaceMonitor = Part<
  "FieldProjectionKSpaceMonitor",
  Projecting & Samples<"ux" | "uy"> & { proj_axis: Axis }
>;
export type ProjectionMonitor =
  FieldProjectionAngleMonitor | FieldProjectionCartesianMonitor | FieldProjectionKSpaceMonitor;
export type Monitor =
  | FieldMonitor
  | FieldTimeMonitor
  | FluxMonitor
  | FluxTimeMonitor
  | PermittivityMonitor
  | ModeMonitor
  | ModeSolverMonitor
  | DiffractionMonitor
  | ProjectionMonitor;

// Boundaries

type Profile<Name extends string> = Record<`${Name}_${"order" | "min" | "max"}`, number>;
type Layers<Parameters> = Named & { num_layers: number; parameters: Parameters };
export type AbsorberParams = Part<"AbsorberParams", Profile<"sigma">>;
export type PMLParams = Part<"PMLParams", Profile<"sigma" | "kappa" | "alpha">>;
export type PML = Part<"PML", Layers<PMLParams>>;
export type StablePML = Part<"StablePML", Layers<PMLParams>>;
export type Absorber = Part<"Absorber", Layers<AbsorberParams>>;
export type Periodic = Part<"Periodic", Named>;
export type PECBoundary = Part<"PECBoundary", Named>;
export type PMCBoundary = Part<"PMCBoundary", Named>;
export type BlochBoundary = Part<"BlochBoundary", Named & { bloch_vec: number }>;
export type BoundaryEdge = PML | StablePML | Absorber | Periodic | PECBoundary | PMCBoundary | BlochBoundary;
export type Boundary = Part<"Boundary", { plus: BoundaryEdge; minus: BoundaryEdge }>;
export type BoundarySpec = Part<"BoundarySpec", Record<"x" | "y" | "z", Boundary>>;

// Grid and smoothing

export type UniformGrid = Part<"UniformGrid", { dl: number }>;
export type CustomGrid = Part<"CustomGrid", { dl: readonly number[]; custom_offset: number | null }>;
export type CustomGridBoundaries = Part<"CustomGridBoundaries", { coords: readonly number[] }>;
export type GradedMesher = Part<"GradedMesher">;
export type AutoGrid = Part<
  "AutoGrid",
  { min_steps_per_wvl: number; max_scale: number; dl_min: number; mesher: GradedMesher }
>;
export type AxisGrid = UniformGrid | CustomGrid | CustomGridBoundaries | AutoGrid;
export type GridSpec = Part<
  "GridSpec",
  Record<"grid_x" | "grid_y" | "grid_z", AxisGrid> & {
    wavelength: number | null;
    override_structures: readonly (Structure | MeshOverrideStructure)[];
    snapping_points: readonly Vector[];
  }
>;

export type Staircasing = Part<"Staircasing">;
export type PolarizedAveraging = Part<"PolarizedAveraging">;
export type VolumetricAveraging = Part<"VolumetricAveraging", { staircase_normal_component: boolean }>;
export type HeuristicPECStaircasing = Part<"HeuristicPECStaircasing">;
export type PECConformal = Part<"PECConformal", { timestep_reduction: number }>;
export type SubpixelSpec = Part<
  "SubpixelSpec",
  {
    dielectric: Staircasing | PolarizedAveraging;
    metal: Staircasing | VolumetricAveraging;
    pec: Staircasing | HeuristicPECStaircasing | PECConformal;
  }
>;

// The simulation

export type RunTimeSpec = Part<"RunTimeSpec", { quality_factor: number; source_factor: number }>;
export type Simulation = Part<
  "Simulation",
  {
    center: Vector;
    size: Vector;
    run_time: number | RunTimeSpec;
    medium: Medium3D;
    structures: readonly Structure[];
    sources: readonly Source[];
    monitors: readonly Monitor[];
    lumped_elements: readonly (LumpedResistor | CoaxialLumpedResistor)[];
    boundary_spec: BoundarySpec;
    symmetry: Triple<Parity>;
    grid_spec: GridSpec;
    subpixel: boolean | SubpixelSpec;
    courant: number;
    shutoff: number;
    normalize_index: number | null;
    post_norm: number | DataArray;
    simulation_type: "autograd_fwd" | "autograd_bwd" | "tidy3d" | null;
    version: string;
  }
>;

// Results

export type Coords = Part<"Coords", Samples<"x" | "y" | "z">>;
export type Grid = Part<"Grid", { boundaries: Coords }>;
type OnGrid = { symmetry: Triple<Parity>; symmetry_center: Vector | null; grid_expanded: Grid | null };
type Fields = OnGrid & FieldArrays & Record<"grid_primal_correction" | "grid_dual_correction", number | DataArray>;
type Modes = Fields & {
  n_complex: DataArray;
  n_group_raw: DataArray | null;
  dispersion_raw: DataArray | null;
  eps_spec: readonly ("diagonal" | "tensorial_real" | "tensorial_complex")[] | null;
};
type FarFields = Record<`${"E" | "H"}${"r" | "theta" | "phi"}`, DataArray> & {
  medium: AnyMedium;
  is_2d_simulation: boolean;
};
type Projected<From> = FarFields & { monitor: From; projection_surfaces: readonly FieldProjectionSurface[] };
export type FieldData = Part<"FieldData", Fields & { monitor: FieldMonitor }>;
export type FieldTimeData = Part<"FieldTimeData", Fields & { monitor: FieldTimeMonitor }>;
export type FluxData = Part<"FluxData", { monitor: FluxMonitor; flux: DataArray }>;
export type FluxTimeData = Part<"FluxTimeData", { monitor: FluxTimeMonitor; flux: DataArray }>;
export type PermittivityData = Part<"PermittivityData", OnGrid & PermittivityArrays & { monitor: PermittivityMonitor }>;
export type ModeData = Part<"ModeData", Modes & { monitor: ModeMonitor; amps: DataArray }>;
export type ModeSolverData = Part<"ModeSolverData", Modes & { monitor: ModeSolverMonitor; amps: DataArray | null }>;
export type DiffractionData = Part<
  "DiffractionData",
  FarFields & { monitor: DiffractionMonitor; sim_size: Pair<number>; bloch_vecs: Pair<number> }
>;
export type FieldProjectionSurface = Part<"FieldProjectionSurface", { monitor: FieldMonitor; normal_dir: Direction }>;
export type FieldProjectionAngleData = Part<"FieldProjectionAngleData", Projected<FieldProjectionAngleMonitor>>;
export type FieldProjectionCartesianData = Part<
  "FieldProjectionCartesianData",
  Projected<FieldProjectionCartesianMonitor>
>;
export type FieldProjectionKSpaceData = Part<"FieldProjectionKSpaceData", Projected<FieldProjectionKSpaceMonitor>>;
export type MonitorData =
  | FieldData
  | FieldTimeData
  | FluxData
  | FluxTimeData
  | PermittivityData
  | ModeData
  | ModeSolverData
  | DiffractionData
  | FieldProjectionAngleData
  | FieldProjectionCartesianData
  | FieldProjectionKSpaceData;
export type SimulationData = Part<
  "SimulationData",
  { simulation: Simulation; data: readonly MonitorData[]; log: string | null; diverged: boolean }
>;

/** Every value that has a `type` tag and `attrs`. */
export type Component =
  | FieldDataset
  | PermittivityDataset
  | TimeDataset
  | TriangleMeshDataset
  | TriangularGridDataset
  | TetrahedralGridDataset
  | Geometry
  | NonlinearSusceptibility
  | KerrNonlinearity
  | TwoPhotonAbsorption
  | NonlinearSpec
  | ContinuousWaveTimeModulation
  | SpaceModulation
  | SpaceTimeModulation
  | ModulationSpec
  | FluidSpec
  | SolidSpec
  | LinearHeatPerturbation
  | CustomHeatPerturbation
  | LinearChargePerturbation
  | CustomChargePerturbation
  | ParameterPerturbation
  | PermittivityPerturbation
  | IndexPerturbation
  | AnyMedium
  | Structure
  | MeshOverrideStructure
  | LumpedResistor
  | CoaxialLumpedResistor
  | SourceTime
  | ModeSpec
  | Source
  | ApodizationSpec
  | Monitor
  | AbsorberParams
  | PMLParams
  | BoundaryEdge
  | Boundary
  | BoundarySpec
  | AxisGrid
  | GradedMesher
  | GridSpec
  | Staircasing
  | PolarizedAveraging
  | VolumetricAveraging
  | HeuristicPECStaircasing
  | PECConformal
  | SubpixelSpec
  | RunTimeSpec
  | Simulation
  | Coords
  | Grid
  | FieldProjectionSurface
  | MonitorData
  | SimulationData;

/** Each component's type under its tag. */
export type Components = { [Value in Component as Value["type"]]: Value };
