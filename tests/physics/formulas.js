/** Textbook results, with time dependence exp(−iωt) and lengths in µm. */
import { add, cis, complex, div, mul, scale, sqrt, sub } from "../../dist/model/complex.js";
import { C_0, EPSILON_0, ETA_0 } from "../../dist/model/constants.js";

export const wavenumber = (f) => (2 * Math.PI * f) / C_0;
export const phaseOf = ({ real, imag }) => Math.atan2(imag, real);
const power = ({ real, imag }) => real ** 2 + imag ** 2;
const expI = (z) => scale(cis(z.real), Math.exp(-z.imag));

/** n = √(ε + iσ / ωε0). */
export const indexOf = ({ permittivity = 1, conductivity = 0 }, f) =>
  sqrt(complex(permittivity, conductivity / (2 * Math.PI * f * EPSILON_0)));

/**
 * Reflection and transmission at normal incidence, by carrying (E, η0 H) from the exit back through the transfer matrix
 * of each layer `{ index, thickness }`. `before` and `after` are the real indices of the half spaces.
 */
export function stack(layers, f, before = 1, after = 1) {
  let [e, h] = [complex(1), complex(after)];
  for (const { index, thickness } of layers.toReversed()) {
    const delay = scale(index, wavenumber(f) * thickness);
    const forward = mul(scale(add(e, div(h, index)), 0.5), expI(scale(delay, -1)));
    const backward = mul(scale(sub(e, div(h, index)), 0.5), expI(delay));
    [e, h] = [add(forward, backward), mul(index, sub(forward, backward))];
  }
  const incident = scale(add(e, scale(h, 1 / before)), 0.5);
  const [r, t] = [div(sub(e, incident), incident), div(complex(1), incident)];
  return { r, t, R: power(r), T: (power(t) * after) / before };
}

/** The field along a unit dipole in its equatorial plane: (iZk / 4πr) exp(ikr) (1 + i/kr − 1/(kr)²). */
export function dipoleField(kind, f, r) {
  const k = wavenumber(f);
  const size = ((kind === "E" ? ETA_0 : 1 / ETA_0) * k) / (4 * Math.PI * r);
  return mul(mul(complex(0, size), cis(k * r)), complex(1 - 1 / (k * r) ** 2, 1 / (k * r)));
}

/** The power of a unit dipole in vacuum, Z k² / 12π, where Z is η0 for an electric one and 1/η0 for a magnetic one. */
export const dipolePower = (kind, f) => ((kind === "E" ? ETA_0 : 1 / ETA_0) * wavenumber(f) ** 2) / (12 * Math.PI);

/** The power per µm of a line of unit current that flows along the line: Z k / 8. Across the line it is half that. */
export const linePower = (kind, f) => ((kind === "E" ? ETA_0 : 1 / ETA_0) * wavenumber(f)) / 8;

/** The field at a distance from a sheet of unit current: −(Z/2) exp(ik|d|). */
export const sheetField = (kind, f, distance) =>
  scale(cis(wavenumber(f) * Math.abs(distance)), -(kind === "E" ? ETA_0 : 1 / ETA_0) / 2);

/** The frequency at which a Yee grid carries a wave vector: sin(ω dt/2) / (c dt) = |sin(k dl/2)| / dl. */
export const gridFrequency = (k, dl, dt) =>
  Math.asin(((C_0 * dt) / dl) * Math.hypot(...k.map((part) => Math.sin((part * dl) / 2)))) / (Math.PI * dt);

/** The transform of evenly spaced samples: Σ v exp(iωt) dt / √(2π). */
export function transform(values, times, f) {
  const sum = values.reduce((total, v, n) => add(total, scale(cis(2 * Math.PI * f * times[n]), v)), complex(0));
  return scale(sum, (times[1] - times[0]) / Math.sqrt(2 * Math.PI));
}
