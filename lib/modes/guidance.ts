/** Tells a guided mode from one that only the edges of the plane hold. */
import type { Diagnostic } from "../model/diagnostics.js";
import type { Mode } from "./basis.js";
import { areasOf, type Plane, tabulate } from "./plane.js";
import type { Guide } from "./problem.js";

/** The rim is this share of the plane's width at each open end, besides its absorbing layers. */
const RIM = 0.15;
/** The mean |E|² in the rim, over that of the plane. The lowest mode between two walls has 0.14. */
const MOST_IN_RIM = 0.1;

/** 1 at the points within `depth` of an open end, which is measured in µm. */
function border(plane: Plane, depth: (axis: 0 | 1, end: 0 | 1) => number): Float64Array {
  const [u, v] = plane.axes.map((axis, n) => {
    const [low, high] = [axis.position("nodes", 0), axis.position("nodes", axis.points)];
    return Array.from({ length: axis.points }, (_, point) => {
      const at = axis.position("centres", point);
      return (axis.open[0] && at - low < depth(n as 0 | 1, 0)) || (axis.open[1] && high - at < depth(n as 0 | 1, 1));
    });
  });
  return tabulate(plane, (i, j) => Number(u[i] || v[j]));
}

/** A mode is guided if it travels, and has a higher index than the rim's media or else keeps away from the rim. */
export function guidanceTest({ plane, spec, section }: Guide): (mode: Mode, frequency: number) => boolean {
  const rim = border(plane, (n, end) => {
    const axis = plane.axes[n];
    const between = (from: number, to: number) => axis.position("nodes", to) - axis.position("nodes", from);
    const layers = end === 0 ? between(0, spec.num_pml[n]) : between(axis.points - spec.num_pml[n], axis.points);
    return Math.max(layers, RIM * (axis.mirrored ? 2 : 1) * between(0, axis.points));
  });
  const areas = areasOf(plane, ["centres", "centres"]);
  const mean = (values: (n: number) => number, mask?: Float64Array) => {
    let [sum, area] = [0, 0];
    for (let n = 0; n < plane.points; n++) {
      if (mask?.[n] === 0) continue;
      sum += areas[n] * values(n);
      area += areas[n];
    }
    return area > 0 ? sum / area : 0;
  };
  const edge = border(plane, (n, end) => 2 * plane.axes[n].widths.centres.at(-end)!);
  return ({ index, fields }, frequency) => {
    if (index.real <= Math.abs(index.imag)) return false;
    const size = 2 * plane.points;
    const square = (place: number) => fields[place] * fields[place] + fields[place + 1] * fields[place + 1];
    const intensity = (n: number) => square(2 * n) + square(size + 2 * n) + square(2 * size + 2 * n);
    if (mean(intensity, rim) < MOST_IN_RIM * mean(intensity)) return true;
    const eps = section.diagonal(2, frequency);
    const cladding = edge.reduce((most, on, n) => (on && eps[2 * n] < Infinity ? Math.max(most, eps[2 * n]) : most), 0);
    return (index.real * Math.cos(spec.angle_theta)) ** 2 > cladding * (1 + 1e-6);
  };
}

export function unguidedWarning(freqs: readonly number[]): Diagnostic {
  const where = `${freqs[0].toExponential(4)} Hz${freqs.length > 1 ? ` and ${freqs.length - 1} more` : ""}`;
  return {
    severity: "warning",
    code: "no_guided_mode",
    path: [],
    message: `The plane holds no guided mode at ${where}: the modes found are cut off, or held only by the plane's edges.`,
    remedy: "Centre the plane on the waveguide, make it wide enough for the field to decay, and check target_neff.",
  };
}
