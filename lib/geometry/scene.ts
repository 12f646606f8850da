import type { Simulation } from "../model/types.js";
import type { SceneSpec } from "./scene-spec.js";
import { flattenShapes, type PlacedGeometry } from "./flatten.js";

export interface SceneParts extends Pick<SceneSpec, "background" | "media" | "periods"> {
  /** Later structures cover earlier ones. */
  structures: readonly PlacedGeometry[];
  subpixel: Simulation["subpixel"];
}

/** What the rasteriser needs to paint a simulation's structures. */
export function sceneSpec({ background, structures, media, subpixel, periods }: SceneParts): SceneSpec {
  return { background, media, periods, shapes: flattenShapes(structures), averaging: averagingOf(subpixel) };
}

export function averagingOf(subpixel: Simulation["subpixel"]): SceneSpec["averaging"] {
  if (typeof subpixel === "boolean") return { dielectric: subpixel, metal: "none" };
  const dielectric = subpixel.dielectric.type !== "Staircasing";
  if (subpixel.metal.type !== "VolumetricAveraging") return { dielectric, metal: "none" };
  return { dielectric, metal: subpixel.metal.staircase_normal_component ? "tangential" : "all" };
}
