/** Fields that versions after 2.7.8 added. Each is dropped where its value changes nothing, and refused elsewhere. */
import { facesOf } from "../checks/placement.js";
import { boundsOf } from "../geometry/bounds.js";
import { gridOf } from "../grid/grid.js";
import { AXIS_NAMES, FIELD_COMPONENTS } from "../model/axes.js";
import { type Diagnostic, error, LeapwaveError, type Path } from "../model/diagnostics.js";
import { isPec } from "../model/medium.js";
import { isList, isPlainObject } from "../model/plain.js";
import { schemaOf, shapeOf } from "../model/schemas/common.js";
import type { Simulation } from "../model/types.js";
import { FORMAT_VERSION, isLaterVersion } from "../model/version.js";

type Owner = Readonly<Record<string, unknown>>;

interface LaterField {
  /** The classes that have the field. */
  readonly of: RegExp;
  /** Whether the value has no effect, whatever the rest of the simulation. */
  idle(value: unknown, owner: Owner): boolean;
  /** Whether a value that can have an effect has none in this simulation. `path` leads to the field. */
  idleIn?(sim: Simulation, value: unknown, path: Path): boolean;
}

export interface DroppedField {
  readonly field: LaterField;
  readonly owner: Owner;
  readonly path: Path;
  readonly value: unknown;
}

/** Later versions carry a structure on through the PML if it ends within this many cells of it. */
const EXTRUSION_CELLS = 2;

const MEDIA = /Medium|PoleResidue|Sellmeier|Lorentz|Debye|Drude/;
const always = () => true;
const is =
  (...idle: unknown[]) =>
  (value: unknown) =>
    idle.includes(value);
const empty = (value: unknown) => isList(value) && value.length === 0;
const headOn = (owner: Owner) => (owner.angle_theta ?? 0) === 0;
const withoutPec = (sim: Simulation) => !isPec(sim.medium) && !sim.structures.some(({ medium }) => isPec(medium));

const withoutAutoGrid = ({ grid_spec }: Simulation) =>
  AXIS_NAMES.every((name) => grid_spec[`grid_${name}`].type !== "AutoGrid");

export const LATER_FIELDS = new Map<string, LaterField>(
  Object.entries({
    viz_spec: { of: MEDIA, idle: always },
    plot_length_units: { of: /^Simulation$/, idle: always },
    precision: { of: /^Simulation$/, idle: is("hybrid") },
    relax_courant: { of: /^Simulation$/, idle: is(false) },
    low_freq_smoothing: { of: /^Simulation$/, idle: is(null) },
    internal_absorbers: { of: /^Simulation$/, idle: empty },
    structure_priority_mode: {
      of: /^Simulation$/,
      idle: is("equal"),
      idleIn: (sim, value) => value === "conductor" && withoutPec(sim),
    },
    priority: { of: /Structure$/, idle: is(null, 0) },
    shadow: { of: /^MeshOverrideStructure$/, idle: is(true) },
    drop_outside_sim: { of: /^MeshOverrideStructure$/, idle: is(true) },
    enable_snapping_points: { of: /LumpedResistor$/, idle: is(false), idleIn: withoutAutoGrid },
    use_complex_fields: { of: /^KerrNonlinearity$|^TwoPhotonAbsorption$/, idle: is(true) },
    density: { of: /^SolidSpec$|^FluidSpec$/, idle: always },
    fields: {
      of: /^ModeSolverMonitor$/,
      idle: (value) => isList(value) && FIELD_COMPONENTS.every((name) => value.includes(name)),
    },
    // These two serve only to interpolate modes between frequencies.
    grid_distances_primal: { of: /^Mode(Solver)?Data$/, idle: always },
    grid_distances_dual: { of: /^Mode(Solver)?Data$/, idle: always },
    bulges: { of: /PolySlab/, idle: (value) => value === null || (isList(value) && value.every(is(0))) },
    layer_refinement_specs: { of: /^GridSpec$/, idle: empty },
    min_steps_per_sim_size: { of: /^AutoGrid$/, idle: () => false, idleIn: stepsAreShortEnough },
    // These two concern media that the model does not have.
    lossy_metal: { of: /^SubpixelSpec$/, idle: always },
    pmc: { of: /^SubpixelSpec$/, idle: always },
    edge_singularity_correction: { of: /^PECConformal$/, idle: is(false), idleIn: withoutPec },
    extrude_structures: { of: /PML$|^Absorber$/, idle: is(false), idleIn: nothingToExtrude },
    // At normal incidence a plane wave has the same profile and angle at every frequency.
    num_freqs: { of: /^PlaneWave$|^TFSF$/, idle: (value, owner) => value === 1 || headOn(owner) },
    angular_spec: {
      of: /^PlaneWave$|^TFSF$/,
      idle: (value, owner) => headOn(owner) || (isPlainObject(value) && value.type === "FixedInPlaneKSpec"),
    },
    broadband_method: {
      of: /^ModeSource$/,
      idle: (value, owner) => value === "chebyshev" || (owner.num_freqs ?? 1) === 1,
    },
    frame: { of: /^ModeSource$/, idle: is(null) },
    use_colocated_integration: { of: /Monitor$|Source$|Beam$|^PlaneWave$|^TFSF$/, idle: is(true) },
    conjugated_dot_product: { of: /^Mode\w*Monitor$/, idle: is(true) },
    angle_rotation: { of: /^ModeSpec$/, idle: (value, owner) => value === false || headOn(owner) },
    interp_spec: { of: /^ModeSpec$/, idle: is(null) },
    sort_spec: { of: /^ModeSpec$/, idle: sortsAsUsual },
  } satisfies Record<string, LaterField>),
);

