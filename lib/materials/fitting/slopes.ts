/** The group index of a table, n_g = n + dn/d ln ω, from straight lines through stretches of it. */
import type { Sample } from "./samples.js";

/** A group index means something only where a wave travels many wavelengths: k under this share of n. */
const WEAK_LOSS = 0.05;

/** The shortest stretch, in ln ω, and as a share of a run of weak loss. */
const SHORTEST = 0.1;
const SHORTEST_SHARE = 1 / 3;

export interface Stretch {
  /** n_g = Σ factors[i] · n[start + i]. */
  readonly start: number;
  readonly factors: Float64Array;
  /** The size of the data's group index, or their index if that is larger. */
  readonly size: number;
  /** The standard deviation of n_g that the scatter of n causes, over `size`. */
  readonly scatter: number;
}

function stretchOf(samples: readonly Sample[], logs: readonly number[], start: number, end: number): Stretch {
  const positions = logs.slice(start, end);
  const middle = positions.reduce((sum, x) => sum + x) / positions.length;
  const spread = positions.reduce((sum, x) => sum + (x - middle) ** 2, 0);
  const factors = Float64Array.from(positions, (x) => 1 / positions.length + (x - middle) / spread);
  const groupIndex = factors.reduce((sum, factor, i) => sum + factor * samples[start + i].index.real, 0);
  const variance = factors.reduce((sum, factor, i) => sum + (factor * samples[start + i].scatter.n) ** 2, 0);
  const size = Math.max(Math.abs(groupIndex), samples[start].index.real);
  return { start, factors, size, scatter: Math.sqrt(variance) / size };
}

/** The runs of neighbouring samples with weak loss, each as its first and its last. */
function* weakRuns(samples: readonly Sample[]): Iterable<[number, number]> {
  const weak = samples.map(({ index }) => index.imag < WEAK_LOSS * index.real);
  for (let first = weak.indexOf(true); first >= 0;) {
    const after = weak.indexOf(false, first);
    yield [first, (after < 0 ? weak.length : after) - 1];
    first = after < 0 ? -1 : weak.indexOf(true, after);
  }
}

/** Short stretches that tile each run of weak loss, and the whole run, whose slope shows through more noise. */
export function stretchesOf(samples: readonly Sample[]): Stretch[] {
  const logs = samples.map(({ frequency }) => Math.log(frequency));
  const stretches: Stretch[] = [];
  for (const [first, last] of weakRuns(samples)) {
    const span = logs[last] - logs[first];
    if (span < 1e-6) continue;
    const width = Math.min(SHORTEST, SHORTEST_SHARE * span);
    let start = first;
    for (let end = first + 1; end <= last; end++) {
      const long = logs[end] - logs[start] >= width && logs[last] - logs[end] >= width / 2;
      if (!long && end < last) continue;
      stretches.push(stretchOf(samples, logs, start, end + 1));
      if (end === last && start > first) stretches.push(stretchOf(samples, logs, first, last + 1));
      start = end;
    }
  }
  return stretches;
}
