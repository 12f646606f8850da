import type { Simulation } from "../model/types.js";

/** Power is per µm of each axis on which the domain has no size. */
export const powerUnit = ({ size }: Pick<Simulation, "size">): string =>
  ["W", "W/µm", "W/µm²", "W/µm²"][size.filter((length) => length === 0).length];
