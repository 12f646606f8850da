import { isPlainObject } from "../model/plain.js";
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

/** Tidy3D's client refuses a TFSF source with symmetry, so a result's file holds that symmetry under this key of `attrs`. */
const SYMMETRY_KEY = "symmetry_of_run";

function withoutRefusedSymmetry(sim: Simulation): Simulation {
  if (sim.symmetry.every((parity) => parity === 0) || sim.sources.every(({ type }) => type !== "TFSF")) return sim;
  return { ...sim, symmetry: [0, 0, 0], attrs: { ...sim.attrs, [SYMMETRY_KEY]: [...sim.symmetry] } };
}

/** The simulation of a result's file, as it was run. */
export function withSymmetryOfRun(stored: unknown): unknown {
  if (!isPlainObject(stored) || !isPlainObject(stored.attrs) || !(SYMMETRY_KEY in stored.attrs)) return stored;
  const { [SYMMETRY_KEY]: symmetry, ...attrs } = stored.attrs;
  return { ...stored, symmetry, attrs };
}

/** A result as the file format spells it. */
export function resultDocument({ simulation, data, log, diverged, attrs = {} }: StoredResult): object {
  const stamped = { ...withoutRefusedSymmetry(simulation), version: FORMAT_VERSION };
  return { type: "SimulationData", attrs, simulation: stamped, data, log, diverged };
}
