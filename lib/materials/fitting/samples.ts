/** Measured indices, and those of a model. */
import { type Complex, abs, complex, sqrt, sub } from "../../model/complex.js";
import { C_0 } from "../../model/constants.js";
import { evaluate } from "../../model/dispersion.js";
import type { Poles } from "../passivity.js";
import { lossScatterOf, roundingOf, scatterOf } from "./scatter.js";

export interface Sample {
  /** In Hz. */
  readonly frequency: number;
  /** n + ik. */
  readonly index: Complex;
  /** The share of all the points that this one stands for. */
  readonly share: number;
  /** The standard deviations of n and of Im ε about smooth curves. */
  readonly scatter: { readonly n: number; readonly loss: number };
}

/** Im ε of an index. */
export const lossOf = ({ real, imag }: Complex): number => 2 * real * imag;

export function samplesOf(wavelengths: readonly number[], n: readonly number[], k: readonly number[]): Sample[] {
  const points = wavelengths
    .map((wavelength, i) => ({ frequency: C_0 / wavelength, index: complex(n[i], k[i]), share: 1 / n.length }))
    .sort((a, b) => a.frequency - b.frequency);
  const logs = points.map(({ frequency }) => Math.log(frequency));
  const ofN = scatterOf(
    logs,
    points.map(({ index }) => index.real),
  );
  const ofLoss = lossScatterOf(
    logs,
    points.map(({ index }) => lossOf(index)),
  );
  const rounding = roundingOf(n);
  return points.map(({ frequency, index, share }, i) => ({
    frequency,
    index,
    share,
    scatter: { n: Math.max(ofN[i], rounding), loss: ofLoss[i] },
  }));
}

/** n + ik of a passive model. Rounding can leave Im ε just under zero, which must not flip the root of a negative ε. */
export function indexOf({ eps_inf, poles }: Poles, frequency: number): Complex {
  const eps = evaluate({ type: "PoleResidue", eps_inf, poles }, frequency);
  return sqrt(complex(eps.real, Math.abs(eps.imag)));
}

/** About `count` samples that stand for all, ends included. They lie closer where the index changes fast. */
export function thinned(samples: readonly Sample[], count: number): readonly Sample[] {
  if (samples.length <= count) return samples;
  const last = samples.length - 1;
  const moves = samples.map(({ index }, i) => abs(sub(index, samples[Math.max(0, i - 1)].index)) / abs(index));
  const path = moves.reduce((sum, move) => sum + move) || 1;
  const kept: Sample[] = [samples[0]];
  let [start, length, share] = [1, 0, 0];
  for (let i = 1; i < last; i++) {
    length += (moves[i] / path + 1 / last) / 2;
    share += samples[i].share;
    if (length < kept.length / count && i < last - 1) continue;
    kept.push({ ...samples[(start + i) >> 1], share });
    [start, share] = [i + 1, 0];
  }
  return [...kept, samples[last]];
}
