import { AXIS_NAMES, type FieldComponent, mapAxes, type Triple } from "../../model/axes.js";
import { ETA_0 } from "../../model/constants.js";
import { rawValues, type Values } from "../../model/data-array.js";
import { misuse } from "../../model/diagnostics.js";
import type { FieldTimeData } from "../../model/types.js";
import { dot } from "../../model/vectors.js";

/** The history of one component at one point. */
export interface Trace {
  readonly monitor: string;
  readonly field: FieldComponent;
  /** µm. */
  readonly position: Triple<number>;
  /** What brings the values to V/µm, so that E and H weigh alike. */
  readonly weight: number;
  readonly values: Values;
}

const MOST_TRACES = 6;
/** Traces are compared on about this many of their samples. */
const COMPARED = 256;
/** A trace adds nothing once what is new in it has under this share of the strongest one's energy. */
const REDUNDANT = 1e-10;

/** Samples `first` to `end` of every point of these components. */
export function tracesOf(data: FieldTimeData, fields: readonly FieldComponent[], first: number, end: number): Trace[] {
  return fields.flatMap((field) => {
    const array = data[field];
    if (!array) return [];
    const [nx, ny, nz, length] = array.shape;
    const all = rawValues(array.isComplex ? array.real() : array);
    return Array.from({ length: nx * ny * nz }, (_, point) => {
      const indices = [Math.floor(point / (ny * nz)), Math.floor(point / nz) % ny, point % nz];
      const position = mapAxes((axis) => Number(array.coords[AXIS_NAMES[axis]][indices[axis]]));
      const values = all.subarray(point * length + first, point * length + end);
      if (!values.every(Number.isFinite)) {
        throw misuse(`${field} of "${data.monitor.name}" is not finite. Set \`stop\` before the run diverges.`);
      }
      return { monitor: data.monitor.name, field, position, weight: field[0] === "H" ? ETA_0 : 1, values };
    });
  });
}

/** The strongest trace, and then in turn those that add most to the ones chosen. None if all are zero. */
export function mostInformative(traces: readonly Trace[]): Trace[] {
  const rests = traces.map(({ values, weight }) => {
    const count = Math.min(COMPARED, values.length);
    // Uneven spacing cannot fall in step with an oscillation, and favours the start, where every mode still rings.
    return new Float64Array(count).map(
      (_, n) => weight * values[n + Math.floor((values.length - count) * (n / count) ** 3)],
    );
  });
  const chosen: Trace[] = [];
  for (let floor = 0; chosen.length < Math.min(MOST_TRACES, traces.length);) {
    const energies = rests.map((rest) => dot(rest, rest));
    const best = energies.reduce((top, energy, n) => (energy > energies[top] ? n : top), 0);
    if (!(energies[best] > floor)) break;
    floor ||= REDUNDANT * energies[best];
    chosen.push(traces[best]);
    const pivot = rests[best].slice();
    for (const rest of rests) {
      const share = dot(rest, pivot) / energies[best];
      for (let n = 0; n < rest.length; n++) rest[n] -= share * pivot[n];
    }
  }
  return chosen;
}
