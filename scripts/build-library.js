import { chmodSync, existsSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { withBuildTools } from "./build-tools.js";
import { filesAt, fingerprint, readIfPresent, root, runNode } from "./tools.js";

const STAMP = "dist/sources.stamp";

/** The compiler leaves the output of sources that were renamed or deleted. */
function removeOrphans() {
  for (const file of filesAt("dist")) {
    const source = file.replace(/^dist/, "lib").replace(/\.(d\.ts|js)$/, ".ts");
    if (!existsSync(join(root, source))) rmSync(join(root, file));
  }
}

/** Compiles lib/ into dist/, unless it is up to date. */
export function buildLibrary() {
  const sources = fingerprint(["lib", "ui", "simulation.schema.json", "tsconfig.json", "package.json", "scripts"]);
  if (readIfPresent(join(root, STAMP)) === sources) return;
  rmSync(join(root, STAMP), { force: true });
  withBuildTools((compiler) => {
    runNode("The TypeScript compiler", [compiler, "--project", root]);
    removeOrphans();
    runNode("Bundling the command line", [join(root, "scripts/build-cli.js")]);
    runNode("Bundling the viewer", [join(root, "scripts/build-ui.js")]);
  });
  chmodSync(join(root, "dist/cli/main.js"), 0o755);
  writeFileSync(join(root, STAMP), sources);
}
