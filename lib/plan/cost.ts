import { type Lattice, latticeOf } from "../grid/lattice.js";
import { timeSamples } from "../grid/monitor-grid.js";
import { AXES } from "../model/axes.js";
import type { Monitor, Simulation } from "../model/types.js";
import { fieldProbes, fluxProbes, pointsOf } from "./probes.js";

/** Six float32 fields, and a share of the padding and of the coefficients' numbers. */
const BYTES_PER_CELL = 26;
/** Four float32 memories for each axis whose PML holds the cell. */
const BYTES_PER_PML_CELL = 16;
/** Node itself, with a worker and the HDF5 library. */
const RUNTIME_BYTES = 110e6;

export interface Cost {
  /** Held while stepping. */
  readonly workingBytes: number;
  readonly resultBytes: number;
}

const sum = (values: readonly number[]) => values.reduce((a, b) => a + b, 0);

/** The number of cells that are stepped: absorbing layers count, and mirrored halves do not. */
export const cellsOf = (lattice: Lattice): number => lattice[0].cells * lattice[1].cells * lattice[2].cells;

export function fieldBytes(sim: Simulation): number {
  const lattice = latticeOf(sim);
  const pmlShares = AXES.flatMap((axis) =>
    Object.values(lattice[axis].walls).map((wall) =>
      wall.type === "PML" || wall.type === "StablePML" ? wall.num_layers / lattice[axis].cells : 0,
    ),
  );
  return RUNTIME_BYTES + cellsOf(lattice) * (BYTES_PER_CELL + BYTES_PER_PML_CELL * sum(pmlShares));
}

export function monitorCost(sim: Simulation, monitor: Monitor): Cost {
  const probes = "fields" in monitor ? fieldProbes(sim, monitor) : [];
  const faces = monitor.type === "FluxMonitor" || monitor.type === "FluxTimeMonitor" ? fluxProbes(sim, monitor) : [];
  const recorded = sum([...probes, ...faces.flatMap((face) => [face.electric, face.magnetic])].map(pointsOf));
  const stored = faces.length > 0 ? 1 : sum(probes.map(({ positions: [x, y, z] }) => x.length * y.length * z.length));
  if ("freqs" in monitor) {
    // Complex float64 sums beside the samples that wait for them, and complex float32 results.
    return {
      workingBytes: recorded * (16 * monitor.freqs.length + 16),
      resultBytes: 8 * stored * monitor.freqs.length,
    };
  }
  const resultBytes = (4 * stored + 8) * timeSamples(sim, monitor).count;
  return { workingBytes: resultBytes, resultBytes };
}
