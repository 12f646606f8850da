/** Completes a plan with what takes a solve, or work for each point. */
import type { RunPlan } from "../plan/lowering.js";
import { Recording } from "../plan/monitors/recording.js";
import type { EngineSpec } from "../plan/native/engine.js";
import { type Excitation, excitationOf } from "../plan/sources/excitation.js";
import { type Engines, ENGINES_HERE } from "./engines.js";
import { modeDrives } from "./mode-source.js";
import { withModeWalls } from "./mode-walls.js";
import type { Observer } from "./monitors/observer.js";
import { observerOf } from "./monitors/table.js";

export interface Assembly {
  readonly spec: EngineSpec;
  readonly excitation: Excitation;
  /** The way back from the engine to each monitor's data. */
  readonly observers: readonly Observer[];
  /** The places in `spec.recorders` of each monitor's recorders. */
  readonly recordersOf: readonly (readonly number[])[];
}

/** `strides` are those of a run that is being resumed. */
export function assemble(
  { simulation: sim, lowered }: RunPlan,
  stop?: Int32Array,
  strides?: readonly number[],
  engines: Engines = ENGINES_HERE,
): Assembly {
  const excitation = excitationOf(sim, (source, waveform) => modeDrives(sim, source, waveform, stop));
  const recording = new Recording(sim, excitation, strides, (film) => engines.reel(film));
  const { transforms, recorders } = recording;
  const observers: Observer[] = [];
  const recordersOf: number[][] = [];
  for (const monitor of sim.monitors) {
    const first = recorders.length;
    observers.push(observerOf(monitor, sim, recording, stop));
    recordersOf.push(Array.from({ length: recorders.length - first }, (_, n) => first + n));
  }
  const spec = { ...withModeWalls(lowered.spec, sim, stop), currents: excitation.currents, transforms, recorders };
  return { spec, excitation, observers, recordersOf };
}
