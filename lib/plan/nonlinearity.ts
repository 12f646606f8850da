import { type Complex, complex, mul, scale, sqrt } from "../model/complex.js";
import { C_0, EPSILON_0 } from "../model/constants.js";
import { permittivityAt } from "../model/medium.js";
import type { AnyMedium, NonlinearSpec, TwoPhotonAbsorption } from "../model/types.js";
import type { Nonlinearity } from "../native/engine.js";

/** The reduced Planck constant, J s. */
const HBAR = 1.054571817e-34;
const DEFAULT_ROUNDS = 5;
/** Newton's method has converged to float32 long before this. */
const MOST_ROUNDS = 50;

export function nonlinearModels({ nonlinear_spec: spec }: AnyMedium): NonlinearSpec["models"] {
  return spec === null ? [] : spec.type === "NonlinearSpec" ? spec.models : [spec];
}

export function newtonRounds({ nonlinear_spec: spec }: AnyMedium): number {
  if (spec === null) return 1;
  return Math.min(MOST_ROUNDS, spec.type === "NonlinearSpec" ? spec.num_iters : (spec.numiters ?? DEFAULT_ROUNDS));
}

/**
 * The real part of a susceptibility adds to ε. Its imaginary part becomes the conductivity that has the same effect at
 * the carrier, as σ dt / (2 ε0); a constant imaginary ε would amplify negative frequencies.
 */
const split = (chi: Complex, frequency: number, dt: number) => [
  chi.real,
  chi.imag * Math.tan(Math.PI * frequency * dt),
];

/** The intensity, W/µm², of a complex field of size 1. */
const intensity = (n0: Complex) => (EPSILON_0 * C_0 * n0.real) / 2;

/** The nonlinear models of a medium in the engine's terms. `carrier` stands in for a missing `freq0`, and gives `n0`. */
export function nonlinearityOf(medium: AnyMedium, carrier: number, dt: number): Nonlinearity | undefined {
  const models = nonlinearModels(medium);
  if (models.length === 0) return undefined;
  const sum: Nonlinearity = {
    ...{ cubic: 0, kerr: 0, absorption: 0, generation: 0, recombination: 0, carrierLoss: 0 },
    ...{ carrierChi: [0, 0], powers: [1, 1] },
  };
  for (const model of models) {
    if (model.type === "NonlinearSusceptibility") {
      sum.cubic += model.chi3;
      continue;
    }
    const frequency = (model.type === "TwoPhotonAbsorption" ? model.freq0 : null) ?? carrier;
    const n0 = model.n0 ?? sqrt(permittivityAt(medium, frequency));
    // Δε = 2 n0 n2 I, and absorption of β I per length is an imaginary n2 of β c / (2ω).
    const n2 =
      model.type === "KerrNonlinearity" ? model.n2 : mul(betaOf(model), complex(0, C_0 / (4 * Math.PI * frequency)));
    const [kerr, absorption] = split(scale(mul(n0, n2), 2 * intensity(n0)), frequency, dt);
    sum.kerr += kerr;
    sum.absorption += absorption;
    if (model.type === "TwoPhotonAbsorption" && model.tau > 0) Object.assign(sum, carriersOf(model, n0, frequency, dt));
  }
  return sum;
}

const betaOf = ({ beta }: TwoPhotonAbsorption) => (typeof beta === "number" ? complex(beta) : beta);

/** dN/dt = β I² / (2ħω) − N / τ. The carriers absorb σ N per length and add c N^e to the index, for both signs. */
function carriersOf(model: TwoPhotonAbsorption, n0: Complex, frequency: number, dt: number): Partial<Nonlinearity> {
  const omega = 2 * Math.PI * frequency;
  return {
    generation: (dt * betaOf(model).real * intensity(n0) ** 2) / (2 * HBAR * omega),
    recombination: dt / model.tau,
    carrierLoss: split(complex(0, (C_0 * n0.real * model.sigma) / omega), frequency, dt)[1],
    carrierChi: [2 * n0.real * model.c_e, 2 * n0.real * model.c_h],
    powers: [model.e_e, model.e_h],
  };
}
