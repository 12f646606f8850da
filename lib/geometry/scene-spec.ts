import type { Axis, Triple } from "../model/axes.js";

/** The two ends of an interval in µm, in rising order. */
export type Extent = readonly [min: number, max: number];

/** A solid. Extents may be infinite. Coordinates in a plane go by rising axis, and `vertices` holds them in pairs. */
export type SolidSpec =
  | { kind: "box"; extents: Triple<Extent> }
  | { kind: "sphere"; center: Triple<number>; radius: number }
  | { kind: "cylinder"; axis: Axis; extent: Extent; center: readonly [number, number]; radius: number }
  | { kind: "prism"; axis: Axis; extent: Extent; vertices: Float64Array };

export type ShapeSpec = SolidSpec & { medium: number };

export interface SceneMedium {
  kind: "dielectric" | "metal" | "pec";
  /** The real part at the reference frequency, per field component. Only a dielectric's is read. */
  permittivity: Triple<number>;
}

/** What the rasteriser paints from. It survives structured cloning. Media are named by their index in `media`. */
export interface SceneSpec {
  media: readonly SceneMedium[];
  background: number;
  /** Later shapes cover earlier ones. */
  shapes: readonly ShapeSpec[];
  /** `metal` says which field components see a volume average in a cell that holds metal. */
  averaging: { dielectric: boolean; metal: "none" | "tangential" | "all" };
  /** The ends of each periodic axis. Samples may reach up to one period beyond them. */
  periods: Triple<Extent | null>;
}
