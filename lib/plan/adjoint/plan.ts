/** The plans of the two runs that make a gradient. */
import { invalidInput, LeapwaveError, type Path } from "../../model/diagnostics.js";
import type { Cotangents, GradientRequest } from "../../model/gradients.js";
import { latticeOf } from "../../model/grid/lattice.js";
import { valueAt } from "../../model/plain.js";
import type { Simulation } from "../../model/types.js";
import { type Face, facesWith } from "../grid/one-way.js";
import { pointsOf } from "../monitors/probes.js";
import { differentiability } from "../monitors/table.js";
import { orOnRanks, type Planner, plannerOf, type SinglePlan, withMoreMemory } from "../plan.js";
import {
  cannotDifferentiate,
  refusedInCrystals,
  refusedShape,
  refusedSimulation,
  refusedSurfaceImpedance,
} from "../support/gradients.js";
import type { Refusals } from "../support/refusal.js";
import { indicesAround } from "./cells.js";
import { crossedBy, readersOf } from "./crossings.js";
import { type Knobs, knobsOf } from "./knobs.js";
import type { AdjointTask, DesignRegion } from "./task.js";

/** Frequencies that differ by less than this share are one. */
const SAME_FREQUENCY = 1e-9;
/** A knob's edges draw on the cells beside them, whose curl of H draws on one more. */
const MARGIN = 2;
/** For each point and frequency: three sums of doubles, and the singles of D, which the caller's thread holds too. */
const BYTES = { sums: 3 * 16, forward: 3 * 8, adjoint: 3 * 3 * 8 };

function monitorsOf(sim: Simulation, { monitors }: GradientRequest): string[] {
  if (!monitors) return sim.monitors.filter((monitor) => !differentiability(monitor).refusal).map(({ name }) => name);
  for (const name of monitors) {
    const index = sim.monitors.findIndex((monitor) => monitor.name === name);
    const unknown = `The simulation has no monitor ${JSON.stringify(name)}.`;
    if (index < 0) throw invalidInput("bad_parameter", ["monitors"], unknown, "Name only monitors that it has.");
    const { refusal } = differentiability(sim.monitors[index]);
    if (refusal)
      throw LeapwaveError.of("unsupported", [cannotDifferentiate(["monitors", index], refusal, "Leave it out.")]);
  }
  return [...new Set(monitors)];
}

function frequenciesOf(sim: Simulation, monitors: readonly string[]): number[] {
  const all = sim.monitors.flatMap((each) => ("freqs" in each && monitors.includes(each.name) ? each.freqs : []));
  return all.sort((a, b) => a - b).filter((f, n) => n === 0 || f - all[n - 1] > SAME_FREQUENCY * f);
}

const isMesh = (sim: Simulation, path: Path) => path.includes("mesh_dataset") && valueAt(sim, path) !== undefined;

function* refusedParameters(sim: Simulation, { parameters }: GradientRequest): Refusals {
  const shapes = new Map(parameters.filter(({ path }) => path[2] === "geometry").map(({ path }) => [path[1], path]));
  for (const path of shapes.values()) yield* refusedShape(sim, path);
  for (const { path } of parameters) {
    yield* refusedSurfaceImpedance(sim, path);
    if (isMesh(sim, path))
      yield cannotDifferentiate(path, "by the corners of a TriangleMesh", "Put it in a Transformed.");
  }
}

function* refusedKnobs(sim: Simulation, { parameters }: GradientRequest, knobs: Knobs, monitors: string[]): Refusals {
  const readers = readersOf(sim, monitors);
  for (const { parameter, box } of knobs.samples) {
    for (const { list, index } of crossedBy(readers, box)) {
      const what = `by a custom medium that reaches ${list}/${index}, which is made from the media where it lies`;
      yield cannotDifferentiate(parameters[parameter].path, what, "Keep two cells between them.");
    }
  }
  const [modeWalls, planeWalls] = [facesWith(sim, "ModeABCBoundary"), facesWith(sim, "ABCBoundary")];
  for (const knob of [...knobs.samples, ...knobs.numbers]) {
    const { path } = parameters[knob.parameter];
    yield* refusedInCrystals(sim, path, knob.bounds);
    const isReached = ({ normal, side }: Face) =>
      side === "-" ? knob.box.begin[normal] === 0 : knob.box.end[normal] === latticeOf(sim)[normal].points;
    const face = [...modeWalls, ...("arrays" in knob ? planeWalls : [])].find(isReached);
    if (face) yield cannotDifferentiate(path, `by a parameter that reaches the ${face.wall.type}`, "Use a PML.");
  }
}

function refuse(refusals: Refusals): void {
  const distinct = new Map([...refusals].map((each) => [JSON.stringify([each.path, each.message]), each]));
  if (distinct.size > 0) throw LeapwaveError.of("unsupported", [...distinct.values()]);
}

function planRegion(sim: Simulation, request: GradientRequest, bytes: number, memoryLimit?: number) {
  refuse(refusedSimulation(sim));
  const plan = plannerOf(sim)(memoryLimit) as SinglePlan;
  refuse(refusedParameters(sim, request));
  const knobs = knobsOf(sim, request.parameters);
  const monitors = monitorsOf(sim, request);
  refuse(refusedKnobs(sim, request, knobs, monitors));
  const boxes = [...knobs.numbers, ...knobs.samples].map(({ box }) => box);
  const region: DesignRegion = {
    indices: indicesAround(sim, boxes, MARGIN),
    frequencies: frequenciesOf(sim, monitors),
    monitors,
  };
  const values = pointsOf(region) * region.frequencies.length;
  const more = { sumBytes: BYTES.sums * values, heldBytes: bytes * values };
  const remedy = "Differentiate by a smaller region, or name fewer monitors or frequencies.";
  return { plan: withMoreMemory(plan, more, remedy, memoryLimit), region, knobs };
}

/** The simulation's own run, which also keeps the fields that the parameters act on. */
export const forwardPlanner =
  (sim: Simulation, request: GradientRequest): Planner<SinglePlan> =>
  (memoryLimit) => {
    const { plan, region } = planRegion(sim, request, BYTES.forward, memoryLimit);
    return { ...plan, task: { kind: "forward", region } };
  };

/** The run that is driven from the monitors. `tape` is what the forward run of the same request gave. */
export const adjointPlanner =
  (
    sim: Simulation,
    request: GradientRequest,
    { tape, cotangents, byFrequency = false }: Pick<AdjointTask, "tape" | "cotangents"> & { byFrequency?: boolean },
  ): Planner<SinglePlan> =>
  (memoryLimit) => {
    const { plan, region, knobs } = planRegion(sim, request, BYTES.adjoint, memoryLimit);
    return { ...plan, task: { kind: "adjoint", region, knobs, tape, cotangents, byFrequency } };
  };

export const planForward = (sim: Simulation, request: GradientRequest, memoryLimit?: number): SinglePlan =>
  orOnRanks(sim, forwardPlanner(sim, request), memoryLimit);

export const planAdjoint = (
  sim: Simulation,
  request: GradientRequest,
  tape: AdjointTask["tape"],
  cotangents: Cotangents,
  byFrequency = false,
): SinglePlan => orOnRanks(sim, adjointPlanner(sim, request, { tape, cotangents, byFrequency }));
