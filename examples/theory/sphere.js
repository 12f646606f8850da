import { add, complex, div, mul, norm, scale, sub } from "./complex.js";

/** ψ′/ψ of the Riccati-Bessel functions up to order `last`. The recurrence is stable downwards. */
function logarithmicDerivatives(z, last) {
  const derivatives = [];
  let value = complex(0);
  for (let n = last + Math.ceil(Math.sqrt(norm(z))) + 20; n > 0; n--) {
    const ratio = div(complex(n), z);
    value = derivatives[n - 1] = sub(ratio, div(complex(1), add(value, ratio)));
  }
  return derivatives;
}

/** Mie's cross-sections of a sphere of complex `index` in vacuum, in the square of the unit of length. */
export function mieCrossSections(index, radius, wavelength) {
  const k = (2 * Math.PI) / wavelength;
  const x = k * radius;
  const last = Math.ceil(x + 4 * Math.cbrt(x) + 2);
  const inside = logarithmicDerivatives(scale(index, x), last);
  // The outgoing wave ξ of orders n − 1 and n. Its real part is the regular wave ψ.
  let [before, xi] = [complex(Math.cos(x), Math.sin(x)), complex(Math.sin(x), -Math.cos(x))];
  let [scattering, extinction] = [0, 0];
  for (let n = 1; n <= last; n++) {
    [before, xi] = [xi, sub(scale(xi, (2 * n - 1) / x), before)];
    // The electric multipole, then the magnetic one.
    for (const surface of [div(inside[n], index), mul(inside[n], index)]) {
      const slope = add(surface, complex(n / x));
      const coefficient = div(sub(scale(slope, xi.real), complex(before.real)), sub(mul(slope, xi), before));
      const weight = (2 * Math.PI * (2 * n + 1)) / k ** 2;
      scattering += weight * norm(coefficient);
      extinction += weight * coefficient.real;
    }
  }
  return { scattering, absorption: extinction - scattering };
}
