import { type Complex, cis, complex, mul, scale } from "./complex.js";
import { rawValues } from "./data-array.js";
import type { CustomSourceTime, SourceTime } from "./types.js";

/** A Gaussian pulse counts as over this many standard deviations after its peak. */
const GAUSSIAN_TAIL_WIDTHS = 10;

/** Samples under this share of the largest one count as zero. */
const NEGLIGIBLE_SAMPLE = 1e-8;

/** The frequency (Hz) at the middle of the signal's band: its carrier, if it has one. */
export function carrierOf(sourceTime: SourceTime): number {
  if ("freq0" in sourceTime) return sourceTime.freq0;
  return "freq_range" in sourceTime ? (sourceTime.freq_range[0] + sourceTime.freq_range[1]) / 2 : 0;
}

/** The standard deviation in time (s) that matches `fwidth`; the unit of `offset`. */
export const timeWidth = (sourceTime: SourceTime): number => 1 / (2 * Math.PI * sourceTime.fwidth);

/** amplitude · exp(iφ − 2πi·freq0·t) · envelope(t − delay). The current in the simulation is its real part. */
export function amplitudeAt(sourceTime: SourceTime, t: number): Complex {
  const carrier = cis(sourceTime.phase - 2 * Math.PI * sourceTime.freq0 * t);
  const envelope = envelopeAt(sourceTime, t - sourceTime.offset * timeWidth(sourceTime));
  return scale(mul(carrier, envelope), sourceTime.amplitude);
}

function envelopeAt(sourceTime: SourceTime, t: number): Complex {
  const widths = t / timeWidth(sourceTime);
  switch (sourceTime.type) {
    case "GaussianPulse": {
      // The real term makes the signal the time derivative of a pulse, so that it integrates to zero.
      const slope = sourceTime.remove_dc_component ? (widths * sourceTime.fwidth) / sourceTime.freq0 : 0;
      return scale(complex(slope, 1), Math.exp(-(widths ** 2) / 2));
    }
    case "ContinuousWave":
      return complex(1 / (1 + Math.exp(-widths)));
    case "CustomSourceTime":
      return interpolate(samplesOf(sourceTime), t);
  }
}

/** The time (s) after which the source is off, or null if it never is. */
export function endTime(sourceTime: SourceTime): number | null {
  const delay = sourceTime.offset * timeWidth(sourceTime);
  if (sourceTime.type === "GaussianPulse") return delay + GAUSSIAN_TAIL_WIDTHS * timeWidth(sourceTime);
  if (sourceTime.type === "ContinuousWave") return null;
  const { times, values } = samplesOf(sourceTime);
  const sizes = values.map(({ real, imag }) => Math.hypot(real, imag));
  const negligible = NEGLIGIBLE_SAMPLE * sizes.reduce((a, b) => Math.max(a, b), 0);
  const last = sizes.findLastIndex((size) => size > negligible);
  return last === times.length - 1 ? null : times[Math.max(last, 0)] + delay;
}

/** The band (Hz) within `widths` times `fwidth` of the carrier. */
export function frequencyRange({ freq0, fwidth }: SourceTime, widths = 4): [low: number, high: number] {
  return [Math.max(0, freq0 - widths * fwidth), freq0 + widths * fwidth];
}

/** The times (s) of the envelope's samples, in rising order and before the delay of `offset`. */
export const sampleTimes = (custom: CustomSourceTime): readonly number[] => samplesOf(custom).times;

interface Samples {
  readonly times: readonly number[];
  readonly values: readonly Complex[];
}

const sortedSamples = new WeakMap<object, Samples>();

function samplesOf({ source_time_dataset: { values: array } }: CustomSourceTime): Samples {
  let samples = sortedSamples.get(array);
  if (samples === undefined) {
    const raw = rawValues(array);
    const times = array.coords.t.map(Number);
    const order = times.map((_, index) => index).sort((a, b) => times[a] - times[b]);
    samples = {
      times: Object.freeze(order.map((index) => times[index])),
      values: order.map((index) =>
        array.isComplex ? complex(raw[2 * index], raw[2 * index + 1]) : complex(raw[index]),
      ),
    };
    sortedSamples.set(array, samples);
  }
  return samples;
}

/** Linear between the samples, and constant beyond them. */
function interpolate({ times, values }: Samples, t: number): Complex {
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
