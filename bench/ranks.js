// Split runs. "rates FILE..." gives two one-thread ranks over two threads, in memory and over links of 10 and 1 Gbit/s.
// "memory [WORD]" gives the peak of the fullest of four ranks, beyond that of an empty job, over a quarter of one process's.
import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync, rmSync } from "node:fs";
import { basename, join } from "node:path";
import * as lw from "../dist/index.js";
import { MAIN } from "../tests/programs.js";
import { LAUNCHERS } from "../tests/ranks/launchers.js";
import { command, cube, inScratch, printHeadings, printRow, range, round, saved } from "./support.js";

const ROUNDS = 9;
const RANKS = 4;
const installed = Object.entries(LAUNCHERS).filter(([, launcher]) => launcher.installed);

function launched(start, words, nodeFlags = []) {
  const [program, ...rest] = [...start, process.execPath, ...nodeFlags, MAIN, ...words, "--json"];
  return JSON.parse(execFileSync(program, rest, { stdio: "pipe" }));
}

const quartiles = (values) =>
  [0.25, 0.5, 0.75].map((q) => values.toSorted((a, b) => a - b)[Math.floor(q * values.length)]);

function rates(files, folder) {
  const ways = installed.flatMap(([name, { here, across }]) => [
    [name, here(2)],
    ...["10gbit", "1gbit"].map((rate) => [`${name}, ${rate}`, across(2, rate)]),
  ]);
  printHeadings("Workload", "Way", "Median rate", "Over two threads: quartiles", "Best over best");
  for (const file of files) {
    const rateOf = (start, threads) =>
      launched(start, ["run", file, "-o", join(folder, "out.hdf5"), "--threads", threads]).mcells_per_second;
    const rounds = range(ROUNDS).map(() => [rateOf([], "2"), ...ways.map(([, start]) => rateOf(start, "1"))]);
    const bestOf = (n) => Math.max(...rounds.map((each) => each[n]));
    ["Two threads", ...ways.map(([name]) => name)].forEach((name, n) => {
      const median = Math.round(quartiles(rounds.map((each) => each[n]))[1]);
      const ratios = quartiles(rounds.map((each) => each[n] / each[0])).map(round);
      printRow(basename(file, ".json"), name, median, ratios.join(", "), round(bestOf(n) / bestOf(0)));
    });
  }
}

const everywhere = { name: "all", size: [Infinity, Infinity, Infinity] };
const metal = lw.Drude({
  coeffs: [
    [3e13, 1e12],
    [1e13, 2e12],
  ],
});
const across = (z) => ({ center: [0, 0, z], size: [Infinity, Infinity, 0] });
const lens = cube(1000, 40, {
  size: [1000, 1000, 40],
  structures: [{ geometry: lw.Box({ size: [900, 900, 10] }), medium: lw.Medium({ permittivity: 4 }) }],
  sources: [
    lw.PlaneWave({ ...across(-15), direction: "+", source_time: lw.GaussianPulse({ freq0: 1e13, fwidth: 2e12 }) }),
  ],
  monitors: [lw.FieldProjectionAngleMonitor({ name: "far", ...across(15), freqs: [1e13], theta: [0, 0.1], phi: [0] })],
});
const JOBS = {
  "An empty job": [cube(24, 20, { monitors: [lw.FieldMonitor({ ...everywhere, freqs: [1e13] })] })],
  "Vacuum in PML": [cube(400, 40)],
  "Metal in one corner": [
    cube(360, 40, { structures: [{ geometry: lw.Sphere({ center: [90, 90, 90], radius: 85 }), medium: metal }] }),
  ],
  "All fields at two frequencies": [
    cube(220, 40, { monitors: [lw.FieldMonitor({ ...everywhere, freqs: [1e13, 1.1e13] })] }),
  ],
  "The same, with a checkpoint": [
    cube(220, 40, { monitors: [lw.FieldMonitor({ ...everywhere, freqs: [1e13, 1.1e13] })] }),
    "checkpoint",
  ],
  "Four frames of all fields": [cube(240, 40, { monitors: [lw.FieldTimeMonitor({ ...everywhere, interval: 10 })] })],
  "A thin lens, with its far field": [lens],
  "The permittivity everywhere": [
    cube(330, 40, { monitors: [lw.PermittivityMonitor({ ...everywhere, freqs: [1e13] })] }),
  ],
};

async function memory(names, folder) {
  const report = `import fs from "node:fs"; process.on("exit", () => fs.writeFileSync(${JSON.stringify(join(folder, "peak"))} + process.pid, "" + process.resourceUsage().maxRSS))`;
  const peaksOf = (start, file, checkpoint) => {
    const saving = checkpoint ? ["--checkpoint", join(folder, checkpoint)] : [];
    const words = ["run", file, "-o", join(folder, "out.hdf5"), "--threads", "1", ...saving];
    launched(start, words, ["--import", `data:text/javascript,${encodeURIComponent(report)}`]);
    const files = readdirSync(folder).filter((name) => name.startsWith("peak"));
    const peaks = files.sort().map((name) => (1024 * Number(readFileSync(join(folder, name), "utf8"))) / 1e6);
    for (const name of [...files, "out.hdf5", "checkpoint"]) rmSync(join(folder, name), { force: true });
    return peaks;
  };
  let empty;
  printHeadings("Job", "One process, MB", "Ranks, MB", "Fullest over its share", "Estimate of the fullest, MB");
  for (const [name, [simulation, checkpoint]] of Object.entries(JOBS)) {
    if (empty && !names.every((part) => name.includes(part))) continue;
    const file = await saved(simulation, folder);
    const [[alone], ranks] = [[], installed[0][1].here(RANKS)].map((start) => peaksOf(start, file, checkpoint));
    empty ??= { alone, ranks };
    const fullest = Math.max(...ranks.map((peak, rank) => peak - empty.ranks[rank]));
    const ratio = fullest > 0 ? round(fullest / ((alone - empty.alone) / RANKS)) : "";
    const { estimates } = command(["inspect", file, "--ranks", String(RANKS), "--threads", "1"]);
    printRow(
      name,
      Math.round(alone),
      ranks.map(Math.round).join(", "),
      ratio,
      Math.round(estimates.memory_bytes / 1e6),
    );
  }
}

const [what, ...words] = process.argv.slice(2);
await inScratch(async (folder) => (what === "rates" ? rates(words, folder) : memory(words, folder)));
