import { boundsOf, boundsTouch, type Bounds } from "../../geometry/bounds.js";
import { AXES, type Axis } from "../../model/axes.js";
import { sqrt, type Complex } from "../../model/complex.js";
import { C_0 } from "../../model/constants.js";
import { invalidInput, type Path } from "../../model/diagnostics.js";
import { isPec, permittivityDiagonal } from "../../model/medium.js";
import type { AnyMedium, AutoGrid, Simulation } from "../../model/types.js";
import { cached } from "../cache.js";
import { sharedMediaOf } from "../media.js";

/** A box that asks for cells no larger than `step`, µm, along the axis being meshed. */
export interface Demand {
  readonly bounds: Bounds;
  readonly step: number;
  /** Holds even where another box asks for a finer step. */
  readonly enforced: boolean;
}

/** Sources whose centre frequencies differ by less than this fraction share a wavelength. */
const SAME_FREQUENCY = 1e-5;

/** The vacuum wavelength, µm, that an automatic grid resolves. */
export function meshWavelength({ grid_spec, sources }: Simulation): number {
  if (grid_spec.wavelength !== null) {
    if (grid_spec.wavelength > 0 && Number.isFinite(grid_spec.wavelength)) return grid_spec.wavelength;
    throw noWavelength(`it is ${grid_spec.wavelength}`);
  }
  if (sources.length === 0) throw noWavelength("there is no source to take it from");
  const { freq0 } = sources[0].source_time;
  if (sources.some(({ source_time }) => Math.abs(source_time.freq0 - freq0) > SAME_FREQUENCY * freq0)) {
    throw noWavelength("the sources have different centre frequencies");
  }
  return C_0 / freq0;
}

function noWavelength(reason: string): Error {
  const message = `An automatic grid needs a wavelength, and ${reason}.`;
  const remedy = "Set grid_spec.wavelength to the shortest vacuum wavelength of interest, in µm.";
  return invalidInput("auto_grid_wavelength", ["grid_spec", "wavelength"], message, remedy);
}

/** What the background and all that touches `domain` ask for. The background is first; later entries cover earlier. */
export function demandsAlong(sim: Simulation, spec: AutoGrid, domain: Bounds, axis: Axis): Demand[] {
  const wavelength = meshWavelength(sim);
  const indexOf = cached((medium: AnyMedium) => meshIndex(medium, C_0 / wavelength, axis));
  const stepIn = (medium: AnyMedium, path: Path): number => {
    const step = Math.max(spec.dl_min, wavelength / indexOf(medium) / spec.min_steps_per_wvl);
    if (step > 0) return step;
    const message = `The medium's index at ${wavelength} µm is ${indexOf(medium)}, which gives no grid step.`;
    throw invalidInput("grid_index", [...path, "medium"], message, "Move grid_spec.wavelength off the resonance.");
  };

  const demands: Demand[] = [{ bounds: domain, step: stepIn(sim.medium, []), enforced: false }];
  const lists = [
    { path: ["structures"], structures: sim.structures, media: sharedMediaOf(sim) },
    { path: ["grid_spec", "override_structures"], structures: sim.grid_spec.override_structures },
  ];
  for (const { path, structures, media } of lists) {
    for (const [index, structure] of structures.entries()) {
      const bounds = boundsOf(structure.geometry);
      if (!boundsTouch(bounds, domain)) continue;
      if (structure.type === "Structure") {
        demands.push({ bounds, step: stepIn(media?.[index] ?? structure.medium, [...path, index]), enforced: false });
        continue;
      }
      const dl = structure.dl[axis];
      if (dl !== null) demands.push({ bounds, step: Math.max(spec.dl_min, dl), enforced: structure.enforce });
    }
  }
  return [...demands.filter(({ enforced }) => !enforced), ...demands.filter(({ enforced }) => enforced)];
}

/**
 * How many times faster than in vacuum the field varies: the largest n or k of any component, so that a metal's skin
 * depth is resolved. No field enters a perfect conductor or a sheet, so they count as vacuum.
 */
function meshIndex(medium: AnyMedium, frequency: number, axis: Axis): number {
  if (medium.type === "PECMedium" || medium.type === "Medium2D") return 1;
  const conducts = "xx" in medium ? [medium.xx, medium.yy, medium.zz].map(isPec) : [];
  if (conducts[axis]) return 1;
  const diagonal = permittivityDiagonal(medium, frequency);
  return Math.max(...AXES.map((component) => (conducts[component] ? 1 : largerIndexPart(diagonal[component]))));
}

function largerIndexPart(permittivity: Complex): number {
  // The real root is correctly rounded, so a length of exactly N steps gets N cells.
  if (permittivity.imag === 0) return Math.sqrt(Math.abs(permittivity.real));
  const { real, imag } = sqrt(permittivity);
  return Math.max(Math.abs(real), Math.abs(imag));
}
