/** What monitors cost. Times are in units of the engine's work: the update of one plain vector of cells. */
import { samplePositions, timeSamples } from "../grid/monitor-grid.js";
import { numTimeSteps, timeStep } from "../grid/time.js";
import { frequencyRange } from "../model/source-time.js";
import type {
  DiffractionMonitor,
  ModeMonitor,
  Monitor,
  PermittivityMonitor,
  ProjectionMonitor,
  Simulation,
} from "../model/types.js";
import { pointCount } from "../projection/points.js";
import { BYTES_PER_VALUE, WORKING_BYTES_PER_POINT } from "../projection/projector.js";
import { hasComplexFields } from "./complex-fields.js";
import { diffractionPlan } from "./diffraction.js";
import { modeSolvingCost } from "./mode-cost.js";
import { fieldProbes, fluxProbes, pointsOf } from "./probes.js";
import { projectionProbes, projectionWork } from "./projection.js";

export interface MonitorCost {
  /** Held while stepping and reading out, besides the result. */
  readonly workingBytes: number;
  readonly resultBytes: number;
  /** Shared between threads. */
  readonly parallelWork: number;
  readonly serialWork: number;
}

const WORK = { sample: 0.2, sum: 0.012, readout: 5, reduce: 0.9 };
/** The samples of a pass wait for their transform, up to this many bytes or those of the sums. */
const SAMPLE_BUDGET = 32e6;
const STEPS_PER_PASS = 128;
/** Copies of one frequency of one component, on their way from the engine to the result. */
const READOUT_BYTES_PER_POINT = 100;

const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);
const most = (values: readonly number[]) => values.reduce((a, b) => Math.max(a, b), 0);

/** The samples per step that a transform takes, for sources of the usual shape. */
function samplingRate(sim: Simulation, freqs: readonly number[]): number {
  const present = most(sim.sources.map(({ source_time }) => frequencyRange(source_time, 6)[1]));
  return Math.min(1, 1.2 * (present + most(freqs)) * timeStep(sim));
}

/** The running transform of `recorded` real values. Its sums are complex float64, and its samples float32. */
function transformCost(sim: Simulation, freqs: readonly number[], recorded: number): { bytes: number; work: number } {
  const [count, rate] = [freqs.length, samplingRate(sim, freqs)];
  const sums = 16 * recorded * count;
  const waiting = Math.min(4 * recorded * rate * STEPS_PER_PASS, Math.max(SAMPLE_BUDGET, sums)) + 8 * recorded;
  return { bytes: sums + waiting, work: recorded * rate * numTimeSteps(sim) * (WORK.sample + WORK.sum * count) };
}

/** It is painted when it is read, one component at a time, and takes nothing from the steps. */
function permittivityCost(sim: Simulation, monitor: PermittivityMonitor): MonitorCost {
  const sizes = (["Ex", "Ey", "Ez"] as const).map((field) =>
    samplePositions(sim, monitor, field).reduce((points, { length }) => points * length, 1),
  );
  const values = sum(sizes) * monitor.freqs.length;
  const workingBytes = READOUT_BYTES_PER_POINT * most(sizes);
  return { workingBytes, resultBytes: 8 * values, parallelWork: 0, serialWork: WORK.readout * values };
}

/** The plane is summed one axis at a time, into six complex float64 values per order and frequency. */
function diffractionCost(sim: Simulation, monitor: DiffractionMonitor): MonitorCost {
  const { probes, ranges } = diffractionPlan(sim, monitor);
  const [points, count] = [sum(probes.map(pointsOf)), monitor.freqs.length];
  const recorded = points * (hasComplexFields(sim) ? 2 : 1);
  const orders = ranges[0].count * ranges[1].count;
  const weights = sum(probes.flatMap(({ indices }) => ranges.map((range) => range.count * indices[range.axis].length)));
  const transform = transformCost(sim, monitor.freqs, recorded);
  return {
    workingBytes: transform.bytes + 16 * weights + READOUT_BYTES_PER_POINT * (points / probes.length + orders),
    resultBytes: 96 * orders * count,
    parallelWork: transform.work,
    serialWork: (WORK.readout * (points + 6 * orders) + WORK.reduce * points * ranges[0].count) * count,
  };
}

