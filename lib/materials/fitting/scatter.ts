/** How far measured values stray from a smooth curve, by noise or by rounding. No fit is asked to follow that. */

/** The number of neighbouring estimates whose median is taken, so that a sharp line does not count as noise. */
const NEIGHBOURS = 11;
const FEWEST_POINTS = 9;

/** The median of |x| for a normal x of unit variance. */
const MEDIAN_SIZE = 0.6745;

/** The fourth divided difference of five points from `start`, scaled so that unit noise gives it unit variance. */
function roughnessAt(positions: readonly number[], values: readonly number[], start: number): number {
  let [sum, norm] = [0, 0];
  for (let i = start; i < start + 5; i++) {
    let weight = 1;
    for (let j = start; j < start + 5; j++) {
      if (j === i) continue;
      if (positions[j] === positions[i]) return Math.abs(values[j] - values[i]) / Math.SQRT2;
      weight /= positions[i] - positions[j];
    }
    sum += weight * values[i];
    norm += weight * weight;
  }
  return Math.abs(sum) / Math.sqrt(norm);
}

/** The standard deviation of each value about a smooth curve. Positions rise. Too few points show none. */
export function scatterOf(positions: readonly number[], values: readonly number[]): number[] {
  if (values.length < FEWEST_POINTS) return values.map(() => 0);
  const roughness = Float64Array.from({ length: values.length - 4 }, (_, i) => roughnessAt(positions, values, i));
  const count = Math.min(NEIGHBOURS, roughness.length);
  const near = new Float64Array(count);
  return values.map((_, i) => {
    const start = Math.max(0, Math.min(roughness.length - count, i - 2 - (count >> 1)));
    for (let j = 0; j < count; j++) near[j] = roughness[start + j];
    return near.sort()[count >> 1] / MEDIAN_SIZE;
  });
}

/** The standard deviation of rounding, in values that all end at the same decimal. Fewer than three count as three. */
export function roundingOf(values: readonly number[]): number {
  const endsAt = (step: number) => values.every((value) => Math.abs(value / step - Math.round(value / step)) < 1e-6);
  return ([1e-3, 1e-4, 1e-5].find(endsAt) ?? 0) / Math.sqrt(12);
}

/** Loss that comes and goes this often within this many points either side is noise about zero. */
const FLICKERS = 3;
const REACH = 10;

/** Roughness beyond this share of a loss is taken for lines that the table does not resolve. */
const MOST_LOSS_SCATTER = 0.2;

/** The scatter of values that cannot be negative. A run of zeros is exact. */
export function lossScatterOf(positions: readonly number[], losses: readonly number[]): number[] {
  return scatterOf(positions, losses).map((scatter, i) => {
    const start = Math.max(0, Math.min(i - REACH, losses.length - 2 * REACH - 1));
    let [flickers, most] = [0, losses[start]];
    for (let j = start + 1; j <= start + 2 * REACH && j < losses.length; j++) {
      if ((losses[j] === 0) !== (losses[j - 1] === 0)) flickers++;
      most = Math.max(most, losses[j]);
    }
    return flickers >= FLICKERS && scatter > 0 ? most / 2 : Math.min(scatter, MOST_LOSS_SCATTER * losses[i]);
  });
}
