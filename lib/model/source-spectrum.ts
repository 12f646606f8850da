import { type Complex, cis, complex, mul, scale } from "./complex.js";
import { amplitudeAt, silentFrom } from "./source-time.js";
import type { SourceTime } from "./types.js";

/** Values under this share of the peak are left off the ends of the signal, as in Tidy3D. */
const NEGLIGIBLE = 1e-8;

/**
 * What frequency data are divided by: the transform of a source's real signal over `steps` steps of `dt` seconds,
 * Σ signal(t) exp(2πift) dt / √(2π), without the source's own amplitude and phase.
 */
export function sourceSpectrum(sourceTime: SourceTime, dt: number, steps: number): (frequency: number) => Complex {
  const length = Math.max(0, Math.min(steps, Math.ceil(silentFrom(sourceTime) / dt) + 2));
  const values = new Float64Array(length).map((_, step) => amplitudeAt(sourceTime, step * dt).real);
  const floor = NEGLIGIBLE * values.reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  const matters = (value: number) => Math.abs(value) > floor;
  const [first, last] = [Math.max(0, values.findIndex(matters)), values.findLastIndex(matters)];
  return (frequency) => {
    const angle = 2 * Math.PI * frequency * dt;
    const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
    let [real, imag] = [0, 0];
    for (let n = last; n >= first; n--) {
      const turned = real * cos - imag * sin + values[n];
      imag = real * sin + imag * cos;
      real = turned;
    }
    const { amplitude, phase } = sourceTime;
    return scale(mul(complex(real, imag), cis(angle * first - phase)), dt / Math.sqrt(2 * Math.PI) / amplitude);
  };
}
