/** How a result changes as the grid is refined. */
import { brief } from "../checks/rule.js";
import { showWarnings } from "../log/display.js";
import { type Diagnostic, error, LeapwaveError, misuse } from "../model/diagnostics.js";
import type { Simulation } from "../model/types.js";
import type { SimulationData } from "../results/simulation-data.js";
import { type Estimate, estimate } from "../runtime/estimate.js";
import { checkThreads, refuseUnknown } from "../runtime/options.js";
import { copy } from "../simulation/copy.js";
import { simulationOrThrow, validateSimulation } from "../simulation/validate.js";
import { type Extrapolation, extrapolate } from "./extrapolate.js";
import { blamed, distinct, runJob, STUDY_OPTIONS, type StudyOptions } from "./jobs.js";
import { type Measure, measuredMonitor, readMeasure } from "./measure.js";
import { meanStep, refined } from "./refine.js";

export interface ConvergeOptions extends StudyOptions {
  /** How many grids, from 3 (the default) to 12. The first is the simulation's own. */
  readonly levels?: number;
  /** By how much each level divides the step: from 1.1 to 4, and 1.5 by default. */
  readonly ratio?: number;
  /** Refuses the study if the estimates of all levels add up to more. */
  readonly maxSeconds?: number;
  /** Called with the cost of each level, before any runs. */
  readonly onPlan?: (estimates: readonly Estimate[]) => void;
  /** Called as each level ends. */
  readonly onLevel?: (level: ConvergenceLevel) => void;
}

export interface ConvergenceLevel {
  /** How many times finer than the simulation's own grid. */
  readonly factor: number;
  /** The mean cell size, µm. */
  readonly step: number;
  readonly cells: number;
  readonly seconds: number;
  readonly value: number;
}

export interface Convergence extends Extrapolation {
  /** What was measured, in words. */
  readonly quantity: string;
  readonly levels: readonly ConvergenceLevel[];
}

const LEVELS = [3, 12];
const RATIOS = [1.1, 4];

function checkedOptions(options: ConvergeOptions) {
  refuseUnknown("converge", options, ["levels", "ratio", "maxSeconds", "onPlan", "onLevel", ...STUDY_OPTIONS]);
  const { levels = 3, ratio = 1.5, maxSeconds = Infinity, threads } = options;
  checkThreads(threads);
  if (!Number.isInteger(levels) || levels < LEVELS[0] || levels > LEVELS[1])
    throw misuse(`levels must be a whole number from ${LEVELS.join(" to ")}, not ${levels}. An order needs three.`);
  if (!(ratio >= RATIOS[0] && ratio <= RATIOS[1]))
    throw misuse(`ratio must be from ${RATIOS.join(" to ")}, not ${ratio}.`);
  if (!(maxSeconds > 0)) throw misuse(`maxSeconds must be a positive number, not ${maxSeconds}.`);
  return { levels, ratio, maxSeconds, threads };
}

/** Builds and prices every level, so that one that cannot run stops the study before it starts. */
function planLevels(base: Simulation, { levels, ratio, maxSeconds, threads }: ReturnType<typeof checkedOptions>) {
  // The finest level comes first, as the likeliest to be refused.
  const plans = Array.from({ length: levels }, (_, rank) => {
    const index = levels - 1 - rank;
    const [factor, job] = [ratio ** index, `level ${index + 1} of ${levels}`];
    try {
      const simulation = refined(base, factor);
      return { factor, job, simulation, step: meanStep(simulation), cost: estimate(simulation, { threads }) };
    } catch (failure) {
      throw blamed(failure, job);
    }
  }).reverse();
  const stuck = plans.find(({ step }, index) => index > 0 && !(step < plans[index - 1].step));
  if (stuck) throw misuse(`The grid of ${stuck.job} has no more cells than the one before. Raise the ratio.`);
  const seconds = plans.reduce((sum, { cost }) => sum + cost.seconds, 0);
  if (seconds <= maxSeconds) return plans;
  const message = `The ${levels} levels may take ${brief(seconds)} s, and the limit is ${maxSeconds} s.`;
  const remedy = "Use fewer levels, a smaller ratio or a coarser first grid, or raise the limit.";
  throw LeapwaveError.of("too_large", [error("too_large", ["grid_spec"], message, remedy)]);
}

async function evaluate(measure: Measure, result: SimulationData, job: string, previous?: number) {
  const { value, quantity } =
    typeof measure === "function"
      ? { value: await measure(result), quantity: "the measured value" }
      : readMeasure(result, measure);
  if (!Number.isFinite(value)) throw misuse(`For ${job}, ${quantity} is not a finite, real number.`);
  if (typeof measure === "function" || measure.part !== "phase" || previous === undefined) return { value, quantity };
  return { value: value - 2 * Math.PI * Math.round((value - previous) / (2 * Math.PI)), quantity };
}

/**
 * Runs a simulation on ever finer grids, and extrapolates one result to a step of zero.
 *
 * @example
 * const { value, error, order } = await converge(simulation, { monitor: "transmitted" }, { levels: 4 });
 */
export async function converge(
  simulation: Simulation,
  measure: Measure,
  options: ConvergeOptions = {},
): Promise<Convergence> {
  const settings = checkedOptions(options);
  const given = simulationOrThrow(validateSimulation(simulation));
  const base = typeof measure === "function" ? given : copy(given, { monitors: [measuredMonitor(given, measure)] });
  const plans = planLevels(base, settings);
  options.onPlan?.(plans.map(({ cost }) => cost));

  const levels: ConvergenceLevel[] = [];
  const warnings: Diagnostic[] = [];
  let quantity = "";
  for (const { factor, job, simulation, step } of plans) {
    const result = await runJob(simulation, job, options);
    const reading = await evaluate(measure, result, job, levels.at(-1)?.value);
    const { cells, seconds_setup, seconds_stepping } = result.summary;
    const level = { factor, step, cells, seconds: seconds_setup + seconds_stepping, value: reading.value };
    quantity = reading.quantity;
    levels.push(level);
    warnings.push(...result.warnings);
    options.onLevel?.(level);
  }
  const limit = extrapolate(levels);
  showWarnings(limit.warnings);
  return { quantity, levels, ...limit, warnings: distinct([...warnings, ...limit.warnings]) };
}
