import { sceneSpec } from "../geometry/scene.js";
import type { SceneMedium, SceneSpec } from "../geometry/scene-spec.js";
import { latticeOf } from "../grid/lattice.js";
import { timeStep } from "../grid/time.js";
import { mapAxes, type Triple } from "../model/axes.js";
import { abs } from "../model/complex.js";
import { EPSILON_0 } from "../model/constants.js";
import { permittivityDiagonal } from "../model/medium.js";
import type { AnyMedium, Simulation } from "../model/types.js";
import type { Response } from "../native/engine.js";

/** The frequency, Hz, at which subpixel averages are exact: the middle of the sources' carriers. */
function referenceFrequency({ sources }: Simulation): number {
  const carriers = sources.map(({ source_time }) => source_time.freq0).sort((a, b) => a - b);
  return (carriers[0] + carriers[carriers.length - 1]) / 2;
}

function responseOf(medium: AnyMedium, dt: number): Response {
  if (medium.type === "PECMedium") return { inertia: Infinity, loss: 0, permittivity: 1, poles: [] };
  if (medium.type !== "Medium") throw new Error(`${medium.type} has no response`);
  // The conduction current is taken at the mean of E before and after the step.
  const half = (medium.conductivity * dt) / (2 * EPSILON_0);
  return { inertia: medium.permittivity + half, loss: 2 * half, permittivity: medium.permittivity, poles: [] };
}

function sceneMedium(medium: AnyMedium, frequency: number): SceneMedium {
  const diagonal = permittivityDiagonal(medium, frequency);
  const kind = medium.type === "PECMedium" ? "pec" : diagonal.some(({ real }) => real < 1) ? "metal" : "dielectric";
  // By the magnitude, a good conductor screens the field across its surface as a high permittivity does.
  return { kind, permittivity: mapAxes((axis) => abs(diagonal[axis])) };
}

/** The structures for the rasteriser, and how each of their distinct media answers the field. */
export function mediaSpec(sim: Simulation): { scene: SceneSpec; media: Triple<Response>[] } {
  const [dt, frequency] = [timeStep(sim), referenceFrequency(sim)];
  const media: Triple<Response>[] = [];
  const painted: SceneMedium[] = [];
  const numbers = new Map<string, number>();
  const numberOf = (medium: AnyMedium): number => {
    const response = mapAxes(() => responseOf(medium, dt));
    const key = JSON.stringify(response);
    if (!numbers.has(key)) {
      numbers.set(key, media.push(response) - 1);
      painted.push(sceneMedium(medium, frequency));
    }
    return numbers.get(key)!;
  };
  const lattice = latticeOf(sim);
  const scene = sceneSpec({
    background: numberOf(sim.medium),
    structures: sim.structures.map(({ geometry, medium }) => ({ geometry, medium: numberOf(medium) })),
    media: painted,
    subpixel: sim.subpixel,
    periods: mapAxes((axis) => (lattice[axis].periodic && !lattice[axis].invariant ? lattice[axis].extent : null)),
  });
  return { scene, media };
}
