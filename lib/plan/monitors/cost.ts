/** What monitors cost. */
import { FIELD_COMPONENTS, type FieldComponent, type Triple } from "../../model/axes.js";
import { type MonitorRegion, type MonitorWindow, samplePositions, timeSamples } from "../../model/grid/monitor-grid.js";
import { numTimeSteps, timeStep } from "../../model/grid/time.js";
import { frequencyRange } from "../../model/source-time.js";
import type { AmplitudeMonitor } from "../../model/mode-spec.js";
import type * as Model from "../../model/types.js";
import type { Simulation } from "../../model/types.js";
import { pointCount } from "../../model/viewpoints.js";
import { hasComplexFields } from "../grid/complex-fields.js";
import { modeSolvingCost } from "../modes/cost.js";
import { modeCount } from "../modes/count.js";
import { vertexEstimate } from "./conductors.js";
import { diffractionPlan } from "./diffraction.js";
import { partsOfDirectivity } from "./directivity.js";
import { groundsOf } from "./grounds.js";
import { fieldProbes, fluxProbes, pointsOf, reducedAxes, type MonitorCost } from "./probes.js";
import { projectionProbes, projectionWork, BYTES_PER_VALUE, WORKING_BYTES_PER_POINT } from "./projection.js";
import { CLUSTER_EXCESS } from "./scatter.js";

const WORK = { sample: 0.2, sum: 0.012, readout: 5, resample: 1, reduce: 0.9 };
/** The samples of a pass wait for their transform, up to this many bytes or those of the sums. */
const SAMPLE_BUDGET = 32e6;
const STEPS_PER_PASS = 128;
/** Copies of one frequency of one component, on their way from the engine to the result. */
const READOUT_BYTES_PER_POINT = 100;

/** The weights and the numbers of the points that one component at one scattered place is read from. */
const TABLE_BYTES_PER_PLACE = 600;

const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);
const most = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b), 0);

/** The samples per step that a transform takes, for sources of the usual shape. */
function samplingRate(sim: Simulation, freqs: readonly number[]): number {
  const present = most(sim.sources.map(({ source_time }) => frequencyRange(source_time, 6)[1]));
  return Math.min(1, 1.2 * (present + most(freqs)) * timeStep(sim));
}

/**
 * The memory, and the work of one step, of `recorded` real values that are sampled `rate` times a step, at most `count`
 * times in all, and of their sums. Samples are float32.
 */
export function transformLoad(recorded: number, rate: number, sums: number, count = Infinity) {
  const samples = Math.min(count, rate * STEPS_PER_PASS);
  const waiting = Math.min(4 * recorded * samples, Math.max(SAMPLE_BUDGET, sums)) + 8 * recorded;
  return { bytes: sums + waiting, work: rate * (WORK.sample * recorded + (WORK.sum * sums) / 16) };
}

/** The running transform of `recorded` real values. Its sums are complex float64. */
function transformCost(
  sim: Simulation,
  freqs: readonly number[],
  recorded: number,
  sums = 16 * recorded * freqs.length,
): { bytes: number; work: number } {
  const { bytes, work } = transformLoad(recorded, samplingRate(sim, freqs), sums);
  return { bytes, work: work * numTimeSteps(sim) };
}

/** The values that a monitor takes at one frequency or time. */
interface Load {
  /** From the engine. */
  readonly recorded: number;
  /** In the result. */
  readonly stored: number;
  /** In the largest array that is read out at once. */
  readonly largest: number;
  /** What it keeps besides, to find its points. */
  readonly tableBytes?: number;
}

const partsOf = (sim: Simulation) => (hasComplexFields(sim) ? 2 : 1);

function spectralCost(sim: Simulation, freqs: readonly number[], load: Load): MonitorCost {
  const { stored, largest, tableBytes = 0 } = load;
  const recorded = load.recorded * partsOf(sim);
  const transform = transformCost(sim, freqs, recorded);
  return {
    workingBytes: transform.bytes + READOUT_BYTES_PER_POINT * largest + tableBytes,
    sharedBytes: transform.bytes,
    // Results are complex float32.
    resultBytes: 8 * stored * freqs.length,
    parallelWork: transform.work,
    serialWork: WORK.readout * Math.max(recorded, stored) * freqs.length,
  };
}

function timedCost(sim: Simulation, window: MonitorWindow, load: Load): MonitorCost {
  const { stored, tableBytes = 0 } = load;
  const recorded = load.recorded * partsOf(sim);
  const { count, stride } = timeSamples(sim, window);
  const resultBytes = (4 * stored + 8) * count;
  return {
    workingBytes: resultBytes + 16 * recorded * Math.min(count, Math.ceil(STEPS_PER_PASS / stride)) + tableBytes,
    resultBytes,
    parallelWork: WORK.sample * recorded * count,
    serialWork: WORK.reduce * (recorded + 2 * stored) * count,
  };
}

