/** What the engine cannot run, by name. */
import { latticeOf } from "../grid/lattice.js";
import { AXES, AXIS_NAMES } from "../model/axes.js";
import type { Diagnostic, Path } from "../model/diagnostics.js";
import { withElements } from "../model/medium.js";
import type { AnyMedium, Simulation } from "../model/types.js";
import { waveFrame } from "../model/wave-frame.js";
import { projectionObstacle } from "../projection/sheets.js";
import { diffractionObstacle } from "./diffraction.js";
import { unsupportedMedia } from "./scene-support.js";

const SOURCES = [
  // Each source type that the solver runs.
  "PointDipole",
  "UniformCurrentSource",
  "PlaneWave",
  "TFSF",
  "GaussianBeam",
  "AstigmaticGaussianBeam",
  "CustomFieldSource",
  "CustomCurrentSource",
  "ModeSource",
];
const MONITORS = [
  // Each monitor type that the solver reads.
  "FieldMonitor",
  "FieldTimeMonitor",
  "FluxMonitor",
  "FluxTimeMonitor",
  "PermittivityMonitor",
  "FieldProjectionAngleMonitor",
  "FieldProjectionCartesianMonitor",
  "FieldProjectionKSpaceMonitor",
  "DiffractionMonitor",
  "ModeSolverMonitor",
  "ModeMonitor",
];

function refusal(path: Path, feature: string, remedy: string): Diagnostic {
  return { severity: "error", code: "unsupported", path, message: `leapwave cannot run ${feature} yet.`, remedy };
}

function* unlessListed(path: Path, { type }: { type: string }, supported: readonly string[]): Iterable<Diagnostic> {
  if (!supported.includes(type)) yield refusal(path, type, `Use one of ${supported.join(", ")}.`);
}

/** In the engine a nonlinearity belongs to a whole medium, and a full tensor, a sheet or a conductor has no effects. */
function* unsupportedEffects(path: Path, medium: AnyMedium): Iterable<Diagnostic> {
  const inert = medium.type === "FullyAnisotropicMedium" || medium.type === "Medium2D" || medium.type === "PECMedium";
  for (const field of ["nonlinear_spec", "modulation_spec"] as const) {
    const holders = withElements(medium).filter((part) => part[field]);
    if (!holders.some((part) => inert || (part !== medium && field === "nonlinear_spec"))) continue;
    yield refusal(path, `a ${field} inside a ${medium.type}`, `Remove ${field}, or use an isotropic medium.`);
  }
}

export function* unsupportedFeatures(sim: Simulation): Iterable<Diagnostic> {
  yield* unsupportedEffects(["medium"], sim.medium);
  for (const [index, { medium }] of sim.structures.entries())
    yield* unsupportedEffects(["structures", index, "medium"], medium);
  for (const { path, feature, remedy } of unsupportedMedia(sim)) yield refusal(path, feature, remedy);
  for (const [index, source] of sim.sources.entries()) {
    yield* unlessListed(["sources", index], source, SOURCES);
    const normal = "pol_angle" in source ? waveFrame(source).normal : source.size.indexOf(0);
    if (("direction" in source || source.type === "CustomFieldSource") && latticeOf(sim)[normal].invariant) {
      yield refusal(
        ["sources", index],
        `a ${source.type} along an axis of one cell`,
        "Give the domain a size along it.",
      );
    }
  }
  for (const [index, monitor] of sim.monitors.entries()) yield* unlessListed(["monitors", index], monitor, MONITORS);
  for (const [index, { type, size }] of sim.monitors.entries()) {
    if (type !== "ModeMonitor" || !latticeOf(sim)[size.indexOf(0)].invariant) continue;
    yield refusal(["monitors", index], "a ModeMonitor across an axis of one cell", "Give the domain a size along it.");
  }
  for (const axis of AXES) {
    if (sim.size[axis] > 0 || latticeOf(sim)[axis].blochPhase === 0) continue;
    yield refusal(
      ["boundary_spec", AXIS_NAMES[axis]],
      "a Bloch phase across an axis of zero size",
      "Make it one cell thick.",
    );
  }
  for (const [index, monitor] of sim.monitors.entries()) {
    const obstacle = monitor.type === "DiffractionMonitor" ? diffractionObstacle(sim, monitor) : undefined;
    if (obstacle) yield refusal(["monitors", index], ...obstacle);
  }
  for (const [index, monitor] of sim.monitors.entries()) {
    const obstacle = "proj_distance" in monitor ? projectionObstacle(sim, monitor.size.indexOf(0)) : undefined;
    if (obstacle) yield refusal(["monitors", index], ...obstacle);
  }
  if (sim.post_norm !== 1) yield refusal(["post_norm"], "post_norm", "Set it to 1, and scale the results instead.");
}
