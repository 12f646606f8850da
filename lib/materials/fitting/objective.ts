/** The errors of index, loss and group index as the rows of one least-squares problem that is linear in ε. */
import { abs, add, mul, scale } from "../../model/complex.js";
import { dot } from "../../model/vectors.js";
import type { Poles } from "../passivity.js";
import type { Limits } from "./errors.js";
import type { Problem } from "./refine.js";
import { type Sample, indexOf, lossOf } from "./samples.js";
import { stretchesOf } from "./slopes.js";

export interface Weighting {
  /** Each error is weighted so that its tolerance costs as much as that of the index. */
  readonly tolerances: Omit<Limits, "strayK">;
  /** The error in k that is tolerated however small k is. */
  readonly slackK: number;
  /** The frequency (Hz) that counts as one. */
  readonly unit: number;
}

/** The index is taken to first order in ε, about that of a model, m, or else of the data: √ε − ñ ≈ (ε − m(2ñ − m)) / 2m. */
export function linearised(
  samples: readonly Sample[],
  { tolerances, slackK, unit }: Weighting,
  about?: Poles,
): Pick<Problem, "omegas" | "weights" | "lossWeights" | "slopes" | "target"> {
  const count = samples.length;
  const stretches = stretchesOf(samples);
  const weights = new Float64Array(count);
  const lossWeights = new Float64Array(count);
  const target = new Float64Array(2 * count + stretches.length);
  samples.forEach(({ frequency, index, share, scatter }, i) => {
    const m = about ? indexOf(about, frequency) : index;
    const eps = mul(m, add(scale(index, 2), scale(m, -1)));
    const loss = lossOf(index);
    const tolerated = Math.hypot(
      tolerances.loss * loss,
      Math.min(scatter.loss, 0.02 * abs(index)),
      2 * abs(index) * slackK,
    );
    const ofLoss = (Math.sqrt(share) * tolerances.index) / tolerated;
    weights[i] = Math.sqrt(share) / (2 * abs(m) * abs(index));
    // Index and loss both ask for an Im ε, and the sum of their squares is one square about the weighted mean.
    lossWeights[i] = Math.hypot(weights[i], ofLoss);
    target[i] = weights[i] * eps.real;
    target[count + i] = (weights[i] ** 2 * eps.imag + ofLoss ** 2 * loss) / lossWeights[i];
  });
  // Where loss is weak, δn = δ(Re ε) / 2n. Only the slope counts, or a wrong index could stand in for it.
  const slopes = stretches.map(({ start, factors, size, scatter }, at) => {
    const weight = tolerances.index / (Math.hypot(tolerances.groupIndex, scatter) * size * Math.sqrt(stretches.length));
    const row = factors.map(
      (factor, i) =>
        (weight * (factor - 1 / factors.length)) / (2 * samples[start + i].index.real * weights[start + i]),
    );
    target[2 * count + at] = dot(row, target.subarray(start), row.length);
    return { start, row };
  });
  return {
    omegas: Float64Array.from(samples, ({ frequency }) => frequency / unit),
    weights,
    lossWeights,
    slopes,
    target,
  };
}
