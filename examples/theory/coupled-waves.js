import { add, complex, mul, norm, scale, solveLinear, sub } from "./complex.js";

/** The fastest harmonic grows by exp(2π HARMONICS depth / period) across the grating, which doubles must resolve. */
const HARMONICS = 12;
const STEPS = 400;
const ORDERS = Array.from({ length: 2 * HARMONICS + 1 }, (_, n) => n - HARMONICS);

/** The Fourier coefficient of the permittivity of a ridge in air that fills a share of the period. */
function coefficient(permittivity, fill, order) {
  if (order === 0) return 1 + (permittivity - 1) * fill;
  return ((permittivity - 1) * Math.sin(Math.PI * order * fill)) / (Math.PI * order);
}

/** Integrates E″ = matrix E over `length` by Verlet's rule, and returns E and E′. */
function integrate(matrix, field, slope, length) {
  const step = length / STEPS;
  const curvature = (row) => row.reduce((sum, element, n) => add(sum, scale(field[n], element)), complex(0));
  const kick = () => slope.map((value, m) => add(value, scale(curvature(matrix[m]), step / 2)));
  for (let n = 0; n < STEPS; n++) {
    slope = kick();
    field = field.map((value, m) => add(value, scale(slope[m], step)));
    slope = kick();
  }
  return { field, slope };
}

/**
 * The share of the power in each order of a grating etched into a substrate, lit from the air with E along the ridges.
 * Each transmitted order is followed back through the grating, and they are combined so that only order 0 comes in.
 */
export function gratingEfficiencies({ index, period, fill, depth, wavelength, angle }) {
  const k = (2 * Math.PI) / wavelength;
  const across = ORDERS.map((order) => k * Math.sin(angle) + (2 * Math.PI * order) / period);
  // i times the wave number along the normal.
  const rates = (n) =>
    across.map((kx) => (n * k) ** 2 - kx ** 2).map((q) => (q > 0 ? complex(0, Math.sqrt(q)) : complex(-Math.sqrt(-q))));
  const [air, substrate] = [rates(1), rates(index)];
  const matrix = ORDERS.map((m, row) =>
    ORDERS.map((n) => (m === n ? across[row] ** 2 : 0) - k ** 2 * coefficient(index ** 2, fill, m - n)),
  );
  const tops = ORDERS.map((order) => {
    const field = ORDERS.map((m) => complex(Number(m === order)));
    const slope = field.map((value, m) => mul(value, substrate[m]));
    return integrate(matrix, field, slope, -depth);
  });
  // In the air, E′ + i kz E is 2 i kz times the incoming wave.
  const incoming = ORDERS.map((order) => complex(Number(order === 0)));
  const transmitted = solveLinear(
    air.map((rate, m) => [
      ...tops.map(({ field, slope }) => add(slope[m], mul(rate, field[m]))),
      scale(mul(rate, incoming[m]), 2),
    ]),
  );
  const reflected = incoming.map((wave, m) =>
    tops.reduce((sum, { field }, n) => add(sum, mul(field[m], transmitted[n])), sub(complex(0), wave)),
  );
  const shares = (amplitudes, medium) =>
    new Map(ORDERS.map((order, m) => [order, (norm(amplitudes[m]) * medium[m].imag) / air[HARMONICS].imag]));
  return { reflected: shares(reflected, air), transmitted: shares(transmitted, substrate) };
}