/** Of a monitor whose data are its samples, at frequencies or at times. */
const sampledCost = (sim: Simulation, monitor: { readonly freqs: readonly number[] } | MonitorWindow, load: Load) =>
  "freqs" in monitor ? spectralCost(sim, monitor.freqs, load) : timedCost(sim, monitor, load);

const together = (first: MonitorCost, second: MonitorCost): MonitorCost => ({
  workingBytes: first.workingBytes + second.workingBytes,
  sharedBytes: (first.sharedBytes ?? 0) + (second.sharedBytes ?? 0),
  resultBytes: first.resultBytes + second.resultBytes,
  parallelWork: first.parallelWork + second.parallelWork,
  serialWork: first.serialWork + second.serialWork,
});

const productOf = (lists: readonly ArrayLike<number>[]) => lists.reduce((product, { length }) => product * length, 1);

/** Carriers lie where the components of E do. */
export function fieldTimeCost(
  monitor: Model.FieldTimeMonitor | Model.AuxFieldTimeMonitor,
  sim: Simulation,
): MonitorCost {
  const fields = monitor.fields.map((name) => name.replace("Nf", "E") as FieldComponent);
  const probes = fieldProbes(sim, { ...monitor, fields });
  const [sizes, stored] = [probes.map(pointsOf), sum(probes.map(({ positions }) => productOf(positions)))];
  const cost = timedCost(sim, monitor, { recorded: sum(sizes), stored, largest: most(sizes) });
  return { ...cost, sharedBytes: cost.workingBytes, streamed: true };
}

/** Each component's sums are given up as its part of the result is made. */
export function fieldCost(monitor: Model.FieldMonitor, sim: Simulation): MonitorCost {
  const { freqs } = monitor;
  const probes = fieldProbes(sim, monitor);
  const sumBytes = probes.map((probe) => {
    const reduced = reducedAxes(probe, freqs.length);
    if (!reduced) return 16 * pointsOf(probe) * partsOf(sim) * freqs.length;
    return 12 * productOf(reduced.map((is, axis) => (is ? probe.positions : probe.indices)[axis])) * freqs.length;
  });
  const results = probes.map(({ positions }) => 8 * productOf(positions) * freqs.length);
  const transform = transformCost(sim, freqs, sum(probes.map(pointsOf)) * partsOf(sim), sum(sumBytes));
  return {
    workingBytes: transform.bytes,
    sharedBytes: transform.bytes,
    resultBytes: sum(results),
    streamed: true,
    reusedBytes: Math.min(sum(sumBytes), sum(results)),
    parallelWork: transform.work,
    serialWork: (WORK.resample * sum(results)) / 8,
  };
}

export function fluxCost(monitor: Model.FluxMonitor | Model.FluxTimeMonitor, sim: Simulation): MonitorCost {
  const sizes = fluxProbes(sim, monitor).flatMap(({ electric, magnetic }) => [electric, magnetic].map(pointsOf));
  return sampledCost(sim, monitor, { recorded: sum(sizes), stored: 1, largest: most(sizes) });
}

/** Media are painted when they are read, one component at a time, and take nothing from the steps. */
export function paintedCost(monitor: Model.PermittivityMonitor | Model.MediumMonitor, sim: Simulation): MonitorCost {
  const places = monitor.type === "MediumMonitor" ? FIELD_COMPONENTS : FIELD_COMPONENTS.slice(0, 3);
  const sizes = places.map((field) => productOf(samplePositions(sim, monitor, field)));
  const cost = spectralCost(sim, monitor.freqs, { recorded: 0, stored: sum(sizes), largest: most(sizes) });
  return { ...cost, streamed: true };
}

/** The cells of a monitor's box, which bound the points that it can read. */
const cellsOf = (sim: Simulation, monitor: MonitorRegion) =>
  productOf(samplePositions(sim, { ...monitor, colocate: false }, "Ex"));

/** Each place reads up to eight points of each component. `sharing` places read the same ones. */
function scatteredLoad(sim: Simulation, monitor: MonitorRegion, places: number, components: number, sharing = 1): Load {
  const points = Math.min((8 * CLUSTER_EXCESS * places) / sharing, cellsOf(sim, monitor));
  const stored = places * components;
  return { recorded: points * components, stored, largest: points, tableBytes: TABLE_BYTES_PER_PLACE * stored };
}

export const cloudFieldCost = (monitor: Model.PointCloudFieldMonitor, sim: Simulation) =>
  spectralCost(sim, monitor.freqs, scatteredLoad(sim, monitor, monitor.points.shape[0], monitor.fields.length));

export const cloudMediaCost = ({ freqs, points: { shape } }: Model.PointCloudPermittivityMonitor, sim: Simulation) =>
  spectralCost(sim, freqs, { recorded: 0, stored: 3 * shape[0], largest: shape[0] });

