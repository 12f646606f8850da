import { abs } from "../../model/complex.js";
import type { Poles } from "../passivity.js";
import {
  type FitErrors,
  type Limits,
  NEGLIGIBLE_K,
  absorbs,
  errorsOf,
  limitsOf,
  missesOf,
  shortfallOf,
} from "./errors.js";
import { finish } from "./finish.js";
import { type Weighting, linearised } from "./objective.js";
import { type Candidate, type Problem, project, refine } from "./refine.js";
import { type Sample, lossOf, thinned } from "./samples.js";
import { type Family, search } from "./search.js";

export interface Goal {
  readonly tolerances: Weighting["tolerances"];
  readonly maxPoles: number;
  readonly effort: number;
  readonly leastEpsInf: number;
  /** By default, those that suit the data. */
  readonly families?: readonly Family[];
}

export interface Fitted extends Poles {
  readonly errors: FitErrors;
}

/** The number of samples on which poles are searched for, and on which they are polished. */
const SEARCH_SAMPLES = 100;
const POLISH_SAMPLES = 400;

/** Short of the limits, a further pole must bring the shortfall down to this share to be worth its cost. */
const WORTHWHILE = 0.95;

/** The search tolerates this share of the largest k everywhere, as stiffer weights trap it. Finishing tightens that. */
const SEARCH_SLACK = 1e-3;
const TIGHTENING = 5;

/** A candidate can meet its limits only if its residual is within this many tolerances. */
const PROMISING = 2;

/** Lossless poles come first wherever the data are transparent, and of those the ones that keep ε positive. */
function familiesOf(samples: readonly Sample[]): Family[] {
  if (samples.some(absorbs)) return ["lossy"];
  const clear = samples.every(({ index }) => lossOf(index) <= 2 * abs(index) * NEGLIGIBLE_K && index.real > index.imag);
  return clear ? ["ultraviolet", "lossless"] : ["ultraviolet", "lossless", "lossy"];
}

/** The finished forms of a candidate, each asking more closely than the last for the weakest loss of the data. */
function* finishesOf(
  problem: Problem,
  samples: readonly Sample[],
  weighting: Weighting,
  start: Candidate,
): Iterable<Fitted> {
  const many = thinned(samples, POLISH_SAMPLES);
  const attempt = (candidate: Candidate, slackK: number, about?: Poles): Fitted | undefined => {
    const poles = finish(
      { ...problem, ...linearised(many, { ...weighting, slackK }, about) },
      candidate,
      weighting.unit,
    );
    return poles && { ...poles, errors: errorsOf(poles, samples) };
  };
  const first = attempt(start, weighting.slackK);
  if (first) yield first;
  // The error is linearised about the data, and is exact about a model.
  const second = first && first.errors.index > 0.01 && attempt(start, weighting.slackK, first);
  if (second) yield second;
  if (start.terms.every(({ kind }) => kind === "lossless")) return;

  const weakest = samples.reduce((least, { index, scatter }) => {
    return Math.min(least, Math.hypot(weighting.tolerances.loss * lossOf(index), scatter.loss) / (2 * abs(index)));
  }, Infinity);
  const few = thinned(samples, SEARCH_SAMPLES);
  let candidate = start;
  for (let slackK = weighting.slackK; slackK > Math.max(weakest, NEGLIGIBLE_K / 2);) {
    slackK /= TIGHTENING;
    const tighter = { ...problem, ...linearised(few, { ...weighting, slackK }) };
    candidate = refine(tighter, project(tighter, candidate.terms) ?? candidate, 30, 2e-3);
    const fit = attempt(candidate, slackK);
    if (fit) yield fit;
    if (fit && fit.errors.index > 2 * Math.max(weighting.tolerances.index, first?.errors.index ?? 0)) return;
  }
}

/** Of fits that miss a limit, the frugal one nearest to all of them. Those that have the index right come first. */
export function nearestOf(fits: readonly Fitted[], limits: Limits): Fitted {
  const indexed = fits.filter(({ errors }) => errors.index <= limits.index);
  const cost = ({ errors, poles }: Fitted) => shortfallOf(errors, limits) / WORTHWHILE ** poles.length;
  return (indexed.length > 0 ? indexed : fits).reduce((best, fit) => (cost(fit) < cost(best) ? fit : best));
}

/** The passive model with the fewest poles found to meet the tolerances, or else the best one. */
export function fewestPoles(samples: readonly Sample[], goal: Goal): Fitted {
  const { tolerances, maxPoles, effort, leastEpsInf, families = familiesOf(samples) } = goal;
  const limits = limitsOf(tolerances, samples);
  const unit = Math.sqrt(samples[0].frequency * samples[samples.length - 1].frequency);
  const strongest = samples.reduce((most, { index }) => Math.max(most, Math.min(index.real, index.imag, 1)), 0);
  // Lossless poles have no use for a weight on loss.
  const slackK = families.includes("lossy") ? Math.max(NEGLIGIBLE_K / 2, SEARCH_SLACK * strongest) : Infinity;
  const weighting = { tolerances, slackK, unit };
  const ridge = Math.max(1e-8, 1e-3 * Math.min(tolerances.index, 0.02));
  const problem = { ...linearised(thinned(samples, SEARCH_SAMPLES), weighting), leastEpsInf, ridge, cuts: [] };
  const searches = families.map((family) => search(problem, family, effort));

  const vacuum = { eps_inf: 1, poles: [] };
  const fits: Fitted[] = [{ ...vacuum, errors: errorsOf(vacuum, samples) }];
  const meeting = (candidate: Candidate): Fitted | undefined => {
    for (const fit of finishesOf(problem, samples, weighting, candidate)) {
      if (missesOf(fit.errors, limits).length === 0) return fit;
      fits.push(fit);
    }
    return undefined;
  };
  const postponed: Candidate[] = [];
  for (let order = 0; order <= Math.min(maxPoles, 2 * samples.length); order++) {
    for (const candidate of searches.flatMap((orders) => orders.next().value.slice(0, effort))) {
      const promising = Math.sqrt(candidate.cost) <= PROMISING * tolerances.index;
      const fit = promising && meeting(candidate);
      if (fit) return fit;
      if (!promising) postponed.push(candidate);
    }
  }
  const lowest = Math.min(...postponed.map(({ cost }) => cost));
  const frugal = [0.5, WORTHWHILE ** 2].flatMap((share) => postponed.find(({ cost }) => cost * share <= lowest) ?? []);
  let wanted = effort + frugal.length;
  for (const candidate of new Set([...frugal, ...postponed.sort((a, b) => a.cost - b.cost)])) {
    const known = fits.length;
    const fit = meeting(candidate);
    if (fit) return fit;
    if (fits.length > known && --wanted === 0) break;
  }
  return nearestOf(fits, limits);
}
