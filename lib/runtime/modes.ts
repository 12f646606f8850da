import { showWarnings } from "../log/display.js";
import { type Diagnostic, LeapwaveError, misuse, type Path, tooLarge } from "../model/diagnostics.js";
import type * as Model from "../model/types.js";
import { toWire } from "../model/wire.js";
import { modeSolvingCost } from "../plan/mode-cost.js";
import { unsupportedFeatures } from "../plan/support.js";
import { type ModeSummary, modeSummary } from "../results/modes.js";
import { ModeSolverMonitor } from "../simulation/classes.js";
import { simulationOrThrow, validateSimulation } from "../simulation/validate.js";
import { Control } from "./control.js";
import { checkSignal, destinationsOf, refuseUnknown } from "./options.js";
import { budget, execute } from "./pool.js";

/** What marks out a plane and its modes. */
export type ModePlane = Model.ModeSolverMonitor | Model.ModeMonitor | Model.ModeSource;

export interface SolveModesOptions {
  /** Stops the solver, which then rejects with the code "aborted". */
  readonly signal?: AbortSignal;
  /** A `.hdf5` or `.h5` file for a result that holds the one `ModeSolverData`. */
  readonly output?: string;
}

export interface SolvedModes {
  readonly data: Model.ModeSolverData;
  /** One row for each frequency and mode. */
  readonly summary: readonly ModeSummary[];
  readonly warnings: readonly Diagnostic[];
}

const PLANE_TYPES = ["ModeSolverMonitor", "ModeMonitor", "ModeSource"];
/** The parts of a simulation that its modes depend on. */
const CROSS_SECTION: readonly unknown[] = ["medium", "structures", "lumped_elements", "boundary_spec"];

const isPlane = (part: { type: string }): part is ModePlane => PLANE_TYPES.includes(part?.type);

/** The plane, and its path if the simulation holds it. With no name, it is the only plane there is. */
function findPlane(sim: Model.Simulation, which?: string | ModePlane): { plane: ModePlane; path: Path } {
  const planes = (["monitors", "sources"] as const).flatMap((list) =>
    sim[list].flatMap((plane, index) => (isPlane(plane) ? [{ plane, path: [list, index] }] : [])),
  );
  if (typeof which !== "string" && which !== undefined) {
    if (isPlane(which)) return planes.find(({ plane }) => plane === which) ?? { plane: which, path: [] };
    throw misuse(`solveModes needs a name, or one of ${PLANE_TYPES.join(", ")}.`);
  }
  const found =
    which === undefined && planes.length === 1 ? planes[0] : planes.find(({ plane }) => plane.name === which);
  if (found) return found;
  const names = planes.flatMap(({ plane }) => (plane.name ? [JSON.stringify(plane.name)] : []));
  const fault =
    which === undefined
      ? "No single mode plane is named."
      : `There is no mode monitor or mode source named "${which}".`;
  throw misuse(`${fault} ${names.length > 0 ? `Choose from ${names.join(", ")}.` : "Add a ModeSolverMonitor."}`);
}

function asMonitor(plane: ModePlane): Model.ModeSolverMonitor {
  if (plane.type === "ModeSolverMonitor") return plane;
  const { center, size, mode_spec } = plane;
  if (plane.type === "ModeMonitor")
    return ModeSolverMonitor({ center, size, mode_spec, name: plane.name, freqs: plane.freqs });
  return ModeSolverMonitor({
    center,
    size,
    name: plane.name || "modes",
    freqs: [plane.source_time.freq0],
    direction: plane.direction,
    mode_spec: { ...mode_spec, num_modes: Math.max(mode_spec.num_modes, plane.mode_index + 1) },
  });
}

function memoryFor(sim: Model.Simulation, monitor: Model.ModeSolverMonitor, path: Path): number {
  const { workingBytes, resultBytes } = modeSolvingCost(sim, monitor);
  const bytes = workingBytes + resultBytes;
  if (bytes <= budget.total.bytes) return bytes;
  const message = `The modes need ${(bytes / 1e9).toPrecision(3)} GB, which is more memory than there is.`;
  const remedy = "Use a smaller plane, a coarser grid, or fewer modes or frequencies.";
  throw tooLarge(path, message, remedy);
}

/**
 * Solves the modes of one plane on a worker thread, with no stepping. The plane is a `ModeSolverMonitor`, a `ModeMonitor`
 * or a `ModeSource`, or the name of one in the simulation.
 *
 * @example
 * const { data, summary } = await solveModes(simulation, "port");
 */
export async function solveModes(
  given: Model.Simulation,
  which?: string | ModePlane,
  options: SolveModesOptions = {},
): Promise<SolvedModes> {
  refuseUnknown("solveModes", options, ["signal", "output"]);
  const { signal } = options;
  checkSignal(signal);
  const whole = simulationOrThrow(validateSimulation(given));
  const { plane, path } = findPlane(whole, which);
  const simulation = simulationOrThrow(validateSimulation({ ...whole, monitors: [asMonitor(plane)] }));
  const refusals = [...unsupportedFeatures(simulation)].filter((refusal) => CROSS_SECTION.includes(refusal.path[0]));
  if (refusals.length > 0) throw LeapwaveError.of("unsupported", refusals);
  const bytes = memoryFor(simulation, simulation.monitors[0] as Model.ModeSolverMonitor, path);
  const { output } = await destinationsOf(options);

  const control = new Control();
  const stop = () => control.stop();
  signal?.addEventListener("abort", stop);
  try {
    signal?.throwIfAborted();
    const job = { plan: toWire({ modesOf: simulation }), output, threads: 1 };
    const outcome = await budget.use({ cores: 1, bytes }, () => execute(job, control, () => {}), signal);
    const data = outcome.data[0] as Model.ModeSolverData;
    const warnings = outcome.warnings.map((warning) => ({ ...warning, path: [...path, ...warning.path.slice(2)] }));
    showWarnings(warnings);
    let summary: ModeSummary[] | undefined;
    return {
      data,
      warnings,
      get summary() {
        return (summary ??= modeSummary(data));
      },
    };
  } catch (error) {
    throw signal?.aborted ? new LeapwaveError("aborted", "The mode solver was interrupted.") : error;
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}
