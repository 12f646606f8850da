// Whole command-line runs: a tiny one against bare Node, two sizes of one grid, and any files given as arguments.
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import * as lw from "../dist/index.js";
import { cube, inScratch, measureRun, round } from "./support.js";

const monitors = [lw.FluxMonitor({ name: "m", size: [2, 2, 2], freqs: [1e13] })];
const withLayers = (cells, steps) => cube(cells - 24, steps, { monitors }, 1e12);

function bareNode() {
  const start = performance.now();
  execFileSync(process.execPath, ["-e", "0"]);
  return (performance.now() - start) / 1000;
}

function row(job, file, folder) {
  const { seconds, bytes, summary } = measureRun(file, folder);
  return {
    job,
    seconds: round(seconds),
    "outside stepping": `${Math.round(100 * (1 - summary.seconds_stepping / seconds))}%`,
    "Mcell-steps/s": Math.round(summary.mcells_per_second),
    "bytes a cell": Math.round(bytes / summary.cells),
  };
}

lw.setLogLevel("error");
await inScratch(async (folder) => {
  const file = join(folder, "case.json");
  await lw.saveSimulation(withLayers(28, 20), file);
  const pairs = Array.from({ length: 15 }, () => [measureRun(file, folder).seconds, bareNode()]);
  const [tiny, bare] = [0, 1].map((side) => Math.min(...pairs.map((pair) => pair[side])));
  console.log(`A tiny job takes ${round(tiny)} s, ${round(tiny / bare)} times the start-up of bare Node.`);

  const rows = [];
  for (const side of [200, 431]) {
    await lw.saveSimulation(withLayers(side, 256), file);
    rows.push(row(`${side}³ cells`, file, folder));
  }
  console.table([...rows, ...process.argv.slice(2).map((path) => row(path, path, folder))]);
});
