import { type Complex, add, complex, conj, div, scale, sub } from "./complex.js";
import { C_0, EPSILON_0 } from "./constants.js";
import type * as Model from "./types.js";

type Pole = Model.Pair<Complex>;
type Law<Medium, Field extends keyof Medium> = Pick<Medium, Field | Extract<"type", keyof Medium>>;

/** What decides ε(f) at one point of an isotropic medium. Every uniform isotropic medium is one as it stands. */
export type Dispersion =
  | Law<Model.Medium | Model.PerturbationMedium, "permittivity" | "conductivity">
  | Law<Model.PoleResidue | Model.PerturbationPoleResidue, "eps_inf" | "poles">
  | Law<Model.PECMedium, never>
  | Law<Model.Sellmeier, "coeffs">
  | Law<Model.Lorentz, "eps_inf" | "coeffs">
  | Law<Model.Debye, "eps_inf" | "coeffs">
  | Law<Model.Drude, "eps_inf" | "coeffs">;

/** ε(ω) = eps_inf + i·conductivity/(ω ε0) − Σ [c/(iω + a) + c̄/(iω + ā)] over the poles (a, c), which are in rad/s. */
export interface PoleResidueForm {
  readonly eps_inf: number;
  readonly conductivity: number;
  readonly poles: readonly Pole[];
}

/** The file format's finite stand-in for the permittivity of a perfect conductor. */
export const PEC_PERMITTIVITY = -1e8;

/** Stands for an infinite frequency (Hz), at which the formulas would give NaN. */
const HIGHEST_FREQUENCY = 1e50;

/** Critical damping is a double pole; moving the damping by this share splits it into a complex pair, which float32 can step. */
const CRITICAL_DAMPING_SHIFT = 1e-9;

const TWO_PI = 2 * Math.PI;

/** The relative permittivity at `frequency` (Hz). Fields vary as exp(−iωt), so loss is a positive imaginary part. */
export function evaluate(law: Dispersion, frequency: number): Complex {
  const f = Math.min(frequency, HIGHEST_FREQUENCY);
  const sum = (limit: number, terms: Complex[]) => terms.reduce(add, complex(limit));
  switch (law.type) {
    case "PECMedium":
      return complex(PEC_PERMITTIVITY);
    case "Medium":
    case "PerturbationMedium":
      return complex(law.permittivity, law.conductivity === 0 ? 0 : law.conductivity / (TWO_PI * f * EPSILON_0));
    case "PoleResidue":
    case "PerturbationPoleResidue": {
      const term = (a: Complex, c: Complex) => div(c, add(a, complex(0, TWO_PI * f)));
      return law.poles.reduce((eps, [a, c]) => sub(eps, add(term(a, c), term(conj(a), conj(c)))), complex(law.eps_inf));
    }
    case "Sellmeier":
      return sum(
        1,
        law.coeffs.map(([b, c]) => complex(b / (1 - c * (f / C_0) ** 2))),
      );
    case "Lorentz":
      return sum(
        law.eps_inf,
        law.coeffs.map(([step, f0, delta]) => div(complex(step * f0 ** 2), complex(f0 ** 2 - f ** 2, -2 * f * delta))),
      );
    case "Debye":
      return sum(
        law.eps_inf,
        law.coeffs.map(([step, tau]) => div(complex(step), complex(1, -f * tau))),
      );
    case "Drude":
      return sum(
        law.eps_inf,
        law.coeffs.map(([plasma, delta]) => div(complex(-(plasma ** 2)), complex(f ** 2, f * delta))),
      );
  }
}

/** The same ε(f) as partial fractions. A Drude term has one pole at zero. */
export function poleResidueOf(law: Dispersion): PoleResidueForm {
  const form = (eps_inf: number, poles: readonly Pole[] = [], conductivity = 0) => ({ eps_inf, conductivity, poles });
  switch (law.type) {
    case "PECMedium":
      return form(PEC_PERMITTIVITY);
    case "Medium":
    case "PerturbationMedium":
      return form(law.permittivity, [], law.conductivity);
    case "PoleResidue":
    case "PerturbationPoleResidue":
      return form(law.eps_inf, law.poles);
    case "Sellmeier":
      return form(1, law.coeffs.map(sellmeierPole));
    case "Lorentz":
      return form(law.eps_inf, law.coeffs.flatMap(lorentzPoles));
    case "Debye":
      return form(
        law.eps_inf,
        law.coeffs.map(([step, tau]) => [complex(-TWO_PI / tau), complex((Math.PI * step) / tau)]),
      );
    case "Drude":
      return form(
        law.eps_inf,
        law.coeffs.flatMap(([plasma, delta]) => realPoles(0, -TWO_PI * delta, (TWO_PI * plasma) ** 2)),
      );
  }
}

function sellmeierPole([strength, wavelengthSquared]: Model.Pair<number>): Pole {
  const omega = (TWO_PI * C_0) / Math.sqrt(wavelengthSquared);
  return [complex(0, omega), complex(0, (-strength * omega) / 2)];
}

/** The partial fractions of weight / ((s − first)(s − second)), with s = −iω. Each real pole counts twice. */
function realPoles(first: number, second: number, weight: number): Pole[] {
  const residue = complex(weight / (2 * (first - second)));
  return [
    [complex(first), residue],
    [complex(second), scale(residue, -1)],
  ];
}

function lorentzPoles([step, f0, delta]: readonly [number, number, number]): Pole[] {
  if (f0 === 0) return [];
  const omega = TWO_PI * Math.abs(f0);
  const critical = Math.abs(delta / Math.abs(f0) - 1) < CRITICAL_DAMPING_SHIFT;
  const damping = critical ? omega * (1 - CRITICAL_DAMPING_SHIFT) : TWO_PI * delta;
  const root = Math.sqrt(Math.abs((omega - damping) * (omega + damping)));
  const weight = step * omega ** 2;
  if (damping > omega) return realPoles(root - damping, -root - damping, weight);
  return [[complex(-damping, -root), complex(0, weight / (2 * root))]];
}
