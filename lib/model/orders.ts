import { C_0 } from "./constants.js";

/**
 * The component of a diffraction order's direction along one axis of its plane. An order is evanescent if the two
 * components together are longer than 1. The period is in µm, and the Bloch vector in units of 2π / period.
 */
export function directionCosine(order: number, bloch: number, period: number, f: number, index: number): number {
  return period === 0 ? 0 : (((order + bloch) / period) * C_0) / f / index;
}
