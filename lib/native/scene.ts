import type { Axis, Triple } from "../model/axes.js";
import { loadAddon } from "./addon.js";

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

/** Sample points along one axis. Point n stands for the interval from `low[n]` to `high[n]`, which may have no width. */
export interface Samples {
  at: Float64Array;
  low: Float64Array;
  high: Float64Array;
}

/** The permittivity of a mixture is the sum of weight × ε(f) over its shares. */
export interface Painting {
  /** One per point, z fastest. Below the scene's number of media it is a medium; from there on, a mixture. */
  ids: Uint32Array;
  /** Mixture m, whose id is m plus the number of media, has the shares from `starts[m]` up to `starts[m + 1]`. */
  starts: Uint32Array;
  media: Uint32Array;
  weights: Float32Array;
}

/** The media that the electric field along `component` sees at the points of a product grid. */
export function paint(scene: SceneSpec, component: Axis, samples: Triple<Samples>, threads = 1): Painting {
  return loadAddon<{ paint: typeof paint }>().paint(scene, component, samples, threads);
}
