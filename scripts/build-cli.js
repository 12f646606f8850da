// Builds dist/cli-bundle, which lib/cli/bundle.ts describes.
import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { basename, dirname, join, relative, sep } from "node:path";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";
import { BUNDLE, BUNDLED_COMMANDS } from "../dist/cli/bundle.js";
import { h5wasmPlugin } from "./h5wasm-plugin.js";
import { root } from "./tools.js";

const dist = join(root, "dist");
const outfile = fileURLToPath(BUNDLE);
const folder = dirname(outfile);
/** The packages that go into the bundle, as every run waits for them, and the notices that must go with them. */
const LICENCES = { zod: "LICENSE", h5wasm: "LICENSE.txt", commander: "LICENSE" };

/** Workers, data and the addon are found from a module's own place. */
const keepPlaces = {
  name: "keep-places",
  setup({ onLoad }) {
    onLoad({ filter: /\.js$/ }, ({ path }) => {
      const place = relative(dist, path).split(sep).join("/");
      if (place.startsWith("..")) return undefined;
      const url = `new URL(${JSON.stringify(`../${place}`)}, import.meta.url).href`;
      return { contents: readFileSync(path, "utf8").replaceAll("import.meta.url", url) };
    });
  },
};

const leaveOut = {
  name: "leave-out",
  setup({ onResolve, onLoad }) {
    // Commander loads this, and with it all of Node's networking, for a feature that is not used here.
    onResolve({ filter: /^node:child_process$/ }, ({ path, importer }) =>
      importer.includes("commander") ? { path, namespace: "unused" } : undefined,
    );
    onLoad({ filter: /./, namespace: "unused" }, () => ({ contents: "" }));
    onResolve({ filter: /./ }, ({ path, kind, importer }) => {
      const isCommand = kind === "dynamic-import" && basename(dirname(importer)) === "commands";
      const isPackage = kind !== "entry-point" && /^[\w@]/.test(path);
      if (isCommand && !BUNDLED_COMMANDS.includes(basename(path, ".js"))) return { external: true };
      return isPackage && !Object.hasOwn(LICENCES, path.split("/")[0]) ? { external: true } : undefined;
    });
  },
};

rmSync(folder, { recursive: true, force: true });
mkdirSync(folder);
await build({
  entryPoints: [join(dist, "cli/program.js")],
  outfile,
  bundle: true,
  format: "cjs",
  platform: "node",
  target: "node20",
  supported: { "dynamic-import": false },
  minifyWhitespace: true,
  lineLimit: 200,
  banner: { js: '(function (require, bundleUrl) { "use strict";' },
  footer: { js: "})" },
  define: { "import.meta.url": "bundleUrl" },
  plugins: [keepPlaces, leaveOut, h5wasmPlugin(join(folder, "hdf5.wasm"))],
  logLevel: "warning",
});
for (const [name, file] of Object.entries(LICENCES)) {
  const folders = createRequire(import.meta.url).resolve.paths(name);
  const notice = folders.map((modules) => join(modules, name, file)).find(existsSync);
  copyFileSync(notice, join(folder, `${name}.LICENSE`));
}
// Without the addon the rehearsal fails part of the way, and still saves what it has compiled.
spawnSync(process.execPath, [join(root, "scripts/rehearse-cli.js")], { stdio: "ignore" });
