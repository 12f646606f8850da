import { type Axis, mapAxes, planeAxes, type Triple } from "./axes.js";
import type { OverlapMonitor, Source } from "./types.js";

/** A source of a free wave. */
export type Wave = Extract<Source, { readonly pol_angle: number }>;

/** One of the two beams that an overlap monitor looks for. */
export type SoughtBeam = OverlapMonitor & Pick<Wave, "direction">;

/** A share of a unit vector under this is the rounding of a right angle. */
export const NO_SLANT = 1e-12;

export interface WaveFrame {
  /** The axis across the source's plane, and the way along it that the wave leaves. */
  readonly normal: Axis;
  readonly towards: 1 | -1;
  /** Unit vectors along the wave and along its E. */
  readonly direction: Triple<number>;
  readonly polarisation: Triple<number>;
}

/**
 * Angles are taken from the normal, with the azimuth from the first of the other two axes towards the second. Direction
 * "-" reverses the whole wave vector and keeps E. At `pol_angle` 0, E lies in the plane of incidence.
 */
export function waveFrame(source: Wave | SoughtBeam): WaveFrame {
  const normal = source.type === "TFSF" ? source.injection_axis : (source.size.indexOf(0) as Axis);
  const [u] = planeAxes(normal);
  const vector = (first: number, second: number, along: number) =>
    mapAxes((axis) => (axis === normal ? along : axis === u ? first : second));
  const [[cosT, sinT], [cosP, sinP], [p, s]] = [source.angle_theta, source.angle_phi, source.pol_angle].map((angle) => [
    Math.cos(angle),
    Math.sin(angle),
  ]);
  const sign = source.direction === "+" ? 1 : -1;
  return {
    normal,
    towards: sign * cosT > 0 ? 1 : -1,
    direction: vector(sign * sinT * cosP, sign * sinT * sinP, sign * cosT),
    polarisation: vector(p * cosT * cosP - s * sinP, p * cosT * sinP + s * cosP, -p * sinT),
  };
}
