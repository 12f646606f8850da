import { LeapwaveError, type Path, tooLarge } from "../../model/diagnostics.js";
import { latticeOf } from "../../model/grid/lattice.js";
import type { ModeSolverMonitor, Simulation } from "../../model/types.js";
import { monitorCost } from "../monitors/table.js";
import { machineMemory } from "../memory.js";
import type { JobCost } from "../plan.js";
import { unsupportedFeatures } from "../support/features.js";
import { refusedModes } from "../support/modes.js";

/** The parts of a simulation that its modes depend on. */
const CROSS_SECTION: readonly unknown[] = ["medium", "structures", "lumped_elements", "boundary_spec", "grid_spec"];
/** Node with the HDF5 library. */
const RUNTIME_BYTES = 138e6;

/**
 * The cost of reading a simulation's monitors with no steps. The last is the ModeSolverMonitor. `relocate` gives the
 * paths that the user knows.
 *
 * @throws LeapwaveError "unsupported" or "too_large", before anything is allocated.
 */
export function planModes(simulation: Simulation, relocate: (path: Path) => Path, limit = machineMemory()): JobCost {
  const ofPlane = [...refusedModes({ ...simulation, sources: [] })];
  const refusals = [...unsupportedFeatures(simulation)].filter(({ path }) => CROSS_SECTION.includes(path[0]));
  const all = [...refusals, ...ofPlane.filter(({ path }) => path[0] === "monitors")];
  const located = all.map((refusal) => ({ ...refusal, path: relocate(refusal.path) }));
  if (located.length > 0) throw LeapwaveError.of("unsupported", located);

  let [memoryBytes, resultBytes, serial] = [RUNTIME_BYTES, 0, 0];
  for (const [index, monitor] of simulation.monitors.entries()) {
    const cost = monitorCost(simulation, monitor);
    memoryBytes += Math.round(cost.workingBytes + cost.resultBytes);
    resultBytes += cost.resultBytes;
    serial += cost.serialWork + cost.parallelWork;
    if (memoryBytes <= limit) continue;
    const message = `The modes need ${(memoryBytes / 1e9).toPrecision(3)} GB, which is more memory than there is.`;
    const remedy = "Use a smaller plane, a coarser grid, or fewer modes or frequencies.";
    throw tooLarge(relocate(["monitors", index]), message, remedy);
  }
  const { size } = simulation.monitors.at(-1) as ModeSolverMonitor;
  const cells = latticeOf(simulation).reduce((product, axis, n) => product * (size[n] > 0 ? axis.cells : 1), 1);
  const work = { parallel: 0, serial, threads: 1 };
  return { simulation, cells, steps: 0, memoryBytes, commandMemoryBytes: memoryBytes, resultBytes, work };
}