/** Modes come by falling index unless they are filtered, dropped or sorted by something else. */
function sortsAsUsual(spec: unknown): boolean {
  if (!isPlainObject(spec)) return spec === null;
  const { filter_key = null, keep_modes = "all", sort_key = null, sort_reference = null, sort_order } = spec;
  const byIndex = sort_key === "n_eff" && sort_reference === null && sort_order !== "ascending";
  return filter_key === null && keep_modes === "all" && (sort_key === null || byIndex);
}

/** The field caps each step at the domain's longest side divided by its value. */
function stepsAreShortEnough(sim: Simulation, value: unknown, path: Path): boolean {
  const axis = AXIS_NAMES.findIndex((name) => path[1] === `grid_${name}`);
  if (typeof value !== "number" || axis < 0) return false;
  const cap = (Math.max(...sim.size) / value) * (1 + 1e-9);
  return (
    sim.size[axis] === 0 || gridOf(sim).boundaries[axis].every((end, i, all) => i === 0 || end - all[i - 1] <= cap)
  );
}

function nothingToExtrude(sim: Simulation, _value: unknown, path: Path): boolean {
  const face = facesOf(sim).find(
    ({ axis, end }) => path[1] === AXIS_NAMES[axis] && path[2] === (end === "min" ? "minus" : "plus"),
  );
  if (face === undefined || !("num_layers" in face.wall)) return false;
  const along = gridOf(sim).boundaries[face.axis];
  const inwards = face.end === "min" ? along : along.toReversed();
  const [outer, inner] = [0, Math.min(face.wall.num_layers + EXTRUSION_CELLS, along.length - 1)].map((i) =>
    face.beyond(inwards[i]),
  );
  return sim.structures.every(({ geometry }) => {
    const overhang = face.beyond(boundsOf(geometry)[face.end][face.axis]);
    return overhang < inner || overhang >= outer;
  });
}

/** Priorities that never fall along the list repeat its order. */
function inPriorityOrder(structures: readonly unknown[]): boolean {
  const ranks = structures.map((item) => (isPlainObject(item) ? (item.priority ?? 0) : undefined));
  return ranks.every((rank, i) => typeof rank === "number" && (i === 0 || rank >= Number(ranks[i - 1])));
}

