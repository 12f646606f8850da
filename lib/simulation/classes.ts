/** Each name here is both a type and the function that builds a checked, frozen value of that type. */
import * as schemas from "../model/schemas/inputs.js";
import type * as Model from "../model/types.js";
import { type Builder, type Input, builder } from "./builder.js";
import { simulationOrThrow, validateSimulation } from "./validate.js";

/**
 * Everything that defines one run. Throws a LeapwaveError "invalid" that holds every error; see also `warningsOf`.
 *
 * @example
 * const sim = Simulation({
 *   size: [2, 2, 2],
 *   run_time: 1e-13,
 *   sources: [PointDipole({ polarization: "Ez", source_time: GaussianPulse({ freq0: 3e14, fwidth: 3e13 }) })],
 * });
 */
export const Simulation = (fields: Input<Simulation>): Simulation => simulationOrThrow(validateSimulation(fields));
export type Simulation = Model.Simulation;

/** A run time worked out from the sources and the domain. */
export const RunTimeSpec: Builder<"RunTimeSpec"> = builder(schemas.RunTimeSpec);
export type RunTimeSpec = Model.RunTimeSpec;

/** A shape filled with a medium. */
export const Structure: Builder<"Structure"> = builder(schemas.Structure);
export type Structure = Model.Structure;

/** A region that sets the step of an automatic grid. */
export const MeshOverrideStructure: Builder<"MeshOverrideStructure"> = builder(schemas.MeshOverrideStructure);
export type MeshOverrideStructure = Model.MeshOverrideStructure;

/** A rectangular sheet with a given resistance. */
export const LumpedResistor: Builder<"LumpedResistor"> = builder(schemas.LumpedResistor);
export type LumpedResistor = Model.LumpedResistor;

/** A ring with a given resistance between its rims. */
export const CoaxialLumpedResistor: Builder<"CoaxialLumpedResistor"> = builder(schemas.CoaxialLumpedResistor);
export type CoaxialLumpedResistor = Model.CoaxialLumpedResistor;

/** A cuboid aligned with the axes. */
export const Box: Builder<"Box"> = builder(schemas.Box);
export type Box = Model.Box;

/** A ball. */
export const Sphere: Builder<"Sphere"> = builder(schemas.Sphere);
export type Sphere = Model.Sphere;

/** A cylinder or cone along an axis. */
export const Cylinder: Builder<"Cylinder"> = builder(schemas.Cylinder);
export type Cylinder = Model.Cylinder;

/** An extruded polygon. */
export const PolySlab: Builder<"PolySlab"> = builder(schemas.PolySlab);
export type PolySlab = Model.PolySlab;

/** An extruded polygon whose edges may vanish or meet as its walls tilt. */
export const ComplexPolySlabBase: Builder<"ComplexPolySlabBase"> = builder(schemas.ComplexPolySlabBase);
export type ComplexPolySlabBase = Model.ComplexPolySlabBase;

/** The solid inside a closed surface of triangles. */
export const TriangleMesh: Builder<"TriangleMesh"> = builder(schemas.TriangleMesh);
export type TriangleMesh = Model.TriangleMesh;

/** A shape under an affine map. */
export const Transformed: Builder<"Transformed"> = builder(schemas.Transformed);
export type Transformed = Model.Transformed;

/** The union of several shapes. */
export const GeometryGroup: Builder<"GeometryGroup"> = builder(schemas.GeometryGroup);
export type GeometryGroup = Model.GeometryGroup;

/** A set operation on two shapes. */
export const ClipOperation: Builder<"ClipOperation"> = builder(schemas.ClipOperation);
export type ClipOperation = Model.ClipOperation;

/** Constant permittivity and conductivity. */
export const Medium: Builder<"Medium"> = builder(schemas.Medium);
export type Medium = Model.Medium;

