/** The density of the free carriers that each component of E makes, at that component's points. */
import { type Axis, AXIS_NAMES, mapAxes } from "../../model/axes.js";
import { complex } from "../../model/complex.js";
import { type LatticeAxis, latticeOf, type Stagger, staggerOf } from "../../model/grid/lattice.js";
import { samplePositions, timeSamples } from "../../model/grid/monitor-grid.js";
import { bracket, type Stencil } from "../../model/grid/stencil.js";
import { timeStep } from "../../model/grid/time.js";
import type { AuxFieldTimeData, AuxFieldTimeMonitor, Simulation } from "../../model/types.js";
import { indicesOf } from "../../plan/monitors/probes.js";
import type { Recording } from "../../plan/monitors/recording.js";
import { gridFields } from "./fields.js";
import { historyObserver } from "./history.js";
import { arrayOf, type Observer } from "./observer.js";

const COMPONENTS = { Nfx: 0, Nfy: 1, Nfz: 2 } as const satisfies Record<string, Axis>;

/** Weights under this share of a cell are rounding errors of the positions. */
const NEGLIGIBLE = 1e-9;

/** Linear between the points. Unlike a field, a density takes no sign from a mirror and no phase from a period. */
function densityStencil(axis: LatticeAxis, stagger: Stagger, at: number): Stencil {
  const [below, share] = bracket(axis, stagger, at);
  const weights = new Map<number, number>();
  for (const [step, weight] of [1 - share, share].entries()) {
    const image = weight > NEGLIGIBLE ? axis.image(stagger, below + step) : undefined;
    if (image) weights.set(image.index, (weights.get(image.index) ?? 0) + weight);
  }
  return new Map([...weights].map(([index, weight]) => [index, complex(weight)]));
}

export function carrierObserver(monitor: AuxFieldTimeMonitor, sim: Simulation, recording: Recording): Observer {
  const clock = timeSamples(sim, monitor);
  const channels = [...new Set(monitor.fields)].map((name) => {
    const component = COMPONENTS[name];
    const field = `E${AXIS_NAMES[component]}` as const;
    const [x, y, z] = samplePositions(sim, monitor, field);
    const stencils = mapAxes((axis) =>
      [x, y, z][axis].map((at) => densityStencil(latticeOf(sim)[axis], staggerOf(field, axis), at)),
    );
    const reel = recording.film({ component: field, indices: indicesOf(stencils), stencils }, clock, {
      carriers: true,
    });
    return { name, coords: { x, y, z }, reel };
  });
  const reels = channels.map(({ reel }) => reel);
  return historyObserver(reels, clock, timeStep(sim), (t, values, readout): AuxFieldTimeData => {
    const arrays = channels.map(
      ({ name, coords }, n) =>
        [name, arrayOf({ type: "ScalarFieldTimeDataArray", coords: { ...coords, t } }, values[n], readout)] as const,
    );
    const absent = { Nfx: null, Nfy: null, Nfz: null };
    return { type: "AuxFieldTimeData", monitor, ...gridFields(sim, monitor), ...absent, ...Object.fromEntries(arrays) };
  });
}
