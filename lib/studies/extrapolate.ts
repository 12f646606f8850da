/** Richardson extrapolation to a step of zero, with an error bar. */
import { brief } from "../checks/rule.js";
import { type Diagnostic, warning } from "../model/diagnostics.js";

export interface Sample {
  readonly step: number;
  readonly value: number;
}

export interface Extrapolation {
  /** The best estimate: extrapolated if `reliable`, and otherwise the finest level's value. */
  readonly value: number;
  /** Half the width of the bar around `value`. */
  readonly error: number;
  /** The p of error ∝ stepᵖ over the three finest levels, or null where none fits. */
  readonly order: number | null;
  /** Whether the levels behave as converging ones do. If not, a warning says why. */
  readonly reliable: boolean;
  readonly warnings: readonly Diagnostic[];
}

const SCHEME_ORDER = 2;
/** Interfaces can lower the order to about 1. Nothing but cancellation raises it far above the scheme's. */
const PLAUSIBLE_ORDERS = [0.7, 2.6];
const SEARCHED_ORDERS = [0.01, 20];
/** The most by which the order may change from one level to the next. */
const ORDER_DRIFT = 0.75;
/** Roache's factors for the grid convergence index, with and without a confirmed order. */
const SAFETY = { reliable: 1.25, doubtful: 3 };
/** The relative rounding of a result from float32 fields. */
const NOISE = 1e-6;

/** Solves (v₀ − v₁) / (v₁ − v₂) = (h₀ᵖ − h₁ᵖ) / (h₁ᵖ − h₂ᵖ), whose right side rises with p. */
function observedOrder([coarse, middle, fine]: readonly Sample[]): number | null {
  const wanted = (coarse.value - middle.value) / (middle.value - fine.value);
  const ratioAt = (p: number) => ((coarse.step / middle.step) ** p - 1) / (1 - (fine.step / middle.step) ** p);
  let [low, high] = SEARCHED_ORDERS;
  if (!(wanted > ratioAt(low) && wanted < ratioAt(high))) return null;
  while (high - low > 1e-12) {
    const p = (low + high) / 2;
    if (ratioAt(p) < wanted) low = p;
    else high = p;
  }
  return low;
}

/** The limit if the error is a·h + b·h², which is what stalls when a and b differ in sign. */
function twoTermLimit(samples: readonly Sample[]): number {
  const weightOf = (own: Sample) =>
    samples.reduce((weight, other) => (other === own ? weight : (weight * other.step) / (other.step - own.step)), 1);
  return samples.reduce((sum, sample) => sum + weightOf(sample) * sample.value, 0);
}

/** Why the order cannot be trusted, if it cannot. */
function doubtAbout(samples: readonly Sample[], order: number | null): string | undefined {
  const [coarse, middle, fine] = samples.slice(-3).map(({ value }) => value);
  if ((coarse - middle) * (middle - fine) < 0) return "The result turns back between the three finest levels.";
  if (order === null) return "The changes between the three finest levels fit no order of convergence.";
  if (order < PLAUSIBLE_ORDERS[0]) return `The result converges too slowly, with an order of ${brief(order)}.`;
  if (order > PLAUSIBLE_ORDERS[1])
    return `The order, ${brief(order)}, is above the scheme's, so errors of opposite sign may be cancelling.`;
  if (samples.length === 3) return undefined;
  const earlier = observedOrder(samples.slice(-4, -1));
  if (earlier !== null && Math.abs(earlier - order) <= ORDER_DRIFT) return undefined;
  return `The order, ${brief(order)}, is not borne out by the coarser levels.`;
}

/** Takes three or more samples, from coarse to fine. */
export function extrapolate(samples: readonly Sample[]): Extrapolation {
  const last = samples.slice(-3);
  const [coarse, middle, fine] = last;
  const change = Math.max(Math.abs(coarse.value - middle.value), Math.abs(middle.value - fine.value));
  const noise = NOISE * Math.abs(fine.value);
  const ratio = middle.step / fine.step;
  const firstOrderBar = (SAFETY.doubtful * Math.max(change, noise)) / Math.min(ratio - 1, 1);
  if (change <= noise) return { value: fine.value, error: firstOrderBar, order: null, reliable: true, warnings: [] };

  const order = observedOrder(last);
  const doubt = doubtAbout(samples, order);
  if (order === null || doubt !== undefined) {
    const error = Math.max(firstOrderBar, SAFETY.reliable * Math.abs(twoTermLimit(last) - fine.value));
    const remedy = "Nothing is extrapolated, and the bar is widened but may still be too narrow. Add finer levels.";
    const warnings = [warning("irregular_convergence", [], doubt ?? "", remedy)];
    return { value: fine.value, error, order, reliable: false, warnings };
  }
  const value = fine.value + (fine.value - middle.value) / (ratio ** Math.min(order, SCHEME_ORDER) - 1);
  const reach = Math.max(Math.abs(value - fine.value), Math.abs(value - twoTermLimit(last)), noise);
  return { value, error: SAFETY.reliable * reach, order, reliable: true, warnings: [] };
}
