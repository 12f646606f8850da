import { type Complex, complex } from "./complex.js";
import { EPSILON_0 } from "./constants.js";
import { type DataArray, rawValues } from "./data-array.js";
import type { Dispersion } from "./dispersion.js";
import type { CustomIsotropicMedium, CustomMedium, SpatialData } from "./types.js";

/** One diagonal element of a medium, as the law at each of the points where it is given. */
export interface SampledDispersion {
  readonly count: number;
  at(index: number): Dispersion;
}

export const arrayOf = (data: SpatialData): DataArray => ("cells" in data ? data.values : data);
export const countOf = (data: SpatialData): number => arrayOf(data).shape.reduce((a, b) => a * b, 1);

/** The sample at a row-major index. */
export function sampleOf(data: SpatialData, index: number): Complex {
  const array = arrayOf(data);
  const raw = rawValues(array);
  return array.isComplex ? complex(raw[2 * index], raw[2 * index + 1]) : complex(raw[index]);
}

/** One element if the medium is isotropic, and otherwise xx, yy and zz. */
export function sampledElements(medium: CustomIsotropicMedium): SampledDispersion[] {
  if (medium.type === "CustomMedium") return conductiveElements(medium);
  const first = medium.type === "CustomSellmeier" ? medium.coeffs.at(0)?.[0] : medium.eps_inf;
  return [{ count: first === undefined ? 1 : countOf(first), at: (index) => dispersionAt(medium, index) }];
}

function dispersionAt(medium: Exclude<CustomIsotropicMedium, CustomMedium>, index: number): Dispersion {
  const real = (data: SpatialData) => sampleOf(data, index).real;
  switch (medium.type) {
    case "CustomPoleResidue":
      return {
        type: "PoleResidue",
        eps_inf: real(medium.eps_inf),
        poles: medium.poles.map(([a, c]) => [sampleOf(a, index), sampleOf(c, index)]),
      };
    case "CustomSellmeier":
      return { type: "Sellmeier", coeffs: medium.coeffs.map(([b, c]) => [real(b), real(c)]) };
    case "CustomLorentz":
      return {
        type: "Lorentz",
        eps_inf: real(medium.eps_inf),
        coeffs: medium.coeffs.map(([step, f0, delta]) => [real(step), real(f0), real(delta)]),
      };
    case "CustomDebye":
      return {
        type: "Debye",
        eps_inf: real(medium.eps_inf),
        coeffs: medium.coeffs.map(([step, tau]) => [real(step), real(tau)]),
      };
    case "CustomDrude":
      return {
        type: "Drude",
        eps_inf: real(medium.eps_inf),
        coeffs: medium.coeffs.map(([plasma, delta]) => [real(plasma), real(delta)]),
      };
  }
}

function conductiveElements({ permittivity, conductivity, eps_dataset }: CustomMedium): SampledDispersion[] {
  if (permittivity !== null) {
    const at = (index: number): Dispersion => ({
      type: "Medium",
      permittivity: sampleOf(permittivity, index).real,
      conductivity: conductivity === null ? 0 : sampleOf(conductivity, index).real,
    });
    return [{ count: countOf(permittivity), at }];
  }
  if (eps_dataset === null) return [];
  // The dataset gives ε at one frequency; its imaginary part stands for a conductivity.
  return [eps_dataset.eps_xx, eps_dataset.eps_yy, eps_dataset.eps_zz].map((array) => ({
    count: countOf(array),
    at(index) {
      const { real, imag } = sampleOf(array, index);
      const omega = 2 * Math.PI * Number(array.coords.f[0]);
      return { type: "Medium", permittivity: real, conductivity: imag * omega * EPSILON_0 };
    },
  }));
}

/** For each of `sampledElements`, an array on its grid. A Sellmeier medium without terms has none. */
export function spatialArrays(medium: CustomIsotropicMedium): SpatialData[] {
  if (medium.type === "CustomSellmeier") return medium.coeffs.slice(0, 1).map(([strength]) => strength);
  if (medium.type !== "CustomMedium") return [medium.eps_inf];
  const { permittivity, eps_dataset: set } = medium;
  if (permittivity !== null) return [permittivity];
  return set === null ? [] : [set.eps_xx, set.eps_yy, set.eps_zz];
}
