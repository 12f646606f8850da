import { type Complex, add, complex, conj, div, scale, sub } from "./complex.js";
import { C_0, EPSILON_0 } from "./constants.js";
import { byClass } from "./family.js";
import type * as Model from "./types.js";

type Pole = Model.Pair<Complex>;
type Law<Medium, Field extends keyof Medium> = Pick<Medium, Field | Extract<"type", keyof Medium>>;

type Conductive<Medium extends Record<"permittivity" | "conductivity", unknown>> = Law<
  Medium,
  "permittivity" | "conductivity"
>;
type Poles<Medium extends Record<"eps_inf" | "poles", unknown>> = Law<Medium, "eps_inf" | "poles">;

/** What decides ε(f) at one point of an isotropic medium. Every uniform isotropic medium is one as it stands. */
export type Dispersion =
  | Conductive<Model.Medium>
  | Conductive<Model.PerturbationMedium>
  | Conductive<Model.LossyMetalMedium>
  | Poles<Model.PoleResidue>
  | Poles<Model.PerturbationPoleResidue>
  | Law<Model.PECMedium, never>
  | Law<Model.PMCMedium, never>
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

type Conduction = Pick<Model.Medium, "permittivity" | "conductivity">;
type PoleSum = Pick<PoleResidueForm, "eps_inf" | "poles">;

const sum = (limit: number, terms: Complex[]) => terms.reduce(add, complex(limit));

function conductionAt({ permittivity, conductivity }: Conduction, f: number): Complex {
  return complex(permittivity, conductivity === 0 ? 0 : conductivity / (TWO_PI * f * EPSILON_0));
}

function polesAt({ eps_inf, poles }: PoleSum, f: number): Complex {
  const term = (a: Complex, c: Complex) => div(c, add(a, complex(0, TWO_PI * f)));
  return poles.reduce((eps, [a, c]) => sub(eps, add(term(a, c), term(conj(a), conj(c)))), complex(eps_inf));
}

const lawAt = byClass<Dispersion, Complex, [f: number]>({
  PECMedium: () => complex(PEC_PERMITTIVITY),
  PMCMedium: () => complex(1),
  Medium: conductionAt,
  PerturbationMedium: conductionAt,
  LossyMetalMedium: conductionAt,
  PoleResidue: polesAt,
  PerturbationPoleResidue: polesAt,
  Sellmeier: ({ coeffs }, f) =>
    sum(
      1,
      coeffs.map(([b, c]) => complex(b / (1 - c * (f / C_0) ** 2))),
    ),
  Lorentz: ({ eps_inf, coeffs }, f) =>
    sum(
      eps_inf,
      coeffs.map(([step, f0, delta]) => div(complex(step * f0 ** 2), complex(f0 ** 2 - f ** 2, -2 * f * delta))),
    ),
  Debye: ({ eps_inf, coeffs }, f) =>
    sum(
      eps_inf,
      coeffs.map(([step, tau]) => div(complex(step), complex(1, -f * tau))),
    ),
  Drude: ({ eps_inf, coeffs }, f) =>
    sum(
      eps_inf,
      coeffs.map(([plasma, delta]) => div(complex(-(plasma ** 2)), complex(f ** 2, f * delta))),
    ),
});

/** The relative permittivity at `frequency` (Hz). Fields vary as exp(−iωt), so loss is a positive imaginary part. */
export function evaluate(law: Dispersion, frequency: number): Complex {
  return lawAt(law, Math.min(frequency, HIGHEST_FREQUENCY));
}

const form = (eps_inf: number, poles: readonly Pole[] = [], conductivity = 0) => ({ eps_inf, conductivity, poles });
const conductionForm = ({ permittivity, conductivity }: Conduction) => form(permittivity, [], conductivity);
const polesForm = ({ eps_inf, poles }: PoleSum) => form(eps_inf, poles);

/** As a share of the plasma frequency. With less, the two fractions cancel beyond double precision, and a run diverges. */
const LEAST_DRUDE_DAMPING = 1e-9;

/** The same ε(f) as partial fractions. A Drude term has one pole at zero. */
export const poleResidueOf = byClass<Dispersion, PoleResidueForm>({
  PECMedium: () => form(PEC_PERMITTIVITY),
  PMCMedium: () => form(1),
  Medium: conductionForm,
  PerturbationMedium: conductionForm,
  LossyMetalMedium: conductionForm,
  PoleResidue: polesForm,
  PerturbationPoleResidue: polesForm,
  Sellmeier: ({ coeffs }) => form(1, coeffs.map(sellmeierPole)),
  Lorentz: ({ eps_inf, coeffs }) => form(eps_inf, coeffs.flatMap(lorentzPoles)),
  Debye: ({ eps_inf, coeffs }) =>
    form(
      eps_inf,
      coeffs.map(([step, tau]) => [complex(-TWO_PI / tau), complex((Math.PI * step) / tau)]),
    ),
  Drude: ({ eps_inf, coeffs }) =>
    form(
      eps_inf,
      coeffs.flatMap(([plasma, delta]) => {
        const damping = Math.max(delta, LEAST_DRUDE_DAMPING * Math.abs(plasma));
        return realPoles(0, -TWO_PI * damping, (TWO_PI * plasma) ** 2);
      }),
    ),
});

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
