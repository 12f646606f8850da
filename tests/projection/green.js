/** The fields of one current element, by numerical differentiation of the Green's function. */
import { add, cis, complex, div, mul, scale, sqrt, sub } from "../../dist/model/complex.js";

const STEP = 1e-4;

export const wave = (k, r) => scale(cis(k.real * r), Math.exp(-k.imag * r));

/** i H0(k r) / 4, from the integral exp(i k r) / π · ∫ exp(-t²) / sqrt(t² - 2 i k r) dt over positive t. */
function cylindrical(k, r) {
  let sum = complex(0);
  for (let t = 0.025; t < 6; t += 0.05) {
    sum = add(sum, div(complex(Math.exp(-t * t)), sqrt(complex(t * t + 2 * k.imag * r, -2 * k.real * r))));
  }
  return mul(wave(k, r), scale(sum, 0.05 / Math.PI));
}

/** E, then the impedance times H, at an offset from a unit electric moment along `axis` in a medium of impedance 1. */
export function electricElement(k, axis, offset, flat = -1) {
  const green = (at) => {
    const r = Math.hypot(...at.filter((_, n) => n !== flat));
    return flat < 0 ? scale(wave(k, r), 1 / (4 * Math.PI * r)) : cylindrical(k, r);
  };
  const slope = (f, along) => (at) => {
    const moved = (by) => f(at.map((x, n) => (n === along ? x + by : x)));
    return scale(sub(moved(STEP), moved(-STEP)), 0.5 / STEP);
  };
  const ik = mul(complex(0, 1), k);
  const e = [0, 1, 2].map((n) =>
    sub(n === axis ? mul(ik, green(offset)) : complex(0), div(slope(slope(green, axis), n)(offset), ik)),
  );
  const h = [0, 1, 2].map((n) =>
    n === axis ? complex(0) : scale(slope(green, 3 - n - axis)(offset), (n + 2) % 3 === axis ? 1 : -1),
  );
  return [...e, ...h];
}

/** The same for a magnetic moment, by duality. */
export function magneticElement(...args) {
  const fields = electricElement(...args);
  return [...fields.slice(3).map((z) => scale(z, -1)), ...fields.slice(0, 3)];
}
