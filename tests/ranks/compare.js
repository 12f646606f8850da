// Under a launcher: compare.js KIND FIRST COUNT THREADS. Runs seeded cases on the ranks and in one process, and prints a
// line for each, with a digest of every bit of either outcome.
import { createHash } from "node:crypto";
import { slicesOf } from "../../dist/formats/hdf5/slices.js";
import { DataArray, stretchOf } from "../../dist/model/data-array.js";
import { Control } from "../../dist/runtime/control.js";
import { onRanks } from "../../dist/runtime/ranks/join.js";
import { launchOf } from "../../dist/runtime/ranks/launcher.js";
import { ENGINES_HERE } from "../../dist/solver/engines.js";
import "../quiet.js";
import { range } from "../seeded.js";
import { CASES } from "./cases.js";

const [kind, ...numbers] = process.argv.slice(2);
const [first, count, threads] = numbers.map(Number);

/** Arrays are read in slices, as for a file, but in smaller ones. */
function digestOf(outcome) {
  const hash = createHash("sha256");
  const text = JSON.stringify(outcome, (_, value) => {
    if (ArrayBuffer.isView(value)) return void hash.update(value);
    if (!(value instanceof DataArray)) return value;
    for (const slice of slicesOf(value.shape, Math.ceil(value.size / 7))) hash.update(stretchOf(value, slice));
    return value.coords;
  });
  return hash.update(text).digest("hex").slice(0, 16);
}

const control = new Control();
await onRanks(launchOf(), { job: kind, threads }, control, {
  report: console.error,
  async lead(engines) {
    for (const seed of range(count).map((n) => first + n)) {
      const outcome = CASES[kind](seed, { engines, threads });
      const split = digestOf(outcome);
      const alone = digestOf(CASES[kind](seed, { engines: ENGINES_HERE, threads: 1 }));
      console.log(
        JSON.stringify({
          seed,
          ranks: engines.ranksUsed,
          split,
          alone,
          log: kind === "special" ? outcome.log : undefined,
        }),
      );
    }
  },
});
