// The equations of native/engine/spec.h in plain double-precision loops: one whole-grid sweep per component and step.
import { paint } from "../../dist/native/scene.js";

const staggerOf = (spec, component, axis) =>
  spec.axes[axis][(axis === component % 3) === component < 3 ? "centres" : "nodes"];

/** The blended response at every point of one E component. */
function responses(spec, component, cells) {
  const samples = [0, 1, 2].map((axis) => staggerOf(spec, component, axis));
  const { ids, starts, media, weights } = paint(spec.scene, component, samples);
  return cells.map((cell, n) => {
    const mixture = ids[n] - spec.media.length;
    const shares = mixture < 0 ? [[ids[n], 1]] : [];
    for (let s = starts[mixture]; s < starts[mixture + 1]; s++) shares.push([media[s], weights[s]]);
    const total = (key) => shares.reduce((sum, [medium, w]) => sum + w * spec.media[medium][component][key], 0);
    const absorber = absorberAt(spec, component, cell) * total("permittivity");
    const poles = shares.flatMap(([medium, weight]) =>
      spec.media[medium][component].poles.map((pole) => ({ ...pole, weight, re: [0, 0], im: [0, 0] })),
    );
    return { inertia: total("inertia") + absorber, loss: total("loss") + 2 * absorber, poles };
  });
}

const absorberAt = (spec, component, cell) =>
  cell.reduce((sum, index, axis) => sum + staggerOf(spec, component, axis).conductivity[index], 0);

/** Returns history[step][component][part][point]: E[n] and H[n - 1/2], for n from 0 to `steps`. */
export function referenceHistory(spec, steps) {
  const [nx, ny, nz] = spec.axes.map(({ cells }) => cells);
  const strides = [ny * nz, nz, 1];
  const cells = Array.from({ length: nx * ny * nz }, (_, n) => [
    Math.floor(n / (ny * nz)),
    Math.floor(n / nz) % ny,
    n % nz,
  ]);
  const parts = spec.complexFields ? [0, 1] : [0];
  const blank = (count) => Array.from({ length: count }, () => parts.map(() => new Float64Array(cells.length)));
  const [fields, memories] = [blank(6), blank(18)];
  const media = [0, 1, 2].map((component) => responses(spec, component, cells));

  /** The neighbour one cell up or down an axis, through a periodic wall if there is one. */
  function neighbour(component, part, n, axis, shift) {
    const { cells: count, periodic, blochPhase } = spec.axes[axis];
    const index = cells[n][axis] + shift;
    if (index >= 0 && index < count) return fields[component][part][n + shift * strides[axis]];
    if (!periodic) return 0;
    const [re, im = 0] = fields[component].map((values) => values[n - shift * (count - 1) * strides[axis]]);
    const [cos, sin] = [Math.cos(blochPhase), shift * Math.sin(blochPhase)];
    return part === 0 ? re * cos - im * sin : im * cos + re * sin;
  }

  function curl(component, part, n) {
    const [other, shift] = component < 3 ? [3, -1] : [0, 1];
    const term = (axis, of) => {
      const { gain, decay, feed } = staggerOf(spec, component, axis);
      const index = cells[n][axis];
      const difference = shift * (neighbour(other + of, part, n, axis, shift) - fields[other + of][part][n]);
      const memory = memories[3 * component + axis][part];
      const value = gain[index] * difference + memory[n];
      memory[n] = decay[index] * memory[n] + feed[index] * difference;
      return value;
    };
    const [u, v] = [(component + 1) % 3, (component + 2) % 3];
    return term(u, v) - term(v, u);
  }

  function currents(component, part, step) {
    const sums = new Float64Array(cells.length);
    for (const { patch, terms, first, signals, weights, ...current } of spec.currents) {
      if (patch.component !== component || current.part !== part) continue;
      const points = pointsOf(spec, patch);
      for (let term = 0; term < terms; term++) {
        const signal = signals[(step - first) * terms + term] ?? 0;
        points.forEach((n, point) => (sums[n] += signal * weights[term * points.length + point]));
      }
    }
    return sums;
  }

  function drag({ loss, poles }, part, e) {
    let sum = loss * e;
    for (const { rate, feedback, weight, re, im } of poles) {
      const [a, b] = [re[part], im[part]];
      sum += weight * (feedback.real * a - feedback.imag * b);
      re[part] += rate.real * a - rate.imag * b + e;
      im[part] += rate.real * b + rate.imag * a;
    }
    return sum;
  }

  const copy = () => fields.map((component) => component.map((values) => values.slice()));
  const history = [copy()];
  for (let step = 0; step < steps; step++) {
    for (const component of [3, 4, 5, 0, 1, 2]) {
      for (const part of parts) {
        const [values, driven] = [fields[component][part], currents(component, part, step)];
        for (let n = 0; n < values.length; n++) {
          if (component < 3) {
            const medium = media[component][n];
            values[n] += (curl(component, part, n) + driven[n] - drag(medium, part, values[n])) / medium.inertia;
          } else {
            const damping = absorberAt(spec, component, cells[n]);
            values[n] = ((1 - damping) * values[n] - curl(component, part, n) + driven[n]) / (1 + damping);
          }
        }
      }
    }
    history.push(copy());
  }
  return history;
}

/** The numbers of a patch's points in the whole grid. */
export function pointsOf({ axes }, { indices: [xs, ys, zs] }) {
  return [...xs].flatMap((i) =>
    [...ys].flatMap((j) => [...zs].map((k) => (i * axes[1].cells + j) * axes[2].cells + k)),
  );
}
