/** Fields that versions after 2.7.8 added. Each is dropped where its value changes nothing, and refused elsewhere. */
import { facesOf } from "../checks/placement.js";
import { error } from "../checks/rule.js";
import { boundsOf } from "../geometry/bounds.js";
import { gridOf } from "../grid/grid.js";
import { AXIS_NAMES } from "../model/axes.js";
import { type Diagnostic, LeapwaveError, type Path } from "../model/diagnostics.js";
import { isPec } from "../model/medium.js";
import { isList, isPlainObject } from "../model/plain.js";
import type { Simulation } from "../model/types.js";
import { FORMAT_VERSION } from "../model/version.js";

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

const USUAL_SORTING: Owner = {
  type: "ModeSortSpec",
  filter_key: null,
  filter_reference: 0,
  filter_order: "over",
  bounding_box: null,
  keep_modes: "all",
  sort_key: "n_eff",
  sort_reference: null,
  sort_order: "descending",
};

const MEDIA = /Medium|PoleResidue|Sellmeier|Lorentz|Debye|Drude/;
const always = () => true;
const is =
  (...idle: unknown[]) =>
  (value: unknown) =>
    idle.includes(value);
const empty = (value: unknown) => isList(value) && value.length === 0;
const headOn = (owner: Owner) => (owner.angle_theta ?? 0) === 0;
const withoutPec = (sim: Simulation) => !isPec(sim.medium) && !sim.structures.some(({ medium }) => isPec(medium));

const LATER_FIELDS = new Map<string, LaterField>(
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
      of: /^PlaneWave$/,
      idle: (value, owner) => headOn(owner) || (isPlainObject(value) && value.type === "FixedInPlaneKSpec"),
    },
    broadband_method: {
      of: /^ModeSource$/,
      idle: (value, owner) => value === "chebyshev" || (owner.num_freqs ?? 1) === 1,
    },
    frame: { of: /^ModeSource$/, idle: is(null) },
    use_colocated_integration: { of: /Monitor$|^ModeSource$/, idle: is(true) },
    conjugated_dot_product: { of: /^Mode\w*Monitor$/, idle: is(true) },
    angle_rotation: { of: /^ModeSpec$/, idle: (value, owner) => value === false || headOn(owner) },
    interp_spec: { of: /^ModeSpec$/, idle: is(null) },
    sort_spec: { of: /^ModeSpec$/, idle: sortsAsUsual },
  } satisfies Record<string, LaterField>),
);

function sortsAsUsual(spec: unknown): boolean {
  return (
    isPlainObject(spec) &&
    Object.keys(spec).every((key) => key === "attrs" || key === "track_freq" || spec[key] === USUAL_SORTING[key])
  );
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

/** A copy of the input without the later fields, and the fields taken out. */
export function dropLaterFields(input: unknown): { rest: unknown; dropped: DroppedField[] } {
  const dropped: DroppedField[] = [];
  const strip = (node: unknown, path: Path): unknown => {
    if (isList(node)) return node.map((item, index) => (isPlainObject(item) ? strip(item, [...path, index]) : item));
    if (!isPlainObject(node)) return node;
    const kept: [string, unknown][] = [];
    for (const [key, value] of Object.entries(node)) {
      const field = LATER_FIELDS.get(key);
      if (typeof node.type === "string" && field?.of.test(node.type))
        dropped.push({ field, owner: node, path: [...path, key], value });
      else kept.push([key, typeof value !== "object" || key === "attrs" ? value : strip(value, [...path, key])]);
    }
    // Later versions write null for no lower limit of their own, where 2.7.8 writes 0.
    if (node.type === "AutoGrid" && node.dl_min === null) kept.push(["dl_min", 0]);
    // Mode tracking moved into sort_spec, which decides unless the older field is set.
    if (node.type === "ModeSpec" && isPlainObject(node.sort_spec))
      kept.push(["track_freq", node.track_freq ?? node.sort_spec.track_freq]);
    return Object.fromEntries(kept);
  };
  return { rest: strip(input, []), dropped };
}

/** The errors for dropped fields that matter. Without a valid `sim`, those that depend on it are left for later. */
export function checkDroppedFields(
  dropped: readonly DroppedField[],
  sim?: Simulation,
  laterVersion?: string,
): Diagnostic[] {
  const origin = laterVersion === undefined ? "a later version" : `version ${laterVersion}`;
  return dropped
    .filter((item) => !isIdle(item, sim))
    .map(({ path, value }) => {
      const message = `"${path.at(-1)}", from ${origin}, is not in format ${FORMAT_VERSION}, and its value would change this simulation.`;
      return error("later_field", path, message, "Remove the field to run without its effect.", value);
    });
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
