import type { Monitor, Simulation } from "../model/types.js";
import type { EngineSpec } from "../native/engine.js";
import { idleSpec } from "../plan/idle-spec.js";
import { carrierObserver } from "./monitors/carriers.js";
import { modeTimeObserver } from "./monitors/mode-time.js";
import { overlapObserver } from "./monitors/overlap.js";
import { diffractionObserver } from "./monitors/diffraction.js";
import { fieldObserver, fieldTimeObserver } from "./monitors/fields.js";
import { fluxObserver, fluxTimeObserver } from "./monitors/flux.js";
import { modeObserver } from "./monitors/mode-amplitudes.js";
import { modeSolverObserver } from "./monitors/mode-solver.js";
import type { Observer } from "./monitors/observer.js";
import { permittivityObserver } from "./monitors/permittivity.js";
import { projectionObserver } from "./monitors/projection.js";
import { Recording } from "./monitors/recording.js";
import { type Excitation, excitationOf } from "./sources/excitation.js";

/** A simulation in the engine's terms, and the way back from the engine to each monitor's data. */
export interface Assembly {
  readonly spec: EngineSpec;
  readonly excitation: Excitation;
  readonly observers: readonly Observer[];
}

function observerOf(sim: Simulation, monitor: Monitor, recording: Recording, stop?: Int32Array): Observer {
  switch (monitor.type) {
    case "FieldMonitor":
      return fieldObserver(sim, monitor, recording);
    case "FieldTimeMonitor":
      return fieldTimeObserver(sim, monitor, recording);
    case "FluxMonitor":
      return fluxObserver(sim, monitor, recording);
    case "FluxTimeMonitor":
      return fluxTimeObserver(sim, monitor, recording);
    case "DiffractionMonitor":
      return diffractionObserver(sim, monitor, recording);
    case "ModeMonitor":
      return modeObserver(sim, monitor, recording, stop);
    case "ModeSolverMonitor":
      return modeSolverObserver(sim, monitor, stop);
    case "ModeTimeMonitor":
      return modeTimeObserver(sim, monitor, recording, stop);
    case "AuxFieldTimeMonitor":
      return carrierObserver(sim, monitor, recording, stop);
    case "GaussianOverlapMonitor":
    case "AstigmaticGaussianOverlapMonitor":
    case "ThinLensOverlapMonitor":
      return overlapObserver(sim, monitor, recording, stop);
    case "PermittivityMonitor":
      return permittivityObserver(sim, monitor);
    case "FieldProjectionAngleMonitor":
    case "FieldProjectionCartesianMonitor":
    case "FieldProjectionKSpaceMonitor":
      return projectionObserver(sim, monitor, recording);
  }
}

export function assemble(sim: Simulation, threads: number, stop?: Int32Array, strides?: readonly number[]): Assembly {
  const excitation = excitationOf(sim, stop);
  const recording = new Recording(sim, excitation, strides);
  const observers = sim.monitors.map((monitor) => observerOf(sim, monitor, recording, stop));
  const spec: EngineSpec = {
    ...idleSpec(sim, threads),
    currents: excitation.currents,
    transforms: recording.transforms,
    recorders: recording.recorders,
  };
  return { spec, excitation, observers };
}
