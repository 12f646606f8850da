import type { ModeSolverData, ModeSolverMonitor, Simulation } from "../../model/types.js";
import { modeSolverData } from "../../modes/data.js";
import { solvePlane } from "../../modes/solve.js";
import type { Observer } from "./observer.js";

/** The modes owe nothing to the steps, so they are solved first, where a fault shows before the time is spent. */
export function modeSolverObserver(
  sim: Simulation,
  monitor: ModeSolverMonitor,
  stop?: Int32Array,
): { read(): ModeSolverData } & Observer {
  const set = solvePlane(sim, monitor, monitor.mode_spec, monitor.freqs, { stop });
  const owner = ["monitors", sim.monitors.indexOf(monitor)];
  return {
    read: () => modeSolverData(sim, monitor, set),
    finalOnly: true,
    warnings: set.warnings.map((warning) => ({ ...warning, path: [...owner, ...warning.path] })),
  };
}