export function emissionCost(monitor: Model.DipoleEmissionMonitor, sim: Simulation): MonitorCost {
  const stored = 3 * (1 + monitor.store_position_indexes.length);
  return spectralCost(sim, monitor.freqs, { ...scatteredLoad(sim, monitor, monitor.points.shape[0], 3), stored });
}

export function surfaceCost(
  monitor: Model.SurfaceFieldMonitor | Model.SurfaceFieldTimeMonitor,
  sim: Simulation,
): MonitorCost {
  const load = scatteredLoad(sim, monitor, 2 * vertexEstimate(sim, monitor), 3 * monitor.fields.length, 8);
  return sampledCost(sim, monitor, load);
}

/** The plane is summed one axis at a time, into six complex float64 values per order and frequency. */
export function diffractionCost(monitor: Model.DiffractionMonitor, sim: Simulation): MonitorCost {
  const { probes, ranges } = diffractionPlan(sim, monitor);
  const [points, count] = [sum(probes.map(pointsOf)), monitor.freqs.length];
  const recorded = points * partsOf(sim);
  const orders = ranges[0].count * ranges[1].count;
  const weights = sum(probes.flatMap(({ indices }) => ranges.map((range) => range.count * indices[range.axis].length)));
  const transform = transformCost(sim, monitor.freqs, recorded);
  return {
    workingBytes: transform.bytes + 16 * weights + READOUT_BYTES_PER_POINT * (points / probes.length + orders),
    sharedBytes: transform.bytes,
    resultBytes: 96 * orders * count,
    parallelWork: transform.work,
    serialWork: (WORK.readout * (points + 6 * orders) + WORK.reduce * points * ranges[0].count) * count,
  };
}

export function projectionCost(monitor: Model.ProjectionMonitor, sim: Simulation, images = 1): MonitorCost {
  const pairs = projectionProbes(sim, monitor);
  const probes = pairs.flatMap((pair) => pair.probes);
  const recorded = sum(probes.map(pointsOf)) * partsOf(sim);
  const sampled = sum(probes.map(({ positions }) => productOf(positions)));
  const [count, points] = [monitor.freqs.length, pointCount(monitor)];
  const transform = transformCost(sim, monitor.freqs, recorded);
  return {
    workingBytes: transform.bytes + READOUT_BYTES_PER_POINT * sampled * images + WORKING_BYTES_PER_POINT * points,
    sharedBytes: transform.bytes,
    resultBytes: BYTES_PER_VALUE * points * count,
    parallelWork: transform.work + projectionWork(sim, monitor, pairs) * count * images,
    serialWork: WORK.readout * (Math.max(recorded, sampled) + 12 * points) * count,
  };
}

export function directivityCost(monitor: Model.DirectivityMonitor, sim: Simulation): MonitorCost {
  const [angles, faces] = partsOfDirectivity(monitor);
  return together(projectionCost(angles, sim, 2 ** groundsOf(sim, monitor).length), fluxCost(faces, sim));
}

function planePoints(sim: Simulation, { center, size }: { center: Triple<number>; size: Triple<number> }): number {
  const [face] = fluxProbes(sim, { center, size, normal_dir: "+", exclude_surfaces: null });
  return productOf(face.lengths);
}

/** Overlaps with some `profiles` read two components of E on one plane and two of H on two. */
function overlapCost(sim: Simulation, monitor: AmplitudeMonitor | Model.OverlapMonitor, profiles: number): MonitorCost {
  const points = planePoints(sim, monitor);
  const count = monitor.freqs.length;
  const recorded = 6 * points * partsOf(sim);
  const transform = transformCost(sim, monitor.freqs, recorded);
  return {
    workingBytes: transform.bytes + READOUT_BYTES_PER_POINT * points,
    sharedBytes: transform.bytes,
    resultBytes: 48 * count * profiles * (1 + (monitor.store_fields_direction ? points : 0)),
    parallelWork: transform.work,
    serialWork: WORK.readout * (recorded + 8 * points * profiles) * count,
  };
}

export const beamCost = (monitor: Model.OverlapMonitor, sim: Simulation) => overlapCost(sim, monitor, 1);

export function modeTimeCost(monitor: Model.ModeTimeMonitor, sim: Simulation): MonitorCost {
  const [points, modes] = [planePoints(sim, monitor), monitor.mode_spec.num_modes];
  // The cost of a solve does not depend on its frequency.
  const once = { freqs: [1], store_fields_direction: null, conjugated_dot_product: true };
  const solving = modeSolvingCost(sim, { ...monitor, ...once, type: "ModeMonitor" } as unknown as Model.ModeMonitor);
  return together(solving, timedCost(sim, monitor, { recorded: 6 * points, stored: 4 * modes, largest: points }));
}

export function modeCost(monitor: AmplitudeMonitor, sim: Simulation): MonitorCost {
  const solving = { ...modeSolvingCost(sim, monitor), resultBytes: 0 };
  return together(overlapCost(sim, monitor, modeCount(sim, monitor, monitor.mode_spec)), solving);
}
