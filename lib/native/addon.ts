import { createRequire } from "node:module";
import { LeapwaveError } from "../model/diagnostics.js";

let addon: unknown;

/** The native addon's exports, loaded on first use. Each caller declares the part that it uses. */
export function loadAddon<Exports>(): Exports {
  try {
    addon ??= createRequire(import.meta.url)("../../build/Release/leapwave.node");
  } catch (error) {
    const cause = (error as Error).message.split("\n")[0];
    throw new LeapwaveError("internal", `The native addon did not load (${cause}). Run "npm rebuild leapwave".`);
  }
  return addon as Exports;
}
