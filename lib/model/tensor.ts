import { AXES, type Triple, cyclicAfter, mapAxes } from "./axes.js";

type Matrix = readonly (readonly number[])[];

/** Jacobi rotations converge quadratically; a 3 × 3 matrix needs about five sweeps. */
const SWEEPS = 10;

/** The unit eigenvectors of a symmetric 3 × 3 matrix. A diagonal matrix gives x, y and z. */
export function principalAxes(matrix: Matrix): Triple<Triple<number>> {
  const axes = mapAxes((row) => mapAxes((column): number => (row === column ? 1 : 0)));
  for (let sweep = 0; sweep < SWEEPS; sweep++) {
    for (const normal of AXES) {
      const [p, q] = cyclicAfter(normal);
      const [u, v] = [axes[p], axes[q]];
      const coupling = between(u, matrix, v);
      if (coupling === 0) continue;
      const angle = Math.atan((2 * coupling) / (between(u, matrix, u) - between(v, matrix, v))) / 2;
      axes[p] = mapAxes((i) => Math.cos(angle) * u[i] + Math.sin(angle) * v[i]);
      axes[q] = mapAxes((i) => Math.cos(angle) * v[i] - Math.sin(angle) * u[i]);
    }
  }
  return axes;
}

/** uᵀ M v. */
export function between(u: Triple<number>, matrix: Matrix, v: Triple<number>): number {
  return AXES.reduce<number>(
    (sum, i) => sum + u[i] * (matrix[i][0] * v[0] + matrix[i][1] * v[1] + matrix[i][2] * v[2]),
    0,
  );
}

/** The eigenvalues of a symmetric 3 × 3 matrix. */
export const principalValues = (matrix: Matrix): number[] => principalAxes(matrix).map((u) => between(u, matrix, u));
