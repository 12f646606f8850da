import { planRun } from "../dist/plan/plan.js";
import { Solver } from "../dist/solver/solver.js";

/** Runs a simulation in this thread, and returns its summary. */
export function summaryOf(simulation, options = {}) {
  const solver = new Solver(planRun(simulation), { threads: 1, ...options });
  try {
    while (!solver.done) solver.advance();
    return solver.finish().summary;
  } finally {
    solver.dispose();
  }
}

/** The highest rate of each variant over some interleaved rounds, in million cell-steps a second. */
export function bestRates(variants, rounds = 3) {
  const rates = variants.map(() => 0);
  for (let round = 0; round < rounds; round++) {
    variants.forEach(([simulation, options], n) => {
      rates[n] = Math.max(rates[n], summaryOf(simulation, options).mcells_per_second);
    });
  }
  return rates;
}
