// The estimated time and memory of whole command-line runs, over the measured ones. Takes further files as arguments.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import { fileURLToPath } from "node:url";
import * as lw from "../dist/index.js";

const CLI = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));
const folder = mkdtempSync(join(tmpdir(), "leapwave-"));
const pulse = lw.GaussianPulse({ freq0: lw.C_0, fwidth: lw.C_0 / 5 });
const band = (length) => Array.from({ length }, (_, n) => lw.C_0 * (0.9 + (0.2 * n) / length));
const angles = (length, most) => Array.from({ length }, (_, n) => (most * n) / length);
const everywhere = { name: "m", size: [Infinity, Infinity, Infinity] };
const ball = (medium) => [{ geometry: lw.Sphere({ radius: 2 }), medium }];

const CASES = {
  "PML, 5 million cells": { size: [7, 7, 8], run_time: 4e-14 },
  "lossy sphere in absorbers": {
    size: [4, 4, 5],
    run_time: 3e-14,
    structures: ball(lw.Medium({ permittivity: 4, conductivity: 0.01 })),
    boundary_spec: lw.allSides(lw.Absorber()),
  },
  "2D": { size: [60, 40, 0], run_time: 3e-13, boundary_spec: lw.allSides(lw.PML(), { z: lw.Periodic() }) },
  "thin periodic cell": {
    size: [1, 1, 12],
    run_time: 2e-12,
    boundary_spec: lw.allSides(lw.Periodic(), { z: lw.PML() }),
  },
  "volume monitor": {
    size: [3, 3, 3],
    run_time: 1e-13,
    monitors: [lw.FieldMonitor({ ...everywhere, freqs: band(5) })],
  },
  "flux box, 200 frequencies": {
    size: [4, 4, 4],
    run_time: 1e-13,
    monitors: [lw.FluxMonitor({ name: "m", size: [3, 3, 3], freqs: band(200) })],
  },
  "far field, 90 × 180 directions": {
    size: [3, 3, 3],
    run_time: 5e-14,
    monitors: [
      lw.FieldProjectionAngleMonitor({
        name: "m",
        size: [2, 2, 2],
        freqs: band(5),
        theta: angles(90, Math.PI),
        phi: angles(180, 2 * Math.PI),
      }),
    ],
  },
  "poles everywhere": { size: [4, 4, 5], run_time: 5e-14, medium: lw.material("SiO2") },
  "movie of a plane": {
    size: [5, 5, 2],
    run_time: 1e-13,
    monitors: [lw.FieldTimeMonitor({ name: "m", size: [Infinity, Infinity, 0], interval: 2 })],
  },
};

function compare(name, file) {
  const cli = (flags, ...words) =>
    execFileSync(process.execPath, [...flags, CLI, ...words, "--json"], { stdio: "pipe" });
  const { estimates } = JSON.parse(cli([], "inspect", file));
  const peakFile = join(folder, "peak");
  const report = `import fs from "node:fs"; process.on("exit", () => fs.writeFileSync(${JSON.stringify(peakFile)}, "" + process.resourceUsage().maxRSS))`;
  const start = performance.now();
  cli(["--import", `data:text/javascript,${encodeURIComponent(report)}`], "run", file, "-o", join(folder, "out.hdf5"));
  const seconds = (performance.now() - start) / 1000;
  const bytes = 1024 * Number(readFileSync(peakFile, "utf8"));
  const round = (value) => Number(value.toFixed(2));
  return {
    case: name,
    seconds: round(seconds),
    "time ratio": round(estimates.seconds / seconds),
    MB: Math.round(bytes / 1e6),
    "memory ratio": round(estimates.memory_bytes / bytes),
  };
}

try {
  const rows = [];
  for (const [name, fields] of Object.entries(CASES)) {
    const sources = [lw.PointDipole({ polarization: "Ez", source_time: pulse })];
    const file = join(folder, "case.json");
    await lw.saveSimulation(
      lw.Simulation({ grid_spec: lw.uniformGridSpec(0.05), sources, shutoff: 0, ...fields }),
      file,
    );
    rows.push(compare(name, file));
  }
  console.table([...rows, ...process.argv.slice(2).map((file) => compare(basename(file), file))]);
} finally {
  rmSync(folder, { recursive: true });
}
