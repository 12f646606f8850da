/** Exact answers for layers and cylinders, with time dependence exp(−iωt). Lengths are in µm, and k is ω/c. */
import { abs, add, cis, complex, div, mul, scale, sqrt, sub } from "../../dist/model/complex.js";

const [ONE, I] = [complex(1), complex(0, 1)];
const EULER = 0.5772156649015329;

const cos = (z) => complex(Math.cos(z.real) * Math.cosh(z.imag), -Math.sin(z.real) * Math.sinh(z.imag));
const sin = (z) => complex(Math.sin(z.real) * Math.cosh(z.imag), Math.cos(z.real) * Math.sinh(z.imag));
const log = (z) => complex(Math.log(abs(z)), Math.atan2(z.imag, z.real));
const square = (z) => mul(z, z);

/** The complex root nearest a guess, by the secant method. */
export function rootNear(f, guess) {
  let [a, b] = [guess, scale(guess, 1.0001)];
  for (let step = 0; step < 100; step++) {
    [a, b] = [b, sub(b, div(mul(f(b), sub(b, a)), sub(f(b), f(a))))];
    if (abs(sub(a, b)) < 1e-11 * abs(b)) return b;
  }
  throw new Error("No root was found.");
}

/** The first change of sign on the way from one number to another. */
export function firstRoot(f, from, to) {
  const step = (to - from) / 1000;
  const isPast = (x) => f(x) * f(from) < 0;
  let near = from;
  while (!isPast(near + step)) {
    near += step;
    if ((to - near) / step < 1) throw new Error("No root was found.");
  }
  let far = near + step;
  while (Math.abs(far - near) > 1e-13) {
    const middle = (near + far) / 2;
    if (isPast(middle)) far = middle;
    else near = middle;
  }
  return near;
}

// In what follows, u is the field along the invariant axis, "Ez" or "Hz". At a surface u and v = u′/p are continuous.
const weightOf = (field, eps) => (field === "Hz" ? eps : ONE);

/** Carries [u, v] through layers `{ eps, thickness }`, for a wave with the wavenumber `along` in their plane. */
function throughLayers(layers, field, k, along, start) {
  return layers.reduce(([u, v], { eps, thickness }) => {
    const across = sqrt(sub(scale(eps, k ** 2), square(along)));
    const admittance = div(across, weightOf(field, eps));
    const [c, s] = [cos(scale(across, thickness)), sin(scale(across, thickness))];
    return [add(mul(c, u), div(mul(s, v), admittance)), sub(mul(c, v), mul(mul(s, u), admittance))];
  }, start);
}

/** The power that layers in vacuum pass at normal incidence. */
export function transmission(layers, k) {
  const [u, v] = throughLayers(layers, "Ez", k, complex(0), [ONE, complex(0, -k)]);
  return 4 / abs(add(u, mul(v, complex(0, 1 / k)))) ** 2;
}

/** cos KΛ of a periodic stack: half the trace of a period's transfer matrix. */
export function blochCosine(layers, field, k, along) {
  const [u] = throughLayers(layers, field, k, complex(along), [ONE, complex(0)]);
  const [, v] = throughLayers(layers, field, k, complex(along), [complex(0), ONE]);
  return (u.real + v.real) / 2;
}

/** Zero at the effective index of an even mode of a slab, whose field decays into the cladding. */
export function slabMismatch({ core, cladding, width }, field, k, index) {
  const along = scale(index, k);
  const [u, v] = throughLayers([{ eps: core, thickness: width / 2 }], field, k, along, [ONE, complex(0)]);
  const decay = sqrt(sub(square(along), scale(cladding, k ** 2)));
  return add(v, div(mul(decay, u), weightOf(field, cladding)));
}

/** Jₘ and Yₘ by their ascending series, which keep nine digits up to |z| = 15. */
function bessel(m, z) {
  const half = scale(z, 0.5);
  let [term, digammas] = [ONE, -2 * EULER];
  for (let n = 1; n <= m; n++) {
    term = scale(mul(term, half), 1 / n);
    digammas += 1 / n;
  }
  let [J, rest] = [complex(0), complex(0)];
  let pole = scale(div(ONE, term), 1 / m);
  for (let n = 0; n < m; n++) {
    rest = add(rest, pole);
    pole = scale(mul(pole, square(half)), 1 / ((n + 1) * (m - n - 1)));
  }
  for (let n = 1; n < 60; n++) {
    J = add(J, term);
    rest = add(rest, scale(term, digammas));
    term = scale(mul(term, square(half)), -1 / (n * (n + m)));
    digammas += 1 / n + 1 / (n + m);
  }
  const Y = scale(sub(scale(mul(J, log(half)), 2), rest), 1 / Math.PI);
  return { J, H: add(J, mul(I, Y)) };
}

