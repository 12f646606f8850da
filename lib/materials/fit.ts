import { showWarnings } from "../log/display.js";
import type { Diagnostic } from "../model/diagnostics.js";
import { PoleResidue } from "../simulation/classes.js";
import { type IndexData, checkOption, checkedSamples } from "./fit-input.js";
import { type Fitted, type Goal, fewestPoles } from "./fitting/fewest-poles.js";
import type { Sample } from "./fitting/samples.js";

export type { IndexData };

export interface FitOptions {
  /** The error to meet. The default is 0.01. */
  readonly tolerance?: number;
  /** From 0 to 16, and 8 by default. A conjugate pair counts as one pole, and so does a real pole. */
  readonly maxPoles?: number;
  /** The band of wavelengths to fit, in µm. By default, all the data. */
  readonly range?: readonly [number, number];
  /** From 1, the default, to 5. More tries more starting poles, and takes longer. */
  readonly effort?: number;
  /** The name of the medium. */
  readonly name?: string;
}

export interface Fit {
  /** Stable, and passive at every frequency. Its `frequency_range` is that of the points fitted. */
  readonly medium: PoleResidue;
  /** The root mean square of |ñ_fit − ñ| / |ñ| over the points in range, with ñ = n + ik. */
  readonly error: number;
  /** Whether the error is within the tolerance. */
  readonly met: boolean;
  /** These are also written to standard error, as the log level allows. */
  readonly warnings: readonly Diagnostic[];
}

const DEFAULT_TOLERANCE = 0.01;
const DEFAULT_POLES = 8;
const MOST_POLES = 16;
const MOST_EFFORT = 5;

/** The floor on ε∞ where one will not do. The time step shrinks with its square root. */
const LOW_EPS_INF = 0.1;

function goalOf({ tolerance = DEFAULT_TOLERANCE, maxPoles = DEFAULT_POLES, effort = 1 }: FitOptions): Goal {
  const whole = (value: number, least: number, most: number) =>
    Number.isInteger(value) && value >= least && value <= most;
  checkOption("tolerance", tolerance, Number.isFinite(tolerance) && tolerance > 0, "a positive share, such as 0.01");
  checkOption("maxPoles", maxPoles, whole(maxPoles, 0, MOST_POLES), `a whole number from 0 to ${MOST_POLES}`);
  checkOption("effort", effort, whole(effort, 1, MOST_EFFORT), `a whole number from 1 to ${MOST_EFFORT}`);
  return { tolerance, maxPoles, effort, leastEpsInf: 1 };
}

/** Lets ε∞ fall under one only if the data end below one, the floor is what holds the fit back, and the gain is large. */
function bestFit(samples: readonly Sample[], goal: Goal): Fitted {
  const fit = fewestPoles(samples, goal);
  const { real: n, imag: k } = samples[samples.length - 1].index;
  if (fit.error <= goal.tolerance || fit.eps_inf > 1.001 || n * n - k * k >= 1) return fit;
  const relaxed = fewestPoles(samples, { ...goal, leastEpsInf: LOW_EPS_INF });
  return relaxed.error < fit.error / 2 ? relaxed : fit;
}

function* warningsOf({ error, eps_inf, poles }: Fitted, { tolerance, maxPoles }: Goal): Iterable<Diagnostic> {
  if (error > tolerance) {
    yield {
      severity: "warning",
      code: "fit_tolerance_missed",
      path: [],
      message: `The best passive fit, with ${poles.length} of at most ${maxPoles} poles, has an error of ${error.toPrecision(3)}, above the tolerance of ${tolerance}.`,
      remedy: "Narrow the range, allow more poles or raise the tolerance. Noise in the data sets a floor on the error.",
      value: error,
    };
  }
  if (eps_inf < 1) {
    yield {
      severity: "warning",
      code: "fit_shortens_time_step",
      path: [],
      message: `The data need an eps_inf of ${eps_inf.toPrecision(3)}, which multiplies the time step by ${Math.sqrt(eps_inf).toPrecision(2)}.`,
      remedy: "Narrow the range to keep the full time step.",
      value: eps_inf,
    };
  }
}

/** Fits measured n and k with the fewest poles that meet the tolerance. The same input gives the same medium. */
export function fitMedium(data: IndexData, options: FitOptions = {}): Fit {
  const goal = goalOf(options);
  const samples = checkedSamples(data, options.range);
  const fit = bestFit(samples, goal);
  const medium = PoleResidue({
    name: options.name ?? null,
    eps_inf: fit.eps_inf,
    poles: fit.poles,
    frequency_range: [samples[0].frequency, samples[samples.length - 1].frequency],
  });
  const warnings = [...warningsOf(fit, goal)];
  showWarnings(warnings);
  return { medium, error: fit.error, met: fit.error <= goal.tolerance, warnings };
}
