import { type Diagnostic, LeapwaveError } from "../model/diagnostics.js";
import type { MonitorData, Simulation } from "../model/types.js";
import type { StoredResult } from "./document.js";

/** What a run cost and how it ended. */
export interface RunSummary {
  /** The cells stepped: absorbing layers included, mirror images not. */
  readonly cells: number;
  readonly steps: number;
  readonly seconds_setup: number;
  readonly seconds_stepping: number;
  readonly mcells_per_second: number;
  /** The field energy at the end, over its peak. */
  readonly final_decay: number;
  readonly diverged: boolean;
}

export interface RunResult extends StoredResult {
  readonly warnings: readonly Diagnostic[];
  readonly summary: RunSummary;
}

const NAMES_IN_MESSAGE = 20;

/**
 * The result of a run.
 *
 * @example
 * const { flux } = result.get("transmitted", "FluxData");
 * console.log(flux.coords.f, flux.values());
 */
export class SimulationData implements RunResult {
  readonly simulation: Simulation;
  readonly data: readonly MonitorData[];
  /** The same data as `data`, by monitor name. */
  readonly monitors: Readonly<Record<string, MonitorData>>;
  readonly log: string;
  readonly diverged: boolean;
  /** Every warning from validation, planning and stepping. */
  readonly warnings: readonly Diagnostic[];
  readonly summary: RunSummary;

  constructor(result: RunResult) {
    this.simulation = result.simulation;
    this.data = Object.freeze([...result.data]);
    const byName = Object.fromEntries(this.data.map((data) => [data.monitor.name, data]));
    this.monitors = Object.freeze(Object.setPrototypeOf(byName, null) as typeof byName);
    this.log = result.log;
    this.diverged = result.diverged;
    this.warnings = Object.freeze([...result.warnings]);
    this.summary = Object.freeze({ ...result.summary });
    Object.freeze(this);
  }

  /** One monitor's data. Naming the expected class checks it, and narrows the type. */
  get<Type extends MonitorData["type"]>(name: string, type?: Type): Extract<MonitorData, { type: Type }> {
    const data = this.monitors[name] as MonitorData | undefined;
    if (data === undefined) {
      const names = this.data.slice(0, NAMES_IN_MESSAGE).map(({ monitor }) => `"${monitor.name}"`);
      const known = `${names.join(", ") || "none"}${this.data.length > names.length ? " and more" : ""}`;
      throw new LeapwaveError("invalid", `No monitor is named "${name}". The result has ${known}.`);
    }
    if (type !== undefined && data.type !== type) {
      throw new LeapwaveError("invalid", `Monitor "${name}" holds ${data.type}, not ${type}.`);
    }
    return data as Extract<MonitorData, { type: Type }>;
  }

  /** Writes a `.hdf5` or `.h5` file that the Tidy3D client opens. It appears whole or not at all. */
  async save(path: string): Promise<void> {
    // The one call from results up into io, which is loaded only when it is used.
    const { writeResult } = await import("../io/hdf5/result-file.js");
    await writeResult(path, this);
  }
}
