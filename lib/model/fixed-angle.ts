import type { Axis } from "./axes.js";
import type { PlaneWave, Simulation, Source, TFSF } from "./types.js";
import { waveFrame } from "./wave-frame.js";

/** A share of a unit vector under this is the rounding of a right angle. */
const NO_COMPONENT = 1e-12;

/** Whether a source keeps an oblique angle at every frequency. At normal incidence every plane wave keeps its angle. */
const keepsAngle = (source: Source): source is PlaneWave | TFSF =>
  "angular_spec" in source && source.angular_spec.type === "FixedAngleSpec" && source.angle_theta !== 0;

export const fixedAngleSource = ({ sources }: Pick<Simulation, "sources">): PlaneWave | TFSF | undefined =>
  sources.find(keepsAngle);

/** The part of the wave's unit vector that lies along an axis of its plane. */
export function slantAlong(wave: PlaneWave | TFSF, axis: Axis): number {
  const { normal, direction } = waveFrame(wave);
  return axis === normal || Math.abs(direction[axis]) < NO_COMPONENT ? 0 : direction[axis];
}
