/** Brings documents of versions 1.3 to 2.6 up to the current format, one version's changes at a time. */
import { AXIS_NAMES } from "../model/axes.js";
import { DataArray, adoptArray, partsOf } from "../model/data-array.js";
import { type Diagnostic, LeapwaveError, type Path } from "../model/diagnostics.js";
import { MAX_NESTING, isList, isPlainObject, nestsDeeperThan } from "../model/plain.js";
import { isEarlierVersion } from "../model/version.js";

type Fields = Readonly<Record<string, unknown>>;
type Report = (finding: Omit<Diagnostic, "path">, field: string) => void;
/** Rewrites one object, whose parts are already rewritten. Whatever it does not recognise is left for validation. */
type Change = (node: Fields, report: Report) => Fields;

const OLDEST_VERSION = "1.3";
const PERIODIC = { type: "Periodic" };

const omit = (node: Fields, ...keys: string[]): Fields =>
  Object.fromEntries(Object.entries(node).filter(([key]) => !keys.includes(key)));
const rename = (node: Fields, names: Readonly<Record<string, string>>): Fields =>
  Object.fromEntries(Object.entries(node).map(([key, value]) => [Object.hasOwn(names, key) ? names[key] : key, value]));

/** Spells out what an absent field meant, where today's default means something else. */
const formerly =
  (defaults: Fields): Change =>
  (node) => ({ ...defaults, ...node });

/** Under the first version that no longer needs them, the changes to each class. */
const STEPS: Readonly<Record<string, Readonly<Record<string, Change>>>> = {
  "1.4.0": { Simulation: boundariesFromLayers },
  "1.5.0": {
    PolySlab: (node) => omit(node, "center", "length"),
    GeometryGroup: (node) => omit(node, "center"),
    ModeSpec: filterFromSorting,
  },
  "1.6.0": { ModeFieldMonitor: (node) => ({ ...node, type: "ModeSolverMonitor" }) },
  "1.7.0": { Simulation: gridFromSizes },
  "1.8.0": {
    Simulation: formerly({ courant: 0.9 }),
    ModeSpec: formerly({ track_freq: null }),
    BlochBoundary: realBlochVector,
    DiffractionMonitor: (node) => omit(node, "medium", "orders_x", "orders_y"),
    Near2FarAngleMonitor: projection("Angle", {}),
    Near2FarCartesianMonitor: projection("Cartesian", { plane_axis: "proj_axis", plane_distance: "proj_distance" }),
    Near2FarKSpaceMonitor: projection("KSpace", { u_axis: "proj_axis" }),
  },
  "1.9.0": { FieldDataset: nameArrays, PermittivityDataset: nameArrays },
  "2.0.0": {
    Simulation: periodicByDefault,
    PolySlab: measuredAtBottom,
    Cylinder: measuredAtBottom,
    PointDipole: formerly({ interpolate: false }),
  },
  "2.3.0": { UniformCurrentSource: formerly({ interpolate: false }) },
  "2.4.0": {
    FieldMonitor: formerly({ colocate: false }),
    FieldTimeMonitor: formerly({ colocate: false }),
    ModeSolverMonitor: formerly({ colocate: false }),
  },
  "2.7.0": { ModeData: renameGroupIndex, ModeSolverData: renameGroupIndex },
};

/** An axis had one absorber for both walls, and was periodic without one. */
function boundariesFromLayers(sim: Fields): Fields {
  const layers = sim.pml_layers;
  if (!isList(layers) || layers.length !== 3) return sim;
  const walls = layers.map((layer) =>
    layer === null || (isPlainObject(layer) && layer.num_layers === 0) ? PERIODIC : layer,
  );
  const axes = AXIS_NAMES.map((name, axis) => [name, { plus: walls[axis], minus: walls[axis] }]);
  return { ...omit(sim, "pml_layers"), boundary_spec: Object.fromEntries(axes) };
}

function periodicByDefault(sim: Fields): Fields {
  const { boundary_spec: spec = {} } = sim;
  if (!isPlainObject(spec)) return sim;
  const axes = AXIS_NAMES.map((name) => {
    const { [name]: walls = {} } = spec;
    return [name, isPlainObject(walls) ? { plus: PERIODIC, minus: PERIODIC, ...walls } : walls];
  });
  return { ...sim, boundary_spec: { ...spec, ...Object.fromEntries(axes) } };
}

