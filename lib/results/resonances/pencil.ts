/** The matrix pencil method: fits short, real records with one set of damped oscillations. */
import { EigenvalueDecomposition, Matrix, SingularValueDecomposition } from "ml-matrix";
import { abs, type Complex, complex, sub } from "../../model/complex.js";

/** Record c holds Re(amplitudes[c] · exp(exponent · m)) at sample m. */
export interface Term {
  readonly exponent: Complex;
  readonly amplitudes: readonly Complex[];
  /** The uncertainty of the exponent. */
  readonly error: number;
}

export interface Fit {
  readonly terms: readonly Term[];
  /** About the rms of what was taken as noise. */
  readonly floor: number;
}

const MOST_COLUMNS = 80;
/** The singular value this far down the list is taken as noise. */
const NOISE_RANK = 0.85;
/** The largest singular value of white noise is about four times that one. */
const ABOVE_NOISE = 5;
/** Singular values under this share of the largest are the rounding of doubles. */
const ROUNDING = 1e-11;

const tabulated = (rows: number, columns: number, at: (row: number, column: number) => number) =>
  new Matrix(Array.from({ length: rows }, (_, row) => new Float64Array(columns).map((_, column) => at(row, column))));

/** The exponents, with imaginary parts from 0 to π, of the terms that stand above the noise. */
function exponentsOf(records: readonly Float64Array[]): { exponents: Complex[]; floor: number } {
  const columns = Math.min(MOST_COLUMNS, Math.floor(0.4 * records[0].length));
  const rows = records[0].length - columns + 1;
  const hankel = tabulated(rows * records.length, columns, (r, c) => records[Math.floor(r / rows)][(r % rows) + c]);
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(hankel, {
    computeLeftSingularVectors: false,
  });
  const noise = Math.max(ABOVE_NOISE * diagonal[Math.floor(NOISE_RANK * columns)], ROUNDING * diagonal[0]);
  const order = diagonal.filter((value) => value > noise).length;
  const floor = noise / (ABOVE_NOISE * Math.sqrt(hankel.rows));
  if (order === 0) return { exponents: [], floor };
  // Moving one sample on maps the signal's subspace onto itself, and the eigenvalues of that map are exp(exponent).
  const [earlier, later] = [0, 1].map((row) => rightSingularVectors.subMatrix(row, row + columns - 2, 0, order - 1));
  const shift = new SingularValueDecomposition(earlier).inverse().mmul(later);
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(shift);
  const exponents = realEigenvalues
    .map((real, n) => complex(real, imaginaryEigenvalues[n]))
    .filter((pole) => pole.imag >= 0 && abs(pole) > 1e-3 && abs(pole) < 1.5)
    .map((pole) => complex(Math.log(abs(pole)), Math.atan2(Math.abs(pole.imag), pole.real)));
  return { exponents, floor };
}

const oscillates = ({ imag }: Complex) => imag > 0 && imag < Math.PI;

/** Least-squares amplitudes, and the standard error of each exponent if the residual were white noise. */
function fitAmplitudes(records: readonly Float64Array[], exponents: readonly Complex[]): Term[] {
  const { length } = records[0];
  const shapes = exponents.flatMap((exponent, term) =>
    (oscillates(exponent) ? [0, Math.PI / 2] : [0]).map((phase) => {
      // Each column peaks at 1, so that a growing one cannot swamp the others.
      const size = Math.exp(-Math.max(0, exponent.real) * length);
      const at = (m: number) => size * Math.exp(exponent.real * m) * Math.cos(exponent.imag * m + phase);
      return { term, size, at };
    }),
  );
  const count = shapes.length;
  const basis = tabulated(length, count, (m, c) => shapes[c].at(m));
  const data = tabulated(length, records.length, (m, c) => records[c][m]);
  const weights = new SingularValueDecomposition(basis).inverse().mmul(data);
  const noise = basis.mmul(weights).sub(data).norm() / Math.sqrt(records.length * Math.max(1, length - 2 * count));
  const slopes = tabulated(length, 2 * count, (m, c) => basis.get(m, c % count) * (c < count ? 1 : m / length));
  const { diagonal, rightSingularVectors } = new SingularValueDecomposition(slopes, {
    computeLeftSingularVectors: false,
  });
  const spread = (c: number) => Math.hypot(...diagonal.map((s, n) => rightSingularVectors.get(count + c, n) / s));
  return exponents.flatMap((exponent, term) => {
    if (!oscillates(exponent)) return [];
    const c = shapes.findIndex((shape) => shape.term === term);
    const { size } = shapes[c];
    const amplitudes = records.map((_, r) => complex(size * weights.get(c, r), size * weights.get(c + 1, r)));
    const strength = Math.hypot(...amplitudes.map(abs)) / size;
    return [{ exponent, amplitudes, error: (noise * Math.hypot(spread(c), spread(c + 1))) / (strength * length) }];
  });
}

/** The terms whose exponents are `wanted`. A term's error is at least how far it moves when the records are cut. */
export function fitTerms(records: readonly Float64Array[], wanted: (exponent: Complex) => boolean): Fit {
  const { exponents, floor } = exponentsOf(records);
  if (!exponents.some(wanted)) return { terms: [], floor };
  const cut = Math.ceil(records[0].length / 40);
  const again = exponentsOf(records.map((record) => record.subarray(cut, record.length - 3 * cut))).exponents;
  const terms = fitAmplitudes(records, exponents)
    .filter(({ exponent }) => wanted(exponent))
    .map((term) => {
      const moved = Math.min(...again.map((other) => abs(sub(other, term.exponent))));
      return { ...term, error: Math.max(term.error, moved) };
    });
  return { terms, floor };
}