/** A perfect electric conductor. */
export const PECMedium: Builder<"PECMedium"> = builder(schemas.PECMedium);
export type PECMedium = Model.PECMedium;

/** ε = eps_inf − Σ [c/(iω + a) + c̄/(iω + ā)]. */
export const PoleResidue: Builder<"PoleResidue"> = builder(schemas.PoleResidue);
export type PoleResidue = Model.PoleResidue;

/** ε = 1 + Σ B λ²/(λ² − C). */
export const Sellmeier: Builder<"Sellmeier"> = builder(schemas.Sellmeier);
export type Sellmeier = Model.Sellmeier;

/** ε = eps_inf + Σ Δε f₀²/(f₀² − 2ifδ − f²). */
export const Lorentz: Builder<"Lorentz"> = builder(schemas.Lorentz);
export type Lorentz = Model.Lorentz;

/** ε = eps_inf + Σ Δε/(1 − ifτ). */
export const Debye: Builder<"Debye"> = builder(schemas.Debye);
export type Debye = Model.Debye;

/** ε = eps_inf − Σ fₚ²/(f² + ifδ). */
export const Drude: Builder<"Drude"> = builder(schemas.Drude);
export type Drude = Model.Drude;

/** A different medium along each axis. */
export const AnisotropicMedium: Builder<"AnisotropicMedium"> = builder(schemas.AnisotropicMedium);
export type AnisotropicMedium = Model.AnisotropicMedium;

/** The volume that stands for a sheet on a grid. */
export const AnisotropicMediumFromMedium2D: Builder<"AnisotropicMediumFromMedium2D"> = builder(
  schemas.AnisotropicMediumFromMedium2D,
);
export type AnisotropicMediumFromMedium2D = Model.AnisotropicMediumFromMedium2D;

/** A sheet without thickness, given along its two axes. */
export const Medium2D: Builder<"Medium2D"> = builder(schemas.Medium2D);
export type Medium2D = Model.Medium2D;

/** Constant tensors of permittivity and conductivity. */
export const FullyAnisotropicMedium: Builder<"FullyAnisotropicMedium"> = builder(schemas.FullyAnisotropicMedium);
export type FullyAnisotropicMedium = Model.FullyAnisotropicMedium;

/** A Medium that responds to heat and charge. */
export const PerturbationMedium: Builder<"PerturbationMedium"> = builder(schemas.PerturbationMedium);
export type PerturbationMedium = Model.PerturbationMedium;

/** A PoleResidue that responds to heat and charge. */
export const PerturbationPoleResidue: Builder<"PerturbationPoleResidue"> = builder(schemas.PerturbationPoleResidue);
export type PerturbationPoleResidue = Model.PerturbationPoleResidue;

/** A Medium that varies in space. */
export const CustomMedium: Builder<"CustomMedium"> = builder(schemas.CustomMedium);
export type CustomMedium = Model.CustomMedium;

/** A PoleResidue that varies in space. */
export const CustomPoleResidue: Builder<"CustomPoleResidue"> = builder(schemas.CustomPoleResidue);
export type CustomPoleResidue = Model.CustomPoleResidue;

/** A Sellmeier that varies in space. */
export const CustomSellmeier: Builder<"CustomSellmeier"> = builder(schemas.CustomSellmeier);
export type CustomSellmeier = Model.CustomSellmeier;

/** A Lorentz that varies in space. */
export const CustomLorentz: Builder<"CustomLorentz"> = builder(schemas.CustomLorentz);
export type CustomLorentz = Model.CustomLorentz;

/** A Debye that varies in space. */
export const CustomDebye: Builder<"CustomDebye"> = builder(schemas.CustomDebye);
export type CustomDebye = Model.CustomDebye;

/** A Drude that varies in space. */
export const CustomDrude: Builder<"CustomDrude"> = builder(schemas.CustomDrude);
export type CustomDrude = Model.CustomDrude;

