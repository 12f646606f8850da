/** Where a solver's engines live: in this process, or on the ranks of a split run. */
import { freemem } from "node:os";
import { type Film, type Reel, reelHere } from "../plan/monitors/film.js";
import { createEngine, type Engine, type EngineSpec, footprintOf } from "../plan/native/engine.js";
import { copyOfState, writeState } from "./engine-state.js";

export interface Engines {
  create(spec: EngineSpec, stop?: Int32Array): Engine;
  /** Whether there is room for a copy of the state of an engine, which `carry` needs. */
  canCarry(spec: EngineSpec): boolean;
  /** Replaces an engine by one with other coefficients, which goes on from its state at `step`. */
  carry(engine: Engine, spec: EngineSpec, step: number, stop?: Int32Array): Engine;
  /** For a film of the next engine that is created. */
  reel(film: Film): Reel;
  /** Whether the last engine's large arrays should stay where they are until they are written. */
  readonly defers: boolean;
}

export const ENGINES_HERE: Engines = {
  create: createEngine,
  canCarry: (spec) => footprintOf({ ...spec, threads: 1 }).bytes < freemem(),
  carry(engine, spec, step, stop) {
    const state = copyOfState(engine, spec);
    engine.dispose();
    const next = createEngine(spec, stop);
    writeState(next, spec, step, state);
    return next;
  },
  reel: reelHere,
  defers: false,
};
