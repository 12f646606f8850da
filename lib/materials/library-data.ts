import type { Entry } from "./library-entry.js";
export const VARIANTS: readonly Entry[] = [];
