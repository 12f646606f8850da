// A silicon splitter, from a GDS file to Touchstone. Usage: node examples/splitter.js [OUTPUT.s3p]
import { fileURLToPath } from "node:url";
import { C_0, copy, loadLayout, saveSMatrix, smatrix } from "leapwave";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const output = process.argv[2] ?? "splitter.s3p";

const { simulation, ports, freqs } = await loadLayout(beside("splitter.gds"), beside("soi.stack.json"));

// TE light is even about the middle of the silicon, which halves each run. The arms mirror each other, which saves one.
const half = copy(simulation, { symmetry: [0, 0, 1] });
const result = await smatrix(half, ports, { freqs, symmetries: [{ opt2: "opt3" }] });
await saveSMatrix(result, output);

const power = (port, f) =>
  result.s
    .select({ f, output: `${port}@0`, input: "opt1@0" })
    .abs()
    .item() ** 2;

console.table(
  freqs.map((f) => {
    const [back, upper, lower] = ["opt1", "opt2", "opt3"].map((port) => power(port, f));
    if (!(Math.abs(upper - lower) < 0.005 && upper + lower > 0.8)) process.exitCode = 1;
    return {
      "wavelength (µm)": Number((C_0 / f).toFixed(3)),
      "upper arm": Number(upper.toFixed(4)),
      "lower arm": Number(lower.toFixed(4)),
      reflected: Number(back.toFixed(4)),
    };
  }),
);

const { passivity, reciprocity } = result;
if (!(passivity.error < 0.01 && reciprocity.error < 0.01)) process.exitCode = 1;
console.log(`The largest singular value is ${passivity.singular_value.toFixed(4)}.`);
console.log(`S differs from its transpose by ${reciprocity.error.toExponential(1)}. Wrote ${output}.`);
