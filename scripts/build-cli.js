// Usage: node scripts/build-cli.js [dist]. Replaces the compiler's cli/main.js with a bundle of it.
// Node takes longer to find and link a few hundred small modules than a small job takes to run.
import { copyFileSync, existsSync, mkdirSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join, relative, resolve, sep } from "node:path";
import { build } from "esbuild";
import { h5wasmPlugin } from "./h5wasm-plugin.js";
import { root } from "./tools.js";

const dist = resolve(process.argv[2] ?? join(root, "dist"));
const CHUNKS = "cli-bundle";
/** The packages that go into the bundle, as every run waits for them, and the notices that must go with them. */
const LICENCES = { zod: "LICENSE", h5wasm: "LICENSE.txt" };

/** Workers, data and the addon are found from a module's own place. Every output file lies one folder below dist/. */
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

const keepPackagesApart = {
  name: "keep-packages-apart",
  setup({ onResolve }) {
    onResolve({ filter: /^[\w@]/ }, ({ path, kind }) =>
      kind === "entry-point" || Object.hasOwn(LICENCES, path.split("/")[0]) ? undefined : { external: true },
    );
  },
};

rmSync(join(dist, CHUNKS), { recursive: true, force: true });
mkdirSync(join(dist, CHUNKS));
await build({
  entryPoints: { "cli/main": join(dist, "cli/main.js") },
  outdir: dist,
  allowOverwrite: true,
  chunkNames: `${CHUNKS}/[name]-[hash]`,
  bundle: true,
  splitting: true,
  format: "esm",
  platform: "node",
  target: "node20",
  plugins: [keepPlaces, keepPackagesApart, h5wasmPlugin(join(dist, CHUNKS, "hdf5.wasm"))],
  logLevel: "warning",
});
for (const [name, file] of Object.entries(LICENCES)) {
  const folders = createRequire(import.meta.url).resolve.paths(name);
  const notice = folders.map((folder) => join(folder, name, file)).find(existsSync);
  copyFileSync(notice, join(dist, CHUNKS, `${name}.LICENSE`));
}