/** [u, v] of the standing wave J and of the outgoing wave H, of order m, from Z′ₘ = m Zₘ/z − Zₘ₊₁. */
function cylinderWaves(m, wavenumber, radius, weight) {
  const z = scale(wavenumber, radius);
  const [own, next] = [bessel(m, z), bessel(m + 1, z)];
  const slope = (kind) => sub(div(scale(own[kind], m), z), next[kind]);
  return ["J", "H"].map((kind) => [own[kind], div(mul(slope(kind), wavenumber), weight)]);
}

const wronskian = ([u, v], [otherU, otherV]) => sub(mul(u, otherV), mul(v, otherU));

/** The amplitudes of J and H outside shells `{ eps, radius }`, listed outwards, of the wave that is J on the axis. */
function outsideShells(shells, background, field, m, k) {
  const wavesIn = (eps, radius) => cylinderWaves(m, mul(sqrt(eps), k), radius, weightOf(field, eps));
  return shells.reduce(
    ([a, b], { eps, radius }, n) => {
      const [innerJ, innerH] = wavesIn(eps, radius);
      const wave = [0, 1].map((part) => add(mul(a, innerJ[part]), mul(b, innerH[part])));
      const [J, H] = wavesIn(shells[n + 1]?.eps ?? background, radius);
      return [wronskian(wave, H), wronskian(J, wave)].map((part) => div(part, wronskian(J, H)));
    },
    [ONE, complex(0)],
  );
}

/** The lowest complex k at which a disk or a ring rings with m periods around it. `shellsAt` gives it at a real k. */
export function ringResonance(shellsAt, background, field, m, [from, to]) {
  const incoming = (k) => outsideShells(shellsAt(k.real), background, field, m, k)[0];
  const step = (to - from) / 200;
  let k = from;
  while (k < to && abs(incoming(complex(k + step))) < abs(incoming(complex(k)))) k += step;
  return rootNear(incoming, complex(k));
}

/** The cross-sections of a wire in vacuum, in µm. */
export function wireCrossSections(shells, field, k) {
  let [scattering, extinction] = [0, 0];
  for (let m = 0; m <= 12; m++) {
    const [incoming, outgoing] = outsideShells(shells, ONE, field, m, complex(k));
    const [a, weight] = [div(outgoing, incoming), (m === 0 ? 4 : 8) / k];
    scattering += weight * abs(a) ** 2;
    extinction -= weight * a.real;
  }
  return { scattering, absorption: extinction - scattering };
}

/** Zero at the index of a fibre's hybrid modes of order 1: (j + κ)(ε₁j + ε₂κ) = n² (1/u² + 1/w²)². */
export function fibreMismatch({ core, cladding, radius }, k, index) {
  const [u, w] = [Math.sqrt(core - index ** 2), Math.sqrt(index ** 2 - cladding)].map((part) => part * k * radius);
  const [[J, slopeJ]] = cylinderWaves(1, complex(u), 1, ONE);
  const [, [K, slopeK]] = cylinderWaves(1, complex(0, w), 1, ONE);
  const [j, kappa] = [div(slopeJ, J).real / u ** 2, div(slopeK, K).real / w ** 2];
  return (j + kappa) * (core * j + cladding * kappa) - (index * (1 / u ** 2 + 1 / w ** 2)) ** 2;
}

/**
 * The power of an electric dipole at the centre of a sphere, over its power in vacuum, is
 * 1 / |ψ(nx) ξ′(x) − ψ′(nx) ξ(x)/n|², with the Riccati–Bessel functions of order one.
 */
export function sphereEnhancement(eps, radius, k) {
  const [n, x] = [Math.sqrt(eps), k * radius];
  const y = n * x;
  const [psi, psiSlope] = [Math.sin(y) / y - Math.cos(y), Math.cos(y) / y + Math.sin(y) * (1 - 1 / y ** 2)];
  const [xi, xiSlope] = [mul(cis(x), complex(-1, -1 / x)), mul(cis(x), complex(1 / x, 1 / x ** 2 - 1))];
  return 1 / abs(sub(scale(xiSlope, psi), scale(xi, psiSlope / n))) ** 2;
}