/** Puts what later versions write in the fields of 2.7.8 into that version's terms. */
function respelt(node: Owner, later: boolean): Owner {
  if (node.type === "AutoGrid" && node.dl_min === null) return { ...node, dl_min: 0 };
  // Stored modes are colocated either way; later versions only say so.
  if (later && node.type === "ModeMonitor" && node.colocate === true) return { ...node, colocate: false };
  if (node.type === "ModeSpec") {
    // Tracking moved into sort_spec, which decides unless the older field is set.
    const tracking = isPlainObject(node.sort_spec) ? { track_freq: node.track_freq ?? node.sort_spec.track_freq } : {};
    // "auto" saves time where single precision is enough, so double gives the same modes.
    return { ...node, ...tracking, ...(later && node.precision === "auto" ? { precision: "double" } : {}) };
  }
  const { structures } = node;
  if (later && node.type === "Simulation" && isList(structures) && inPriorityOrder(structures)) {
    const unranked = (item: Owner) => ("priority" in item ? { ...item, priority: null } : item);
    if (node.structure_priority_mode !== "conductor")
      return { ...node, structures: (structures as Owner[]).map(unranked) };
  }
  return node;
}

/** A later field that is not listed here is switched off if it is null or an empty list. */
const isUnusedNovelty = (type: string, key: string, value: unknown) =>
  (value === null || empty(value)) &&
  key !== "attrs" &&
  schemaOf(type) !== undefined &&
  !Object.hasOwn(shapeOf(type), key);

/** A copy of the input without the later fields, and the fields taken out. `later` says that it may be that recent. */
export function dropLaterFields(
  input: unknown,
  later = isPlainObject(input) && isLaterVersion(input.version),
): { rest: unknown; dropped: DroppedField[] } {
  const dropped: DroppedField[] = [];
  const path: (string | number)[] = [];
  const stripAt = (key: string | number, node: unknown): unknown => {
    path.push(key);
    const rest = strip(node);
    path.pop();
    return rest;
  };
  const stripItem = (item: unknown, index: number) => (isPlainObject(item) ? stripAt(index, item) : item);
  const strip = (node: unknown): unknown => {
    if (isList(node)) return node.map(stripItem);
    if (!isPlainObject(node)) return node;
    const type = typeof node.type === "string" ? node.type : "";
    const fields = respelt(node, later);
    const kept: Record<string, unknown> = {};
    for (const key of Object.keys(fields)) {
      const value = fields[key];
      const field = LATER_FIELDS.get(key);
      if (field?.of.test(type)) dropped.push({ field, owner: node, path: [...path, key], value });
      else if (!later || !isUnusedNovelty(type, key, value)) {
        const rest = typeof value !== "object" || value === null || key === "attrs" ? value : stripAt(key, value);
        // Assigning to this one key would set the prototype, and hide an unknown field.
        if (key === "__proto__") Object.defineProperty(kept, key, { value: rest, enumerable: true });
        else kept[key] = rest;
      }
    }
    return kept;
  };
  return { rest: strip(input), dropped };
}

/** The errors for dropped fields that matter. Without a valid `sim`, those that depend on it are left for later. */
export function checkDroppedFields(
  dropped: readonly DroppedField[],
  sim?: Simulation,
  laterVersion?: string,
): Diagnostic[] {
  return dropped.filter((item) => !isIdle(item, sim)).map((item) => refusal(item, "would change this", laterVersion));
}

/** The same for a part outside any simulation, where a field that could matter in one is refused. */
export function checkDroppedAlone(dropped: readonly DroppedField[], laterVersion?: string): Diagnostic[] {
  return dropped
    .filter(({ field, value, owner }) => !field.idle(value, owner))
    .map((item) => refusal(item, "can change a", laterVersion));
}

function refusal({ path, value }: DroppedField, effect: string, laterVersion?: string): Diagnostic {
  const origin = laterVersion === undefined ? "a later version" : `version ${laterVersion}`;
  const message = `"${path.at(-1)}", from ${origin}, is not in format ${FORMAT_VERSION}, and its value ${effect} simulation.`;
  return error("later_field", path, message, "Remove the field to run without its effect.", value);
}

function isIdle({ field, owner, path, value }: DroppedField, sim?: Simulation): boolean {
  if (field.idle(value, owner)) return true;
  if (field.idleIn === undefined) return false;
  try {
    return sim === undefined || field.idleIn(sim, value, path);
  } catch (failure) {
    // A simulation too large to have a grid is refused for that when it is planned.
    if (failure instanceof LeapwaveError) return true;
    throw failure;
  }
}
