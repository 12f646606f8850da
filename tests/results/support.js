import * as lw from "../../dist/index.js";
import { solve } from "../physics/support.js";

export const resultOf = (simulation, data) =>
  new lw.SimulationData({ simulation, data, log: null, diverged: false, warnings: [], summary: undefined });

export const solved = (simulation) => resultOf(simulation, Object.values(solve(simulation).data));

/** An array of `valueAt(...coordinates)`, which gives a number or [real, imag]. */
export function arrayOf(type, coords, valueAt) {
  const points = Object.values(coords).reduce((all, list) => all.flatMap((at) => list.map((c) => [...at, c])), [[]]);
  const values = points.map((at) => valueAt(...at));
  return lw.DataArray.from({ type, coords, values: values.flat(), complex: Array.isArray(values[0]) });
}
