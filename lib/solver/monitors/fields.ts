import type { Block } from "../../model/blocks.js";
import type { DataArray } from "../../model/data-array.js";
import { monitorGrid, type MonitorRegion, timeSamples } from "../../model/grid/monitor-grid.js";
import { timeStep } from "../../model/grid/time.js";
import type { FieldData, FieldMonitor, FieldTimeData, FieldTimeMonitor, Simulation } from "../../model/types.js";
import { type FieldProbe, fieldProbes } from "../../plan/monitors/probes.js";
import { pullEach, type Recording } from "../../plan/monitors/recording.js";
import { historyObserver } from "./history.js";
import { arrayOf, type Observer } from "./observer.js";

const sizeOf = ({ positions: [x, y, z] }: FieldProbe) => x.length * y.length * z.length;
const coordsOf = ({ positions: [x, y, z] }: FieldProbe) => ({ x, y, z });

/** Data cover the whole monitor, mirrored parts too, so they carry no symmetry of their own. */
export function gridFields(sim: Simulation, monitor: MonitorRegion) {
  const [x, y, z] = monitorGrid(sim, monitor).map(({ boundaries }) => boundaries);
  return {
    attrs: {},
    symmetry: [0, 0, 0],
    symmetry_center: sim.center,
    grid_expanded: { type: "Grid", attrs: {}, boundaries: { type: "Coords", attrs: {}, x, y, z } },
  } as const;
}

/** The same with no field yet, and with nothing lost to interpolation. */
export const emptyFields = (sim: Simulation, monitor: MonitorRegion) => ({
  ...gridFields(sim, monitor),
  ...{ Ex: null, Ey: null, Ez: null, Hx: null, Hy: null, Hz: null },
  grid_primal_correction: 1,
  grid_dual_correction: 1,
});

const named = (probes: readonly FieldProbe[], arrays: DataArray[]) =>
  Object.fromEntries(probes.map(({ component }, n) => [component, arrays[n]]));

export function fieldObserver(monitor: FieldMonitor, sim: Simulation, recording: Recording): Observer {
  const probes = fieldProbes(sim, monitor);
  const readers = probes.map(recording.fields(monitor));
  return {
    read(engine, readout): FieldData {
      const arrays = probes.map((probe, n) => {
        const coords = { ...coordsOf(probe), f: monitor.freqs };
        const values = readout?.defers ? (block: Block) => readers[n](engine, block) : readers[n](engine);
        return arrayOf({ type: "ScalarFieldDataArray", coords, complex: true }, values, readout);
      });
      return { type: "FieldData", monitor, ...emptyFields(sim, monitor), ...named(probes, arrays) };
    },
    pullback: {
      layouts: Object.fromEntries(probes.map((probe) => [probe.component, { outer: sizeOf(probe), parts: 2 }])),
      apply(cotangent, seeds) {
        probes.forEach(({ component }, n) => pullEach(readers[n], seeds, cotangent[component], monitor.freqs.length));
      },
    },
  };
}

export function fieldTimeObserver(monitor: FieldTimeMonitor, sim: Simulation, recording: Recording): Observer {
  const probes = fieldProbes(sim, monitor);
  const clock = timeSamples(sim, monitor);
  const reels = probes.map((probe) => recording.film(probe, clock));
  return historyObserver(reels, clock, timeStep(sim), (t, values, readout): FieldTimeData => {
    const arrays = probes.map((probe, n) =>
      arrayOf({ type: "ScalarFieldTimeDataArray", coords: { ...coordsOf(probe), t } }, values[n], readout),
    );
    return { type: "FieldTimeData", monitor, ...emptyFields(sim, monitor), ...named(probes, arrays) };
  });
}
