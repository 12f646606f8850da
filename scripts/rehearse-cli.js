// Runs a small job in the bundled command line, and saves the code that V8 compiled for it.
import { rmSync, writeFileSync } from "node:fs";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";
import { BUNDLE, COMPILED, runBundle } from "../dist/cli/bundle.js";

const [input, output] = ["rehearsal.json", "rehearsal.hdf5"].map((name) => fileURLToPath(new URL(name, BUNDLE)));
const plane = { size: [1, 1, 0], freqs: [2e14] };
const simulation = {
  type: "Simulation",
  size: [1, 1, 1],
  run_time: 1e-14,
  structures: [{ geometry: { type: "Box", size: [0.4, 0.4, 0.4] }, medium: { type: "Medium", permittivity: 2 } }],
  sources: [
    { type: "PointDipole", polarization: "Ez", source_time: { type: "GaussianPulse", freq0: 2e14, fwidth: 4e13 } },
  ],
  monitors: ["FluxMonitor", "FieldMonitor"].map((type) => ({ type, name: type, ...plane })),
};
writeFileSync(input, JSON.stringify(simulation));
process.argv.splice(2, Infinity, "run", input, "-o", output);

// V8 takes saved code only under the flags that it was saved with, which must be those of a fresh process.
const require = createRequire(BUNDLE);
const script = runBundle((name) => (name === "node:v8" ? { setFlagsFromString() {} } : require(name)));
process.on("exit", () => {
  writeFileSync(COMPILED, script.createCachedData());
  for (const file of [input, output]) rmSync(file, { force: true });
});
