// Node takes longer to find, link and compile a few hundred small modules than a small job takes to run. So the build
// joins those of the commonest commands into one script, and saves V8's compiled code for it.
import { createRequire } from "node:module";

const require = createRequire(import.meta.url);
// Importing a built-in module would load every part of it.
const { existsSync, readFileSync } = require("node:fs") as typeof import("node:fs");
const { Script } = require("node:vm") as typeof import("node:vm");

export const BUNDLED_COMMANDS = ["run", "validate", "inspect", "modes", "convert"];
export const BUNDLE = new URL("../cli-bundle/program.js", import.meta.url);
export const COMPILED = new URL("program.cache", BUNDLE);

/** Starts the bundled program, if it was built. Another version of Node ignores the compiled code. */
export function runBundle(load: (name: string) => unknown = require): import("node:vm").Script | undefined {
  if (!existsSync(BUNDLE)) return undefined;
  const cachedData = existsSync(COMPILED) ? readFileSync(COMPILED) : undefined;
  const script = new Script(readFileSync(BUNDLE, "utf8"), { filename: BUNDLE.href, cachedData });
  script.runInThisContext()(load, BUNDLE.href);
  return script;
}
