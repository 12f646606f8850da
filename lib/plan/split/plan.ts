/** The plan of a job that several ranks share, and the refusal of one that they cannot hold. */
import { tooLarge } from "../../model/diagnostics.js";
import type { Simulation } from "../../model/types.js";
import { steppedCells } from "../lowering.js";
import { gigabytes, LEAST_BYTES_PER_CELL } from "../memory.js";
import { orOnRanks, type Plan, type Planner, ranksNeeded, splitCostOf } from "../plan.js";
import { MOST_RANKS, type RankCost } from "./cost.js";

/** What one rank may use. */
export interface Allowance {
  readonly threads: number;
  readonly memoryBytes: number;
}

export interface SplitPlan<Made extends Plan> {
  readonly plan: Made;
  /** Of the ranks that would step. With none, the grid is too thin to cut, and the first steps it alone. */
  readonly costs: readonly RankCost[];
}

/** @throws LeapwaveError "too_large" if a rank would need more than its allowance. */
export function planOnRanks<Made extends Plan>(
  sim: Simulation,
  planner: Planner<Made>,
  allowances: readonly Allowance[],
): SplitPlan<Made> {
  const [ranks, [{ threads }]] = [allowances.length, allowances];
  if (ranks > MOST_RANKS)
    throw tooLarge(
      [],
      `There are ${ranks} ranks, and the limit is ${MOST_RANKS}.`,
      "Use fewer, with more threads each.",
    );
  const least = Math.min(...allowances.map(({ memoryBytes }) => memoryBytes));
  const refusal = (message: string) => {
    const remedy = "Start more ranks, or use a coarser grid, a symmetry or smaller monitors.";
    return tooLarge([], `${message} ${ranksNeeded(sim, planner, least, threads)}`, remedy);
  };
  const [fields, all] = [
    LEAST_BYTES_PER_CELL * steppedCells(sim),
    allowances.reduce((sum, each) => sum + each.memoryBytes, 0),
  ];
  if (fields > all)
    throw refusal(`The fields alone need ${gigabytes(fields)}, and the ${ranks} ranks have ${gigabytes(all)}.`);

  const plan = planner(Infinity);
  const costs = splitCostOf(plan).onRanks(ranks, threads);
  if (costs.length === 0) return { plan: orOnRanks(sim, planner, allowances[0].memoryBytes), costs };
  const rank = costs.findIndex(({ memoryBytes }, n) => memoryBytes > allowances[n].memoryBytes);
  if (rank < 0) return { plan, costs };
  const [needed, available] = [costs[rank], allowances[rank]].map(({ memoryBytes }) => gigabytes(memoryBytes));
  throw refusal(`Rank ${rank} of ${ranks} needs ${needed} of memory, and has ${available}.`);
}
