/** One real number from a result. */
import { brief } from "../checks/rule.js";
import { AXIS_NAMES } from "../model/axes.js";
import { type Complex, complex } from "../model/complex.js";
import { type Coordinate, DataArray } from "../model/data-array.js";
import { misuse } from "../model/diagnostics.js";
import { isPlainObject } from "../model/plain.js";
import type { Monitor, MonitorData, Simulation } from "../model/types.js";
import type { SimulationData } from "../results/simulation-data.js";
import { refuseDiverged } from "../results/warnings.js";
import { refuseUnknown } from "../runtime/options.js";

const PARTS = {
  real: ({ real }: Complex) => real,
  imag: ({ imag }: Complex) => imag,
  abs: ({ real, imag }: Complex) => Math.hypot(real, imag),
  power: ({ real, imag }: Complex) => real ** 2 + imag ** 2,
  phase: ({ real, imag }: Complex) => Math.atan2(imag, real),
};

/** One element of a monitor's data. */
export interface MonitorMeasure {
  readonly monitor: string;
  /** An array of the data, such as "Ex" or "n_complex". By default the flux, the amplitudes or the only array. */
  readonly field?: string;
  /** Coordinates. By default the middle frequency, the monitor's centre, mode 0 and the direction "+". */
  readonly at?: Readonly<Record<string, Coordinate>>;
  /** By default "abs" of a complex value, except for an effective index. "power" is the square of "abs". */
  readonly part?: keyof typeof PARTS;
}

export type Measure = MonitorMeasure | ((result: SimulationData) => number | Promise<number>);

const USUAL_FIELDS = ["flux", "amps", "n_complex"];
/** The samples along these move with the grid, so the nearest one would add an error of first order. */
const INTERPOLATED: readonly string[] = [...AXIS_NAMES, "t"];

/** The monitor that a measure reads. It checks all that can be checked without data. */
export function measuredMonitor({ monitors }: Simulation, measure: MonitorMeasure): Monitor {
  if (!isPlainObject(measure as unknown))
    throw misuse('Say what to measure: {monitor: "name"}, or a function from the result to a number.');
  refuseUnknown("A measure", measure, ["monitor", "field", "at", "part"], "field");
  if (measure.part !== undefined && !Object.hasOwn(PARTS, measure.part))
    throw misuse(`"${measure.part}" is not a part of a number. Use one of ${Object.keys(PARTS).join(", ")}.`);
  const monitor = monitors.find(({ name }) => name === measure.monitor);
  if (monitor) return monitor;
  const names = monitors.slice(0, 20).map(({ name }) => `"${name}"`);
  throw misuse(`No monitor is named "${measure.monitor}". The simulation has ${names.join(", ") || "none"}.`);
}

function chosenArray(data: MonitorData, field?: string): [name: string, array: DataArray] {
  const arrays = new Map<string, DataArray>();
  for (const [key, array] of Object.entries(data))
    if (array instanceof DataArray && !key.startsWith("grid_")) arrays.set(key, array);
  const names = [...arrays.keys()];
  const name = field ?? (names.length === 1 ? names[0] : USUAL_FIELDS.find((usual) => arrays.has(usual)));
  const array = arrays.get(name ?? "");
  if (name !== undefined && array) return [name, array];
  throw misuse(`Choose the field to measure among those of monitor "${data.monitor.name}": ${names.join(", ")}.`);
}

function defaultCoordinate(dim: string, coords: readonly Coordinate[], { center, name }: Monitor): Coordinate {
  const axis = AXIS_NAMES.findIndex((axisName) => axisName === dim);
  if (coords.length === 1 || dim === "mode_index") return coords[0];
  if (axis >= 0) return center[axis];
  if (dim === "f") return coords[coords.length >> 1];
  if (dim === "direction") return "+";
  throw misuse(`Monitor "${name}" has ${coords.length} values of ${dim}. Say at which ${dim} to measure.`);
}

export function coordinatesAlong(
  result: SimulationData,
  { monitor, field }: MonitorMeasure,
  dim: string,
): readonly Coordinate[] {
  const [name, { dims, coords }] = chosenArray(result.get(monitor), field);
  refuseUnknown(`${name} of "${monitor}"`, { [dim]: 0 }, dims, "dimension");
  return coords[dim];
}

/** The measured number, and what it is in words. */
export function readMeasure(result: SimulationData, measure: MonitorMeasure): { value: number; quantity: string } {
  refuseDiverged(result);
  const data = result.get(measure.monitor);
  const [name, whole] = chosenArray(data, measure.field);
  const given = measure.at ?? {};
  refuseUnknown(`The position in ${name}`, given, whole.dims, "dimension");
  const places: string[] = [];
  const element = whole.dims.reduce((array, dim) => {
    const wanted = given[dim] ?? defaultCoordinate(dim, array.coords[dim], data.monitor);
    const say = (at: Coordinate) => places.push(`${dim} = ${typeof at === "number" ? brief(at) : at}`);
    if (INTERPOLATED.includes(dim)) {
      say(wanted);
      return array.interpolate({ [dim]: Number(wanted) });
    }
    const picked = array.select({ [dim]: [wanted] }, { method: dim === "f" ? "nearest" : "exact" });
    say(picked.coords[dim][0]);
    return picked.selectIndex({ [dim]: 0 });
  }, whole);
  const item = element.item();
  const part = measure.part ?? (whole.isComplex && name !== "n_complex" ? "abs" : "real");
  const subject = whole.isComplex || part !== "real" ? `${part} of ${name}` : name;
  return {
    value: PARTS[part](typeof item === "number" ? complex(item) : item),
    quantity: `${subject} of "${measure.monitor}" at ${places.join(", ")}`,
  };
}
