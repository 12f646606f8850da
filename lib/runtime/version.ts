import { createRequire } from "node:module";

/** Results are cached under it, so every change to a result needs a new one. */
export const SOLVER_VERSION = (createRequire(import.meta.url)("../../package.json") as { version: string }).version;