/** `grid_size`, where set, took the place of `grid_spec`. */
function gridFromSizes(sim: Fields): Fields {
  const [sizes, rest] = [sim.grid_size ?? null, omit(sim, "grid_size")];
  if (sizes === null) return rest;
  if (isPlainObject(sizes)) return { ...rest, grid_spec: sizes };
  if (!isList(sizes) || sizes.length !== 3) return sim;
  const axes = sizes.map((dl, axis) => [
    `grid_${AXIS_NAMES[axis]}`,
    { type: isList(dl) ? "CustomGrid" : "UniformGrid", dl },
  ]);
  return { ...rest, grid_spec: Object.fromEntries(axes) };
}

function filterFromSorting(spec: Fields, report: Report): Fields {
  const { sort_by: value = "largest_neff" } = spec;
  if (value === "largest_neff") return omit(spec, "sort_by");
  if (value !== "te_fraction" && value !== "tm_fraction") return spec;
  const filter_pol = value.slice(0, 2);
  const message = `Modes are no longer sorted by ${value}: ${filter_pol.toUpperCase()} modes come first, by falling index.`;
  const remedy = "Check that each mode_index still picks the mode that you want.";
  report({ severity: "warning", code: "changed_meaning", message, remedy, value }, "sort_by");
  return { ...omit(spec, "sort_by"), filter_pol };
}

function realBlochVector(wall: Fields, report: Report): Fields {
  const value = wall.bloch_vec;
  if (!isPlainObject(value)) return wall;
  if ((value.imag ?? 0) !== 0) {
    const [message, remedy] = ["A Bloch vector can no longer be complex.", "Set its imaginary part to 0."];
    report({ severity: "error", code: "out_of_range", message, remedy, value }, "bloch_vec");
  }
  return { ...wall, bloch_vec: value.real };
}

/** Projections now record every component, so the choice of `fields` goes. */
function projection(kind: string, names: Readonly<Record<string, string>>): Change {
  return (node) => ({ ...rename(omit(node, "fields"), names), type: `FieldProjection${kind}Monitor` });
}

function nameArrays(dataset: Fields): Fields {
  return Object.fromEntries(
    Object.entries(dataset).map(([key, value]) => [key, value === "XR.DATAARRAY" ? "ScalarFieldDataArray" : value]),
  );
}

/** The plane matters only to slanted walls, and an infinite shape has no bottom. */
function measuredAtBottom(shape: Fields): Fields {
  return (shape.sidewall_angle ?? 0) === 0 ? shape : { reference_plane: "bottom", ...shape };
}

function renameGroupIndex(data: Fields): Fields {
  const renamed = rename(data, { n_group: "n_group_raw" });
  const array = renamed.n_group_raw;
  if (!(array instanceof DataArray) || array.type !== "ModeIndexDataArray") return renamed;
  return { ...renamed, n_group_raw: adoptArray({ ...partsOf(array), type: "GroupIndexDataArray" }) };
}

/** The version that a simulation or a result declares. No other class has one. */
export function versionOf(document: unknown): unknown {
  if (!isPlainObject(document)) return undefined;
  const sim = document.type === "SimulationData" ? document.simulation : document;
  return isPlainObject(sim) ? sim.version : undefined;
}

/** A document in the current format. Throws a LeapwaveError "invalid" for what that format cannot express. */
export function upgrade(document: unknown): { document: unknown; warnings: Diagnostic[] } {
  const version = versionOf(document);
  const steps = Object.entries(STEPS).filter(([since]) => isEarlierVersion(version, since));
  if (steps.length === 0 || !isPlainObject(document) || nestsDeeperThan(MAX_NESTING, document))
    return { document, warnings: [] };
  const found: Diagnostic[] = [];
  if (isEarlierVersion(version, OLDEST_VERSION)) {
    const message = `The file is from version ${String(version)}; the oldest that can be read is ${OLDEST_VERSION}.`;
    const remedy = 'Save it with a later Tidy3D. If you wrote it in the current format, remove "version".';
    found.push({ severity: "error", code: "old_version", path: ["version"], message, remedy, value: version });
  }
  const rewrite = (node: unknown, path: Path): unknown => {
    if (typeof node !== "object" || path.at(-1) === "attrs") return node;
    if (isList(node)) return node.map((item, index) => rewrite(item, [...path, index]));
    if (!isPlainObject(node)) return node;
    const report: Report = (finding, field) => found.push({ ...finding, path: [...path, field] });
    let part: Fields = Object.fromEntries(
      Object.entries(node).map(([key, item]) => [key, rewrite(item, [...path, key])]),
    );
    for (const [, changes] of steps) {
      if (typeof part.type === "string" && Object.hasOwn(changes, part.type)) part = changes[part.type](part, report);
    }
    return part;
  };
  const upgraded = rewrite({ type: "Simulation", ...document }, []);
  const errors = found.filter(({ severity }) => severity === "error");
  if (errors.length > 0) throw LeapwaveError.of("invalid", errors);
  return { document: upgraded, warnings: found };
}
