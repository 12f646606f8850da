/** Judges a model by what is read from it: its index, its group index and its loss. */
import { abs, sub } from "../../model/complex.js";
import type { Poles } from "../passivity.js";
import { type Sample, indexOf, lossOf } from "./samples.js";
import { stretchesOf } from "./slopes.js";

export interface FitErrors {
  /** The root mean square of |ñ_fit − ñ| / |ñ|, with ñ = n + ik. */
  readonly index: number;
  /** The rms relative error of the group index, where k < 0.05 n. Null if the data have no such stretch. */
  readonly groupIndex: number | null;
  /** The rms error of Im ε over the larger of the two values, where the data absorb. Null if they never do. */
  readonly loss: number | null;
  /** The largest k of the fit where the data are transparent. Null if they never are. */
  readonly strayK: number | null;
}

export type Limits = Readonly<Record<keyof FitErrors, number>>;

/** A k that counts as none: 0.07 dB/cm at 1.55 µm. */
export const NEGLIGIBLE_K = 2e-7;

/** Loss within this many standard deviations of zero is noise. */
const SIGNIFICANT = 3;

/** The rms that `count` values of unit scatter may reach by chance: three standard errors above one. */
const allowanceOf = (count: number) => 1 + SIGNIFICANT / Math.sqrt(2 * Math.max(count, 4));

/** Scatter widens a limit no further than this. Rougher data are reported as missed. */
const MOST_ALLOWED = { groupIndex: 0.01, loss: 0.1, strayK: 0.01 };

/** The k that noise could hide at a sample. */
const hiddenK = ({ index, scatter }: Sample) =>
  Math.min(MOST_ALLOWED.strayK, (SIGNIFICANT * scatter.loss) / (2 * abs(index)));

export const absorbs = (sample: Sample): boolean =>
  lossOf(sample.index) / (2 * abs(sample.index)) > Math.max(NEGLIGIBLE_K, hiddenK(sample));

const rms = (values: readonly number[]) =>
  values.length === 0 ? null : Math.sqrt(values.reduce((sum, value) => sum + value * value, 0) / values.length);
const largest = (values: readonly number[]) => (values.length === 0 ? null : values.reduce((a, b) => Math.max(a, b)));

export function errorsOf(model: Poles, samples: readonly Sample[]): FitErrors {
  const fitted = samples.map(({ frequency }) => indexOf(model, frequency));
  const misses = samples.map(({ index }, i) => sub(fitted[i], index));
  const groupMisses = stretchesOf(samples).map(
    ({ start, factors, size }) => factors.reduce((sum, factor, i) => sum + factor * misses[start + i].real, 0) / size,
  );
  const lossMisses: number[] = [];
  const strays: number[] = [];
  samples.forEach((sample, i) => {
    const [found, wanted] = [lossOf(fitted[i]), lossOf(sample.index)];
    if (absorbs(sample)) lossMisses.push((found - wanted) / Math.max(found, wanted));
    else strays.push(lossOf(fitted[i]) / (2 * abs(sample.index)));
  });
  return {
    index: rms(misses.map((miss, i) => abs(miss) / abs(samples[i].index))) ?? 0,
    groupIndex: rms(groupMisses),
    loss: rms(lossMisses),
    strayK: largest(strays),
  };
}

/** The limits that a fit must meet: the tolerances, widened by the scatter of the data. */
export function limitsOf(tolerances: Omit<Limits, "strayK">, samples: readonly Sample[]): Limits {
  const widened = (name: "groupIndex" | "loss", scatters: readonly number[]) =>
    Math.hypot(tolerances[name], Math.min(MOST_ALLOWED[name], allowanceOf(scatters.length) * (rms(scatters) ?? 0)));
  const groupScatters = stretchesOf(samples).map(({ scatter }) => scatter);
  const lossScatters = samples.filter(absorbs).map(({ index, scatter }) => scatter.loss / lossOf(index));
  const hidden = largest(samples.filter((sample) => !absorbs(sample)).map(({ index }) => index.imag));
  return {
    index: tolerances.index,
    groupIndex: widened("groupIndex", groupScatters),
    loss: widened("loss", lossScatters),
    strayK: NEGLIGIBLE_K + (hidden ?? 0),
  };
}

const MEASURES = ["index", "groupIndex", "loss", "strayK"] as const;

/** The measures that are above their limits. */
export const missesOf = (errors: FitErrors, limits: Limits): (keyof FitErrors)[] =>
  MEASURES.filter((name) => (errors[name] ?? 0) > limits[name]);

/** One figure by which fits that miss are ranked. A loss that is out of reach must not cost the index. */
export function shortfallOf(errors: FitErrors, limits: Limits): number {
  const [index, ...others] = MEASURES.map((name) => (errors[name] ?? 0) / limits[name]);
  return Math.hypot(index, ...others.map((ratio) => (ratio > 1 ? 1 + Math.log(ratio) : ratio)));
}
