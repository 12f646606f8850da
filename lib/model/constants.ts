/** Speed of light in vacuum, µm/s. */
export const C_0 = 2.99792458e14;

/** Vacuum permeability, H/µm. */
export const MU_0 = 1.25663706212e-12;

/** Vacuum permittivity, F/µm. */
export const EPSILON_0 = 1 / (MU_0 * C_0 ** 2);

/** Vacuum impedance, Ω. */
export const ETA_0 = MU_0 * C_0;
