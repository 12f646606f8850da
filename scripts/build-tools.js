// A global install from a git URL needs help. npm prepares its clone with a second npm, which inherits --global: that
// one installs no dependencies, and puts a link to the clone, which is about to be deleted, where the package belongs.
import { copyFileSync, existsSync, mkdirSync, realpathSync, rmSync, unlinkSync } from "node:fs";
import { join } from "node:path";
import { BuildError, packageFile, root, runNode } from "./tools.js";

const { npm_execpath, npm_config_global_prefix = "", _PACOTE_NO_PREPARE_: isClone } = process.env;
const GLOBAL_HOME = join(npm_config_global_prefix, process.platform === "win32" ? "" : "lib", "node_modules/leapwave");

function installAfresh(folder, kinds) {
  rmSync(join(folder, "node_modules"), { recursive: true, force: true, maxRetries: 10 });
  const here = ["--global=false", "--location=project", "--prefix", folder, "--ignore-scripts"];
  runNode("Installing the dependencies", [npm_execpath, "ci", ...kinds, ...here]);
}

/** Calls `build` with the path of the TypeScript compiler. */
export function withBuildTools(build) {
  const installed = packageFile("typescript/bin/tsc");
  if (installed && packageFile("esbuild")) return build(installed);
  if (!npm_execpath) throw new BuildError('TypeScript or esbuild is not installed. Run "npm install".');
  const isLinked = isClone && existsSync(GLOBAL_HOME) && realpathSync(GLOBAL_HOME) === realpathSync(root);
  if (isLinked) {
    unlinkSync(GLOBAL_HOME);
    mkdirSync(GLOBAL_HOME, { recursive: true });
  }
  installAfresh(root, ["--include=dev"]);
  build(join(root, "node_modules/typescript/bin/tsc"));
  if (!isLinked) return;
  // What the first npm had unpacked there went with the folder that the link replaced.
  for (const name of ["package.json", "package-lock.json"]) copyFileSync(join(root, name), join(GLOBAL_HOME, name));
  installAfresh(GLOBAL_HOME, ["--omit=dev", "--include=optional"]);
}
