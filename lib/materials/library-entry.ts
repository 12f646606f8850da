import { createRequire } from "node:module";
import { complex } from "../model/complex.js";
import type { Poles } from "./passivity.js";

/** A fit as it is stored. Each pole is [Re a, Im a, Re c, Im c] in rad/s, unrounded, since passivity is exact. */
export interface PackedFit {
  readonly error: number;
  readonly eps_inf: number;
  readonly poles: readonly (readonly [number, number, number, number])[];
}

export interface Entry {
  readonly name: string;
  readonly variant: string;
  readonly default: boolean;
  /** Wavelengths in µm. */
  readonly range: readonly [number, number];
  readonly citation: string;
  readonly fit: PackedFit;
  /** A closer fit with more poles, which stands in for the data in fits over narrower bands. */
  readonly detailed?: PackedFit;
}

export function packed({ error, eps_inf, poles }: Poles & { error: number }): PackedFit {
  return {
    error: Number(error.toPrecision(3)),
    eps_inf,
    poles: poles.map(([a, c]) => [a.real, a.imag, c.real, c.imag]),
  };
}

export function unpacked({ eps_inf, poles }: PackedFit): Poles {
  return { eps_inf, poles: poles.map(([ar, ai, cr, ci]) => [complex(ar, ai), complex(cr, ci)]) };
}

/** Naming the file as a type makes the compiler copy it. scripts/fit-library.js writes it. */
type Table = typeof import("./library-data.json", { with: { type: "json" } });

/** Every variant. The table is read on first use. */
export function allEntries(): readonly Entry[] {
  const table: Table = createRequire(import.meta.url)("./library-data.json");
  return table as unknown as readonly Entry[];
}
