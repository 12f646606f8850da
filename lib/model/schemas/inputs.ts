/** The schemas of everything that goes into a simulation. Those of results are in ./results.ts, which a run does not load. */
export * from "./boundaries.js";
export * from "./datasets.js";
export * from "./geometry.js";
export * from "./grid-spec.js";
export * from "./media.js";
export * from "./medium-effects.js";
export * from "./mode-spec.js";
export * from "./monitors.js";
export * from "./simulation.js";
export * from "./source-time.js";
export * from "./sources.js";
export * from "./structures.js";