/** A different custom medium along each axis. */
export const CustomAnisotropicMedium: Builder<"CustomAnisotropicMedium"> = builder(schemas.CustomAnisotropicMedium);
export type CustomAnisotropicMedium = Model.CustomAnisotropicMedium;

/** An instantaneous third-order polarisation. */
export const NonlinearSusceptibility: Builder<"NonlinearSusceptibility"> = builder(schemas.NonlinearSusceptibility);
export type NonlinearSusceptibility = Model.NonlinearSusceptibility;

/** An index that changes with intensity. */
export const KerrNonlinearity: Builder<"KerrNonlinearity"> = builder(schemas.KerrNonlinearity);
export type KerrNonlinearity = Model.KerrNonlinearity;

/** Loss that grows with intensity, and the carriers it frees. */
export const TwoPhotonAbsorption: Builder<"TwoPhotonAbsorption"> = builder(schemas.TwoPhotonAbsorption);
export type TwoPhotonAbsorption = Model.TwoPhotonAbsorption;

/** The nonlinear responses of a medium. */
export const NonlinearSpec: Builder<"NonlinearSpec"> = builder(schemas.NonlinearSpec);
export type NonlinearSpec = Model.NonlinearSpec;

/** A sinusoidal modulation. */
export const ContinuousWaveTimeModulation: Builder<"ContinuousWaveTimeModulation"> = builder(
  schemas.ContinuousWaveTimeModulation,
);
export type ContinuousWaveTimeModulation = Model.ContinuousWaveTimeModulation;

/** How a modulation varies in space. */
export const SpaceModulation: Builder<"SpaceModulation"> = builder(schemas.SpaceModulation);
export type SpaceModulation = Model.SpaceModulation;

/** The product of a profile in space and one in time. */
export const SpaceTimeModulation: Builder<"SpaceTimeModulation"> = builder(schemas.SpaceTimeModulation);
export type SpaceTimeModulation = Model.SpaceTimeModulation;

/** How a medium varies in time. */
export const ModulationSpec: Builder<"ModulationSpec"> = builder(schemas.ModulationSpec);
export type ModulationSpec = Model.ModulationSpec;

/** A fluid, in which heat flow is not solved. */
export const FluidSpec: Builder<"FluidSpec"> = builder(schemas.FluidSpec);
export type FluidSpec = Model.FluidSpec;

/** The thermal properties of a solid. */
export const SolidSpec: Builder<"SolidSpec"> = builder(schemas.SolidSpec);
export type SolidSpec = Model.SolidSpec;

/** A change in proportion to temperature. */
export const LinearHeatPerturbation: Builder<"LinearHeatPerturbation"> = builder(schemas.LinearHeatPerturbation);
export type LinearHeatPerturbation = Model.LinearHeatPerturbation;

/** A change tabulated against temperature. */
export const CustomHeatPerturbation: Builder<"CustomHeatPerturbation"> = builder(schemas.CustomHeatPerturbation);
export type CustomHeatPerturbation = Model.CustomHeatPerturbation;

/** A change in proportion to carrier density. */
export const LinearChargePerturbation: Builder<"LinearChargePerturbation"> = builder(schemas.LinearChargePerturbation);
export type LinearChargePerturbation = Model.LinearChargePerturbation;

/** A change tabulated against carrier densities. */
export const CustomChargePerturbation: Builder<"CustomChargePerturbation"> = builder(schemas.CustomChargePerturbation);
export type CustomChargePerturbation = Model.CustomChargePerturbation;

/** How one parameter responds to heat and charge. */
export const ParameterPerturbation: Builder<"ParameterPerturbation"> = builder(schemas.ParameterPerturbation);
export type ParameterPerturbation = Model.ParameterPerturbation;

/** Changes of permittivity and conductivity. */
export const PermittivityPerturbation: Builder<"PermittivityPerturbation"> = builder(schemas.PermittivityPerturbation);
export type PermittivityPerturbation = Model.PermittivityPerturbation;

