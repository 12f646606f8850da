import { latticeOf } from "../grid/lattice.js";
import { timeStep } from "../grid/time.js";
import { mapAxes } from "../model/axes.js";
import type { Simulation } from "../model/types.js";
import type { EngineSpec } from "../native/engine.js";
import { axisSpec } from "./axes.js";
import { hasComplexFields } from "./complex-fields.js";
import { mediaSpec } from "./media.js";

/** The grid and the media in the engine's terms, with nothing to drive or record the fields. */
export function idleSpec(sim: Simulation, threads: number): EngineSpec {
  return {
    axes: mapAxes((axis) => axisSpec(latticeOf(sim)[axis], timeStep(sim))),
    complexFields: hasComplexFields(sim),
    ...mediaSpec(sim),
    currents: [],
    transforms: [],
    recorders: [],
    threads,
    tuning: { instructionSet: process.env.LEAPWAVE_INSTRUCTION_SET },
  };
}