function projectionCost(sim: Simulation, monitor: ProjectionMonitor): MonitorCost {
  const pairs = projectionProbes(sim, monitor);
  const probes = pairs.flatMap((pair) => pair.probes);
  const recorded = sum(probes.map(pointsOf)) * (hasComplexFields(sim) ? 2 : 1);
  const sampled = sum(probes.map(({ positions: [x, y, z] }) => x.length * y.length * z.length));
  const [count, points] = [monitor.freqs.length, pointCount(monitor)];
  const transform = transformCost(sim, monitor.freqs, recorded);
  return {
    workingBytes: transform.bytes + READOUT_BYTES_PER_POINT * sampled + WORKING_BYTES_PER_POINT * points,
    resultBytes: BYTES_PER_VALUE * points * count,
    parallelWork: transform.work + projectionWork(sim, monitor, pairs) * count,
    serialWork: WORK.readout * (Math.max(recorded, sampled) + 12 * points) * count,
  };
}

/** It records two components of E on one plane and two of H on two. */
function modeAmplitudeCost(sim: Simulation, monitor: ModeMonitor): MonitorCost {
  const [face] = fluxProbes(sim, { ...monitor, normal_dir: "+", exclude_surfaces: null });
  const points = face.lengths.reduce((product, { length }) => product * length, 1);
  const count = monitor.freqs.length;
  const [recorded, modes] = [6 * points * (hasComplexFields(sim) ? 2 : 1), count * monitor.mode_spec.num_modes];
  const transform = transformCost(sim, monitor.freqs, recorded);
  const solving = modeSolvingCost(sim, monitor);
  return {
    workingBytes: transform.bytes + solving.workingBytes + READOUT_BYTES_PER_POINT * points,
    resultBytes: 48 * modes * (1 + (monitor.store_fields_direction ? points : 0)),
    parallelWork: transform.work,
    serialWork: solving.serialWork + WORK.readout * (recorded * count + 8 * points * modes),
  };
}

export function monitorCost(sim: Simulation, monitor: Monitor): MonitorCost {
  if (monitor.type === "ModeMonitor") return modeAmplitudeCost(sim, monitor);
  if ("proj_distance" in monitor) return projectionCost(sim, monitor);
  if (monitor.type === "DiffractionMonitor") return diffractionCost(sim, monitor);
  if (monitor.type === "ModeSolverMonitor") return modeSolvingCost(sim, monitor);
  if (monitor.type === "PermittivityMonitor") return permittivityCost(sim, monitor);
  const fields = "fields" in monitor ? fieldProbes(sim, monitor) : [];
  const faces = monitor.type === "FluxMonitor" || monitor.type === "FluxTimeMonitor" ? fluxProbes(sim, monitor) : [];
  const sizes = [...fields, ...faces.flatMap((face) => [face.electric, face.magnetic])].map(pointsOf);
  const recorded = sum(sizes) * (hasComplexFields(sim) ? 2 : 1);
  const stored = faces.length > 0 ? 1 : sum(fields.map(({ positions: [x, y, z] }) => x.length * y.length * z.length));
  if ("freqs" in monitor) {
    const count = monitor.freqs.length;
    const transform = transformCost(sim, monitor.freqs, recorded);
    return {
      workingBytes: transform.bytes + READOUT_BYTES_PER_POINT * most(sizes),
      // Results are complex float32.
      resultBytes: 8 * stored * count,
      parallelWork: transform.work,
      serialWork: WORK.readout * Math.max(recorded, stored) * count,
    };
  }
  const { count, stride } = timeSamples(sim, monitor);
  const resultBytes = (4 * stored + 8) * count;
  return {
    workingBytes: resultBytes + 16 * recorded * Math.min(count, Math.ceil(STEPS_PER_PASS / stride)),
    resultBytes,
    parallelWork: WORK.sample * recorded * count,
    serialWork: WORK.reduce * (recorded + 2 * stored) * count,
  };
}
