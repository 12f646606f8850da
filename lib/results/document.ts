import type { Attrs, MonitorData, Simulation } from "../model/types.js";
import { FORMAT_VERSION } from "../model/version.js";

/** The parts of a result that its file holds. */
export interface StoredResult {
  readonly simulation: Simulation;
  /** In the order of the simulation's monitors. */
  readonly data: readonly MonitorData[];
  readonly log: string | null;
  readonly diverged: boolean;
  readonly attrs?: Attrs;
}

/** A result as the file format spells it. */
export function resultDocument({ simulation, data, log, diverged, attrs = {} }: StoredResult): object {
  const stamped = { ...simulation, version: FORMAT_VERSION };
  return { type: "SimulationData", attrs, simulation: stamped, data, log, diverged };
}
