/** What the engine cannot run, by name. */
import type { Simulation } from "../model/types.js";
import { refusedGrid } from "./support/grid.js";
import { refusedMedia } from "./support/media.js";
import { refusedModes } from "./support/modes.js";
import { refusedMonitors } from "./support/monitors.js";
import { refusedSources } from "./support/sources.js";
import { refusedWalls } from "./support/walls.js";
import type { Refusals } from "./support/refusal.js";

const FAMILIES = [refusedGrid, refusedMedia, refusedSources, refusedMonitors, refusedModes, refusedWalls];

export function* unsupportedFeatures(sim: Simulation): Refusals {
  for (const refused of FAMILIES) yield* refused(sim);
}