/** Changes of the complex refractive index. */
export const IndexPerturbation: Builder<"IndexPerturbation"> = builder(schemas.IndexPerturbation);
export type IndexPerturbation = Model.IndexPerturbation;

/** A current at one point. */
export const PointDipole: Builder<"PointDipole"> = builder(schemas.PointDipole);
export type PointDipole = Model.PointDipole;

/** A uniform current on a line, a plane or a box. */
export const UniformCurrentSource: Builder<"UniformCurrentSource"> = builder(schemas.UniformCurrentSource);
export type UniformCurrentSource = Model.UniformCurrentSource;

/** Currents sampled in space. */
export const CustomCurrentSource: Builder<"CustomCurrentSource"> = builder(schemas.CustomCurrentSource);
export type CustomCurrentSource = Model.CustomCurrentSource;

/** A wave given by its fields on a plane. */
export const CustomFieldSource: Builder<"CustomFieldSource"> = builder(schemas.CustomFieldSource);
export type CustomFieldSource = Model.CustomFieldSource;

/** A plane wave launched to one side of a plane. */
export const PlaneWave: Builder<"PlaneWave"> = builder(schemas.PlaneWave);
export type PlaneWave = Model.PlaneWave;

/** A plane wave inside a box; only scattered fields leave it. */
export const TFSF: Builder<"TFSF"> = builder(schemas.TFSF);
export type TFSF = Model.TFSF;

/** A round Gaussian beam. */
export const GaussianBeam: Builder<"GaussianBeam"> = builder(schemas.GaussianBeam);
export type GaussianBeam = Model.GaussianBeam;

/** A Gaussian beam with a waist for each transverse axis. */
export const AstigmaticGaussianBeam: Builder<"AstigmaticGaussianBeam"> = builder(schemas.AstigmaticGaussianBeam);
export type AstigmaticGaussianBeam = Model.AstigmaticGaussianBeam;

/** One mode of a waveguide. */
export const ModeSource: Builder<"ModeSource"> = builder(schemas.ModeSource);
export type ModeSource = Model.ModeSource;

/** A Gaussian envelope on a carrier wave. */
export const GaussianPulse: Builder<"GaussianPulse"> = builder(schemas.GaussianPulse);
export type GaussianPulse = Model.GaussianPulse;

/** A carrier wave that ramps up and stays on. */
export const ContinuousWave: Builder<"ContinuousWave"> = builder(schemas.ContinuousWave);
export type ContinuousWave = Model.ContinuousWave;

/** A sampled envelope on a carrier wave. */
export const CustomSourceTime: Builder<"CustomSourceTime"> = builder(schemas.CustomSourceTime);
export type CustomSourceTime = Model.CustomSourceTime;

/** Which modes of a cross-section to find. */
export const ModeSpec: Builder<"ModeSpec"> = builder(schemas.ModeSpec);
export type ModeSpec = Model.ModeSpec;

/** A window in time, with Gaussian flanks, applied before the transform. */
export const ApodizationSpec: Builder<"ApodizationSpec"> = builder(schemas.ApodizationSpec);
export type ApodizationSpec = Model.ApodizationSpec;

/** Records fields at chosen frequencies. */
export const FieldMonitor: Builder<"FieldMonitor"> = builder(schemas.FieldMonitor);
export type FieldMonitor = Model.FieldMonitor;

/** Records fields in time. */
export const FieldTimeMonitor: Builder<"FieldTimeMonitor"> = builder(schemas.FieldTimeMonitor);
export type FieldTimeMonitor = Model.FieldTimeMonitor;

/** Records power through a plane or out of a box at chosen frequencies. */
export const FluxMonitor: Builder<"FluxMonitor"> = builder(schemas.FluxMonitor);
export type FluxMonitor = Model.FluxMonitor;

