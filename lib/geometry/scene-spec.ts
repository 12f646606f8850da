import type { Axis, Triple } from "../model/axes.js";
import type { Affine } from "./affine.js";

/** The two ends of an interval in µm, in rising order. */
export type Extent = readonly [min: number, max: number];

/** A solid. Extents may be infinite. Coordinates in a plane go by rising axis, and `vertices` holds them in pairs. */
export type SolidSpec =
  | { kind: "box"; extents: Triple<Extent> }
  | { kind: "sphere"; center: Triple<number>; radius: number }
  | { kind: "cylinder"; axis: Axis; extent: Extent; center: readonly [number, number]; radius: number }
  | { kind: "prism"; axis: Axis; extent: Extent; vertices: Float64Array }
  /** In its frame, the points of a box whose first `round` coordinates lie within radius + slope · third of zero. */
  | { kind: "convex"; frame: Frame; extents: Triple<Extent>; round: 0 | 2 | 3; radius: number; slope: number }
  /** In its frame, what the walls enclose over an extent of the third coordinate. See walls.ts. */
  | { kind: "walled"; frame: Frame; extent: Extent; walls: Float64Array }
  | { kind: "mesh"; triangles: Float64Array }
  /** Each operand is the union of a list. */
  | { kind: "clip"; operation: ClipKind; a: readonly SolidSpec[]; b: readonly SolidSpec[] };

export type ClipKind = "intersection" | "difference" | "symmetric_difference";

/** A solid's own coordinates. */
export interface Frame {
  toWorld: Affine;
  toLocal: Affine;
}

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
