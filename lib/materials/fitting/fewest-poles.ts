import { abs } from "../../model/complex.js";
import type { Poles } from "../passivity.js";
import { finish } from "./finish.js";
import type { Candidate, Problem } from "./refine.js";
import { type Sample, errorOf, linearised, thinned } from "./samples.js";
import { type Family, search } from "./search.js";

export interface Goal {
  readonly tolerance: number;
  readonly maxPoles: number;
  readonly effort: number;
  readonly leastEpsInf: number;
  /** By default, those that suit the data. */
  readonly families?: readonly Family[];
}

export interface Fitted extends Poles {
  readonly error: number;
}

/** The number of samples on which poles are searched for, and on which they are polished. */
const SEARCH_SAMPLES = 100;
const POLISH_SAMPLES = 1000;

/** Short of the tolerance, a further pole must bring the error down to this share to be worth its cost. */
const WORTHWHILE = 0.97;

/** Lossless poles come first wherever ignoring k could meet the tolerance, and of those the ones safe in a PML. */
function familiesOf(samples: readonly Sample[], tolerance: number): Family[] {
  const loss = Math.sqrt(samples.reduce((sum, { index, share }) => sum + share * (index.imag / abs(index)) ** 2, 0));
  if (loss === 0) return ["ultraviolet", "lossless"];
  return loss < tolerance / 10 ? ["ultraviolet", "lossless", "lossy"] : ["lossy"];
}

/** Finishes a candidate on the error linearised about the data, and again about that result, where it is exact. */
function finisherOf(problem: Problem, samples: readonly Sample[], unit: number) {
  const many = thinned(samples, POLISH_SAMPLES);
  const attempt = (candidate: Candidate, about?: Poles): Fitted | undefined => {
    const poles = finish({ ...problem, ...linearised(many, unit, about) }, candidate, unit);
    return poles && { ...poles, error: errorOf(poles, samples) };
  };
  return (candidate: Candidate) => {
    const first = attempt(candidate);
    const second = first && first.error > 0.01 ? attempt(candidate, first) : undefined;
    return first && second && second.error < first.error ? second : first;
  };
}

/** The passive model with the fewest poles found to meet the tolerance, or else the best one. */
export function fewestPoles(samples: readonly Sample[], goal: Goal): Fitted {
  const { tolerance, maxPoles, effort, leastEpsInf, families = familiesOf(samples, tolerance) } = goal;
  const unit = Math.sqrt(samples[0].frequency * samples[samples.length - 1].frequency);
  const ridge = Math.max(1e-8, 1e-3 * Math.min(tolerance, 0.02));
  const problem = { ...linearised(thinned(samples, SEARCH_SAMPLES), unit), leastEpsInf, ridge, cuts: [] };
  const finished = finisherOf(problem, samples, unit);
  const searches = families.map((family) => search(problem, family, effort));
  const fits: Fitted[] = [{ eps_inf: 1, poles: [], error: errorOf({ eps_inf: 1, poles: [] }, samples) }];
  const postponed: Candidate[] = [];
  for (let order = 0; order <= Math.min(maxPoles, 2 * samples.length); order++) {
    for (const candidate of searches.flatMap((orders) => orders.next().value.slice(0, effort))) {
      if (Math.sqrt(candidate.cost) > 1.25 * tolerance) {
        postponed.push(candidate);
        continue;
      }
      const fit = finished(candidate);
      if (fit && fit.error <= tolerance) return fit;
      if (fit) fits.push(fit);
    }
  }
  const least = () => Math.min(...fits.map(({ error }) => error));
  const lowest = Math.min(...postponed.map(({ cost }) => cost));
  const frugal = postponed.filter(({ cost }) => cost * WORTHWHILE ** 2 <= lowest).slice(0, 1);
  let wanted = effort + frugal.length;
  for (const candidate of new Set([...frugal, ...postponed.sort((a, b) => a.cost - b.cost)])) {
    const fit = finished(candidate);
    if (fit) fits.push(fit);
    if (fit && --wanted === 0) break;
  }
  const enough = least() <= tolerance ? tolerance : least() / WORTHWHILE;
  const good = fits.filter(({ error }) => error <= enough);
  return good.sort((a, b) => a.poles.length - b.poles.length || a.error - b.error)[0];
}