/** Records power through a plane or out of a box in time. */
export const FluxTimeMonitor: Builder<"FluxTimeMonitor"> = builder(schemas.FluxTimeMonitor);
export type FluxTimeMonitor = Model.FluxTimeMonitor;

/** Records the permittivity on the grid. */
export const PermittivityMonitor: Builder<"PermittivityMonitor"> = builder(schemas.PermittivityMonitor);
export type PermittivityMonitor = Model.PermittivityMonitor;

/** Records the diffraction orders of a periodic cell. */
export const DiffractionMonitor: Builder<"DiffractionMonitor"> = builder(schemas.DiffractionMonitor);
export type DiffractionMonitor = Model.DiffractionMonitor;

/** Records the amplitude of each mode in both directions. */
export const ModeMonitor: Builder<"ModeMonitor"> = builder(schemas.ModeMonitor);
export type ModeMonitor = Model.ModeMonitor;

/** Records the modes themselves. */
export const ModeSolverMonitor: Builder<"ModeSolverMonitor"> = builder(schemas.ModeSolverMonitor);
export type ModeSolverMonitor = Model.ModeSolverMonitor;

/** Projects fields onto a sphere. */
export const FieldProjectionAngleMonitor: Builder<"FieldProjectionAngleMonitor"> = builder(
  schemas.FieldProjectionAngleMonitor,
);
export type FieldProjectionAngleMonitor = Model.FieldProjectionAngleMonitor;

/** Projects fields onto a plane. */
export const FieldProjectionCartesianMonitor: Builder<"FieldProjectionCartesianMonitor"> = builder(
  schemas.FieldProjectionCartesianMonitor,
);
export type FieldProjectionCartesianMonitor = Model.FieldProjectionCartesianMonitor;

/** Projects fields onto directions in k-space. */
export const FieldProjectionKSpaceMonitor: Builder<"FieldProjectionKSpaceMonitor"> = builder(
  schemas.FieldProjectionKSpaceMonitor,
);
export type FieldProjectionKSpaceMonitor = Model.FieldProjectionKSpaceMonitor;

/** The grading of an absorber. */
export const AbsorberParams: Builder<"AbsorberParams"> = builder(schemas.AbsorberParams);
export type AbsorberParams = Model.AbsorberParams;

/** The grading of a perfectly matched layer. */
export const PMLParams: Builder<"PMLParams"> = builder(schemas.PMLParams);
export type PMLParams = Model.PMLParams;

/** A perfectly matched layer. */
export const PML: Builder<"PML"> = builder(schemas.PML);
export type PML = Model.PML;

/** A thicker matched layer that diverges less readily. */
export const StablePML: Builder<"StablePML"> = builder(schemas.StablePML);
export type StablePML = Model.StablePML;

/** A graded conductor: always stable, but it reflects more than a PML. */
export const Absorber: Builder<"Absorber"> = builder(schemas.Absorber);
export type Absorber = Model.Absorber;

/** Joins a wall to the opposite one. */
export const Periodic: Builder<"Periodic"> = builder(schemas.Periodic);
export type Periodic = Model.Periodic;

/** A perfect electric conductor. */
export const PECBoundary: Builder<"PECBoundary"> = builder(schemas.PECBoundary);
export type PECBoundary = Model.PECBoundary;

/** A perfect magnetic conductor. */
export const PMCBoundary: Builder<"PMCBoundary"> = builder(schemas.PMCBoundary);
export type PMCBoundary = Model.PMCBoundary;

/** Joins a wall to the opposite one with a phase shift. */
export const BlochBoundary: Builder<"BlochBoundary"> = builder(schemas.BlochBoundary);
export type BlochBoundary = Model.BlochBoundary;

/** The two walls of one axis. */
export const Boundary: Builder<"Boundary"> = builder(schemas.Boundary);
export type Boundary = Model.Boundary;

