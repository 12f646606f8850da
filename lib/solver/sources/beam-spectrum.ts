/** Fourier sums between uneven points of a plane and a small window of wavenumbers. */
import type { Complex } from "../../model/complex.js";
import type { Profile } from "./drive.js";

export type Pair<T> = readonly [T, T];

export const mapPair = <T>(valueOf: (which: 0 | 1) => T): Pair<T> => [valueOf(0), valueOf(1)];

/** The values of a function of two indices, the second fastest. */
export function tabulate(rows: number, columns: number, valueAt: (row: number, column: number) => Complex): Profile {
  const [real, imag] = [new Float64Array(rows * columns), new Float64Array(rows * columns)];
  for (let row = 0, point = 0; row < rows; row++) {
    for (let column = 0; column < columns; column++, point++) {
      const value = valueAt(row, column);
      real[point] = value.real;
      imag[point] = value.imag;
    }
  }
  return { real, imag };
}

/** Sums over the second index and makes the new one the first, so that two passes transform a plane. */
function pass({ real, imag }: Profile, rows: number, from: readonly number[], to: readonly number[], sign: number) {
  const sums = { real: new Float64Array(to.length * rows), imag: new Float64Array(to.length * rows) };
  const [cos, sin] = [new Float64Array(from.length), new Float64Array(from.length)];
  to.forEach((b, target) => {
    from.forEach((a, n) => {
      cos[n] = Math.cos(a * b);
      sin[n] = sign * Math.sin(a * b);
    });
    for (let row = 0, point = 0; row < rows; row++) {
      let [re, im] = [0, 0];
      for (let n = 0; n < cos.length; n++, point++) {
        re += real[point] * cos[n] - imag[point] * sin[n];
        im += real[point] * sin[n] + imag[point] * cos[n];
      }
      sums.real[target * rows + row] = re;
      sums.imag[target * rows + row] = im;
    }
  });
  return sums;
}

/** The sum over the points a of `from` of values(a) exp(sign i a·b), at each point b of `to`. */
export function fourierSum(
  values: Profile,
  from: Pair<readonly number[]>,
  to: Pair<readonly number[]>,
  sign: 1 | -1,
): Profile {
  return pass(pass(values, from[0].length, from[1], to[1], sign), to[1].length, from[0], to[0], sign);
}
