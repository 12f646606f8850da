// h5wasm holds its WebAssembly in a string literal of 4 MB, which takes longer to parse and decode than to compile.
import { readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { runInNewContext } from "node:vm";

const EMBEDDED = /function findWasmBinary\(\)\{return binaryDecode\(('[^'\\]*(?:\\.[^'\\]*)*')\)\}/s;
const DECODER = /function binaryDecode\(bin\)\{.*?return o\}/;

/** An esbuild plugin that moves the WebAssembly into `file`, which must lie beside the bundle. */
export const h5wasmPlugin = (file) => ({
  name: "h5wasm",
  setup({ onLoad }) {
    onLoad({ filter: /h5wasm[\\/]dist[\\/]node[\\/]hdf5_util\.js$/ }, ({ path }) => {
      const source = readFileSync(path, "utf8");
      const [embedded, decoder] = [EMBEDDED.exec(source), DECODER.exec(source)];
      if (!embedded || !decoder) {
        return { contents: source, warnings: [{ text: "h5wasm has a new form. It will work, but load slowly." }] };
      }
      writeFileSync(file, runInNewContext(`${decoder[0]} binaryDecode(${embedded[1]})`));
      const reader = `function findWasmBinary(){return readWasm(new URL("${basename(file)}", import.meta.url))}`;
      return { contents: `import { readFileSync as readWasm } from "node:fs";${source.replace(EMBEDDED, reader)}` };
    });
  },
});