/** The walls of the domain. */
export const BoundarySpec: Builder<"BoundarySpec"> = builder(schemas.BoundarySpec);
export type BoundarySpec = Model.BoundarySpec;

/** Equal steps. */
export const UniformGrid: Builder<"UniformGrid"> = builder(schemas.UniformGrid);
export type UniformGrid = Model.UniformGrid;

/** Steps given one by one. */
export const CustomGrid: Builder<"CustomGrid"> = builder(schemas.CustomGrid);
export type CustomGrid = Model.CustomGrid;

/** Cell boundaries given one by one. */
export const CustomGridBoundaries: Builder<"CustomGridBoundaries"> = builder(schemas.CustomGridBoundaries);
export type CustomGridBoundaries = Model.CustomGridBoundaries;

/** Grades the steps between the faces of structures. */
export const GradedMesher: Builder<"GradedMesher"> = builder(schemas.GradedMesher);
export type GradedMesher = Model.GradedMesher;

/** Steps that follow the wavelength in each medium. */
export const AutoGrid: Builder<"AutoGrid"> = builder(schemas.AutoGrid);
export type AutoGrid = Model.AutoGrid;

/** How the domain is cut into cells. */
export const GridSpec: Builder<"GridSpec"> = builder(schemas.GridSpec);
export type GridSpec = Model.GridSpec;

/** Each grid point takes the medium it lies in. */
export const Staircasing: Builder<"Staircasing"> = builder(schemas.Staircasing);
export type Staircasing = Model.Staircasing;

/** Averages ε along an interface and 1/ε across it. */
export const PolarizedAveraging: Builder<"PolarizedAveraging"> = builder(schemas.PolarizedAveraging);
export type PolarizedAveraging = Model.PolarizedAveraging;

/** Averages ε by volume. */
export const VolumetricAveraging: Builder<"VolumetricAveraging"> = builder(schemas.VolumetricAveraging);
export type VolumetricAveraging = Model.VolumetricAveraging;

/** Staircasing that counts points near a conductor as inside it. */
export const HeuristicPECStaircasing: Builder<"HeuristicPECStaircasing"> = builder(schemas.HeuristicPECStaircasing);
export type HeuristicPECStaircasing = Model.HeuristicPECStaircasing;

/** Cells cut by the surface of a perfect conductor. */
export const PECConformal: Builder<"PECConformal"> = builder(schemas.PECConformal);
export type PECConformal = Model.PECConformal;

/** How cells that an interface cuts are treated. */
export const SubpixelSpec: Builder<"SubpixelSpec"> = builder(schemas.SubpixelSpec);
export type SubpixelSpec = Model.SubpixelSpec;

/** Fields sampled in space at one frequency. */
export const FieldDataset: Builder<"FieldDataset"> = builder(schemas.FieldDataset);
export type FieldDataset = Model.FieldDataset;

/** A diagonal permittivity sampled in space. */
export const PermittivityDataset: Builder<"PermittivityDataset"> = builder(schemas.PermittivityDataset);
export type PermittivityDataset = Model.PermittivityDataset;

/** A signal sampled in time. */
export const TimeDataset: Builder<"TimeDataset"> = builder(schemas.TimeDataset);
export type TimeDataset = Model.TimeDataset;

/** The triangles of a closed surface. */
export const TriangleMeshDataset: Builder<"TriangleMeshDataset"> = builder(schemas.TriangleMeshDataset);
export type TriangleMeshDataset = Model.TriangleMeshDataset;

/** Values on a mesh of tetrahedra. */
export const TetrahedralGridDataset: Builder<"TetrahedralGridDataset"> = builder(schemas.TetrahedralGridDataset);
export type TetrahedralGridDataset = Model.TetrahedralGridDataset;

/** Values on a flat mesh of triangles. */
export const TriangularGridDataset: Builder<"TriangularGridDataset"> = builder(schemas.TriangularGridDataset);
export type TriangularGridDataset = Model.TriangularGridDataset;
