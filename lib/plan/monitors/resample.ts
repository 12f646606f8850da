import { AXES, type Axis, mapAxes, type Triple } from "../../model/axes.js";
import type { Stencil } from "../../model/grid/stencil.js";
import type { StencilRows } from "../native/engine.js";
import type { FieldProbe } from "./probes.js";

type Values = Float32Array | Float64Array;

/** The stencils of one axis as a sparse matrix, whose columns are places in the probe's list. */
export interface Matrix {
  readonly columns: number;
  readonly rows: StencilRows;
}

export function matrixOf(stencils: readonly Stencil[], indices: Int32Array): Matrix {
  const places = new Map(Array.from(indices, (index, place) => [index, place]));
  const rows = stencils.map((stencil) =>
    [...stencil].map(([index, weight]) => ({ column: places.get(index)!, ...weight })),
  );
  return { columns: indices.length, rows };
}

const isIdentity = ({ columns, rows }: Matrix) =>
  rows.length === columns && rows.every((row, n) => row.length === 1 && row[0].column === n && row[0].real === 1);

/** Applies a matrix to the middle dimension of [outer][column][inner]. Only complex values have complex weights. */
function contract(values: Values, { columns, rows }: Matrix, inner: number): Float64Array {
  const outer = values.length / (columns * inner);
  const result = new Float64Array(outer * rows.length * inner);
  for (let block = 0, to = 0; block < outer; block++) {
    for (let row = 0; row < rows.length; row++, to += inner) {
      for (const { column, real, imag } of rows[row]) {
        const from = (block * columns + column) * inner;
        for (let n = 0; n < inner; n++) result[to + n] += real * values[from + n];
        for (let n = 0; imag !== 0 && n < inner; n += 2) {
          result[to + n] -= imag * values[from + n + 1];
          result[to + n + 1] += imag * values[from + n];
        }
      }
    }
  }
  return result;
}

function transposed({ columns, rows }: Matrix): Matrix {
  const turned = Array.from({ length: columns }, (): StencilRows[number][number][] => []);
  rows.forEach((row, n) => row.forEach(({ column, real, imag }) => turned[column].push({ column: n, real, imag })));
  return { columns: rows.length, rows: turned };
}

/** The axes whose matrices change anything. Those that shrink most go first. */
export function orderOf(matrices: Triple<Matrix>): Axis[] {
  const growth = (axis: number) => matrices[axis].rows.length / matrices[axis].columns;
  return AXES.filter((axis) => !isIdentity(matrices[axis])).sort((a, b) => growth(a) - growth(b));
}

/** Applies one matrix along each axis. */
export function product(matrices: Triple<Matrix>, order: readonly Axis[] = orderOf(matrices)) {
  return <Given extends Values>(values: Given, parts: 1 | 2): Given | Float64Array => {
    const sizes = matrices.map(({ columns }) => columns);
    return order.reduce<Given | Float64Array>((soFar, axis) => {
      sizes[axis] = matrices[axis].rows.length;
      const inner = sizes.slice(axis + 1).reduce((count, size) => count * size, parts);
      return contract(soFar, matrices[axis], inner);
    }, values);
  };
}

type Sampling = Pick<FieldProbe, "stencils" | "indices">;

/** The function that takes values on a probe's points, as [any][x][y][z][part], to its positions. */
export const resampler = ({ stencils, indices }: Sampling) =>
  product(mapAxes((axis) => matrixOf(stencils[axis], indices[axis])));

/** Its transpose, which takes the derivatives by complex values at the positions to those by the points' values. */
export function spreader({ stencils, indices }: Sampling): (derivative: Float64Array) => Float64Array {
  // Most runs never use it.
  let spread: ReturnType<typeof product> | undefined;
  return (derivative) => {
    spread ??= product(mapAxes((axis) => transposed(matrixOf(stencils[axis], indices[axis]))));
    return spread(derivative, 2);
  };
}
