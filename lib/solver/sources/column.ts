import { latticeOf } from "../../grid/lattice.js";
import { timeStep } from "../../grid/time.js";
import { type Axis, mapAxes, type Triple } from "../../model/axes.js";
import { add, cis, type Complex, complex, conj, div, scale, sub } from "../../model/complex.js";
import type { Simulation } from "../../model/types.js";
import { type ResponseTable, TABLE_HEAD } from "../../native/engine.js";
import { paint } from "../../native/scene.js";
import { samplesOf } from "../../plan/axes.js";
import { mediaSpec } from "../../plan/media.js";

/** Stands for a perfect conductor: a wave falls by many orders in one cell of it. */
const CONDUCTOR = complex(-1e14);

/** With d = exp(−iω dt) − 1, the engine's equations give ε = inertia + (loss + Σ Re-part of feedback / (d − rate)) / d. */
function steppedPermittivity({ poles, values }: ResponseTable, sample: number, d: Complex): Complex {
  const row = sample * (TABLE_HEAD + 4 * poles);
  if (values[row] === Infinity) return CONDUCTOR;
  let drag = complex(values[row + 1]);
  for (let pole = 0, place = row + TABLE_HEAD; pole < poles; pole++, place += 4) {
    const [rate, feedback] = [place, place + 2].map((n) => complex(values[n], values[n + 1]));
    drag = add(drag, scale(add(div(feedback, sub(d, rate)), div(conj(feedback), sub(d, conj(rate)))), 0.5));
  }
  return add(complex(values[row]), div(drag, d));
}

/** The ε that the engine steps for one component of E, on the line along `normal` through a position. */
export function permittivityColumn(
  sim: Simulation,
  component: Axis,
  normal: Axis,
  through: Triple<number>,
): (point: number, frequency: number) => Complex {
  const lattice = latticeOf(sim);
  const stagger = component === normal ? "centres" : "nodes";
  const samples = mapAxes((a) => {
    const { edges, symmetric, cells } = lattice[a];
    if (a === normal) return samplesOf(lattice[a], stagger);
    const folded = symmetric ? edges[0] + Math.abs(through[a] - edges[0]) : through[a];
    // Just inside the grid, where a structure that ends at a wall still counts.
    const margin = 1e-6 * (edges[1] - edges[0]);
    const at = Float64Array.of(Math.min(edges[cells] - margin, Math.max(edges[0] + margin, folded)));
    return { at, low: at, high: at };
  });
  const { scene, media } = mediaSpec(sim);
  const painting = paint(scene, component, samples);
  return (point, frequency) => {
    const axis = lattice[normal];
    const id = painting.ids[axis.image(stagger, point)?.index ?? Math.max(0, Math.min(point, axis.points - 1))];
    const d = sub(cis(-2 * Math.PI * frequency * timeStep(sim)), complex(1));
    const of = (medium: number, sample: number) => steppedPermittivity(media[medium].tables[component], sample, d);
    if (id < media.length) return of(id, 0);
    let sum = complex(0);
    for (let n = painting.starts[id - media.length]; n < painting.starts[id - media.length + 1]; n++) {
      sum = add(sum, scale(of(painting.media[n], painting.samples[n]), painting.weights[n]));
    }
    return sum;
  };
}
