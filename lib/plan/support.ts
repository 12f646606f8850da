/** What the engine cannot run, by name, and what it runs otherwise than asked. */
import { latticeOf } from "../grid/lattice.js";
import { AXES, AXIS_NAMES } from "../model/axes.js";
import type { Diagnostic, Path } from "../model/diagnostics.js";
import { isPec } from "../model/medium.js";
import type { AnyMedium, Simulation } from "../model/types.js";

const MEDIA = ["Medium", "PECMedium"];
const SOURCES = ["PointDipole", "UniformCurrentSource", "PlaneWave"];
const MONITORS = ["FieldMonitor", "FieldTimeMonitor", "FluxMonitor", "FluxTimeMonitor"];

function refusal(path: Path, feature: string, remedy: string): Diagnostic {
  return { severity: "error", code: "unsupported", path, message: `leapwave cannot run ${feature} yet.`, remedy };
}

function* unlessListed(path: Path, { type }: { type: string }, supported: readonly string[]): Iterable<Diagnostic> {
  if (!supported.includes(type)) yield refusal(path, type, `Use one of ${supported.join(", ")}.`);
}

function* unsupportedMedium(path: Path, medium: AnyMedium): Iterable<Diagnostic> {
  yield* unlessListed(path, medium, MEDIA);
  for (const field of ["nonlinear_spec", "modulation_spec"] as const) {
    const effect = medium[field];
    if (effect) yield refusal([...path, field], effect.type, `Remove ${field}.`);
  }
}

export function* unsupportedFeatures(sim: Simulation): Iterable<Diagnostic> {
  yield* unsupportedMedium(["medium"], sim.medium);
  for (const [index, { medium }] of sim.structures.entries()) {
    yield* unsupportedMedium(["structures", index, "medium"], medium);
  }
  for (const [index, { type }] of sim.lumped_elements.entries()) {
    yield refusal(["lumped_elements", index], type, "Model it as a conductive box.");
  }
  for (const [index, source] of sim.sources.entries()) {
    yield* unlessListed(["sources", index], source, SOURCES);
    if (source.type !== "PlaneWave") continue;
    if (source.angle_theta !== 0) {
      yield refusal(["sources", index, "angle_theta"], "a PlaneWave at oblique incidence", "Set angle_theta to 0.");
    }
    if (latticeOf(sim)[source.size.indexOf(0)].invariant) {
      yield refusal(["sources", index], "a PlaneWave along an axis of one cell", "Give the domain a size along it.");
    }
  }
  for (const [index, monitor] of sim.monitors.entries()) yield* unlessListed(["monitors", index], monitor, MONITORS);
  for (const axis of AXES) {
    if (sim.boundary_spec[AXIS_NAMES[axis]].plus.type !== "BlochBoundary") continue;
    yield refusal(["boundary_spec", AXIS_NAMES[axis]], "BlochBoundary", "Use Periodic walls at normal incidence.");
  }
  if (sim.post_norm !== 1) yield refusal(["post_norm"], "post_norm", "Set it to 1, and scale the results instead.");
}

export function* runWarnings(sim: Simulation): Iterable<Diagnostic> {
  const conformal = typeof sim.subpixel === "boolean" ? sim.subpixel : sim.subpixel.pec.type === "PECConformal";
  const conductor = sim.structures.findIndex(({ medium }) => isPec(medium));
  if (conformal && conductor >= 0) {
    yield {
      severity: "warning",
      code: "pec_staircased",
      path: ["structures", conductor, "medium"],
      message: "Conformal PEC is not available, so perfect conductors are staircased.",
      remedy: "Refine the grid at curved surfaces. Setting subpixel.pec to Staircasing restores the full time step.",
    };
  }
}
