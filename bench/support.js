import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import * as lw from "../dist/index.js";
import { planRun } from "../dist/plan/plan.js";
import { Solver } from "../dist/solver/solver.js";

export const CLI = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
export const round = (value) => Number(value.toFixed(2));

/** Calls `work` with a folder that is removed afterwards. */
export async function inScratch(work) {
  const folder = mkdtempSync(join(tmpdir(), "leapwave-"));
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true });
  }
}

export function command(words, nodeFlags = []) {
  return JSON.parse(execFileSync(process.execPath, [...nodeFlags, CLI, ...words, "--json"], { stdio: "pipe" }));
}

/** Runs a file from the command line, and returns the wall time, the peak memory and the summary. */
export function measureRun(file, folder) {
  const peakFile = join(folder, "peak");
  const report = `import fs from "node:fs"; process.on("exit", () => fs.writeFileSync(${JSON.stringify(peakFile)}, "" + process.resourceUsage().maxRSS))`;
  const start = performance.now();
  const flags = ["--import", `data:text/javascript,${encodeURIComponent(report)}`];
  const summary = command(["run", file, "-o", join(folder, "out.hdf5")], flags);
  return { seconds: (performance.now() - start) / 1000, bytes: 1024 * Number(readFileSync(peakFile, "utf8")), summary };
}

/** Runs a simulation in this thread, and returns its summary. */
export function summaryOf(simulation, options = {}) {
  const solver = new Solver(planRun(simulation), { threads: 1, ...options });
  try {
    while (!solver.done) solver.advance();
    return solver.finish().summary;
  } finally {
    solver.dispose();
  }
}

/** The highest rate of each variant over some interleaved rounds, in million cell-steps a second. */
export function bestRates(variants, rounds = 3) {
  const rates = variants.map(() => 0);
  for (let round = 0; round < rounds; round++) {
    variants.forEach(([simulation, options], n) => {
      rates[n] = Math.max(rates[n], summaryOf(simulation, options).mcells_per_second);
    });
  }
  return rates;
}

/** A dipole in a cube of `cells` to the side, inside its PML, for about `steps` steps. */
export const cube = (cells, steps, fields, fwidth = 2e12) =>
  lw.Simulation({
    size: [cells, cells, cells],
    grid_spec: lw.uniformGridSpec(1),
    sources: [lw.PointDipole({ polarization: "Ez", source_time: lw.GaussianPulse({ freq0: 1e13, fwidth }) })],
    run_time: (0.57 * steps) / lw.C_0,
    shutoff: 0,
    ...fields,
  });
