// Complex numbers as { real, imag }, the form that leapwave returns.
export const complex = (real, imag = 0) => ({ real, imag });
export const add = (a, b) => complex(a.real + b.real, a.imag + b.imag);
export const sub = (a, b) => complex(a.real - b.real, a.imag - b.imag);
export const scale = (z, factor) => complex(z.real * factor, z.imag * factor);
export const mul = (a, b) => complex(a.real * b.real - a.imag * b.imag, a.real * b.imag + a.imag * b.real);
export const norm = (z) => z.real ** 2 + z.imag ** 2;
export const div = (a, b) => scale(mul(a, complex(b.real, -b.imag)), 1 / norm(b));
export const phase = (z) => Math.atan2(z.imag, z.real);

/** Solves A x = b by elimination with pivoting. Each row of A ends with its element of b. */
export function solveLinear(augmented) {
  const rows = [...augmented];
  for (let k = 0; k < rows.length; k++) {
    const best = rows.reduce((most, row, n) => (n > k && norm(row[k]) > norm(rows[most][k]) ? n : most), k);
    [rows[k], rows[best]] = [rows[best], rows[k]];
    const pivot = rows[k].map((value) => div(value, rows[k][k]));
    rows.forEach((row, n) => (rows[n] = n === k ? pivot : row.map((value, m) => sub(value, mul(row[k], pivot[m])))));
  }
  return rows.map((row) => row.at(-1));
}
