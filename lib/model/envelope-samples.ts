/** The samples of a custom source time. */
import { type Complex, complex } from "./complex.js";
import { rawValues } from "./data-array.js";
import type { BasebandCustomSourceTime, CustomSourceTime } from "./types.js";

export type SampledTime = CustomSourceTime | BasebandCustomSourceTime;

/** Samples under this share of the largest one count as zero. */
const NEGLIGIBLE_SAMPLE = 1e-8;

export interface Samples {
  /** In rising order, s. */
  readonly times: readonly number[];
  readonly values: readonly Complex[];
}

export function samplesOf({ source_time_dataset: { values: array } }: SampledTime): Samples {
  const raw = rawValues(array);
  const times = array.coords.t.map(Number);
  const order = times.map((_, index) => index).sort((a, b) => times[a] - times[b]);
  return {
    times: order.map((index) => times[index]),
    values: order.map((index) => (array.isComplex ? complex(raw[2 * index], raw[2 * index + 1]) : complex(raw[index]))),
  };
}

/** The time (s) of the last sample that is not zero, or null if the envelope ends on such a one and so holds it. */
export function lastActive({ times, values }: Samples): number | null {
  const sizes = values.map(({ real, imag }) => Math.hypot(real, imag));
  const negligible = NEGLIGIBLE_SAMPLE * sizes.reduce((a, b) => Math.max(a, b), 0);
  const last = sizes.findLastIndex((size) => size > negligible);
  return last === times.length - 1 ? null : times[Math.max(last, 0)];
}

/** Linear between the samples, and constant beyond them. */
export function interpolate({ times, values }: Samples, t: number): Complex {
  let [low, high] = [0, times.length - 1];
  if (t <= times[low]) return values[low];
  if (t >= times[high]) return values[high];
  while (high - low > 1) {
    const middle = (low + high) >> 1;
    if (times[middle] <= t) low = middle;
    else high = middle;
  }
  const share = (t - times[low]) / (times[high] - times[low]);
  const [a, b] = [values[low], values[high]];
  return complex(a.real + share * (b.real - a.real), a.imag + share * (b.imag - a.imag));
}
