/** Measured indices, the error of a model against them, and their form as a least-squares problem. */
import { type Complex, abs, add, complex, mul, scale, sqrt, sub } from "../../model/complex.js";
import { C_0 } from "../../model/constants.js";
import { evaluate } from "../../model/dispersion.js";
import type { Poles } from "../passivity.js";
import type { Problem } from "./refine.js";

export interface Sample {
  /** In Hz. */
  readonly frequency: number;
  /** n + ik. */
  readonly index: Complex;
  /** The share of all the points that this one stands for. */
  readonly share: number;
}

export function samplesOf(wavelengths: readonly number[], n: readonly number[], k: readonly number[]): Sample[] {
  return wavelengths
    .map((wavelength, i) => ({ frequency: C_0 / wavelength, index: complex(n[i], k[i]), share: 1 / n.length }))
    .sort((a, b) => a.frequency - b.frequency);
}

/** n + ik of a passive model. Rounding can leave Im ε just under zero, which must not flip the root of a negative ε. */
export function indexOf({ eps_inf, poles }: Poles, frequency: number): Complex {
  const eps = evaluate({ type: "PoleResidue", eps_inf, poles }, frequency);
  return sqrt(complex(eps.real, Math.abs(eps.imag)));
}

/** The root mean square of |ñ_fit − ñ| / |ñ|. */
export function errorOf(model: Poles, samples: readonly Sample[]): number {
  let sum = 0;
  for (const { frequency, index, share } of samples) {
    sum += share * (abs(sub(indexOf(model, frequency), index)) / abs(index)) ** 2;
  }
  return Math.sqrt(sum);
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

/**
 * The error to first order in ε, about the index m of a model or else of the data:
 * √ε − ñ ≈ (ε − m(2ñ − m)) / 2m. `unit` is the frequency (Hz) that counts as one.
 */
export function linearised(
  samples: readonly Sample[],
  unit: number,
  about?: Poles,
): Pick<Problem, "omegas" | "weights" | "target"> {
  const weights = new Float64Array(samples.length);
  const target = new Float64Array(2 * samples.length);
  samples.forEach(({ frequency, index, share }, i) => {
    const m = about ? indexOf(about, frequency) : index;
    const eps = mul(m, add(scale(index, 2), scale(m, -1)));
    weights[i] = Math.sqrt(share) / (2 * abs(m) * abs(index));
    target[i] = weights[i] * eps.real;
    target[samples.length + i] = weights[i] * eps.imag;
  });
  return { omegas: Float64Array.from(samples, ({ frequency }) => frequency / unit), weights, target };
}
