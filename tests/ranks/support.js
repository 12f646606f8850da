/** Runs the command line on ranks, in a test's folder. */
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { loadResult } from "../../dist/formats/load.js";
import * as lw from "../../dist/index.js";
import { DataArray, rawValues } from "../../dist/model/data-array.js";
import { block, dipole, fluxBox, probe, space, trace } from "../physics/support.js";
import { given, MAIN, until } from "../programs.js";
import { EFFORT, range } from "../seeded.js";
import { LAUNCHERS } from "./launchers.js";

export const [OPEN_MPI, MPICH] = Object.values(LAUNCHERS);

/** Declares some tests for each MPI. They are given its launcher, and the function that declares a test. */
export function forEachMpi(declare) {
  describe.each(Object.entries(LAUNCHERS))("%s", (_, launcher) => declare(launcher, given(launcher.installed)));
}

export function runIn(cwd, [program, ...words], env = {}) {
  return spawnSync(program, words, {
    cwd,
    encoding: "utf8",
    timeout: 200_000 * EFFORT,
    killSignal: "SIGKILL",
    env: { ...process.env, ...env },
  });
}

export const leapwave = (...words) => [process.execPath, MAIN, ...words];

/** It lets `pidOf` find each rank. */
export const signedLeapwave = (...words) => [
  "sh",
  "-c",
  'echo $$ > "pid${OMPI_COMM_WORLD_RANK:-$PMI_RANK}"; exec "$@"',
  "sh",
  ...leapwave(...words),
];

export const pidOf = (at, rank) =>
  until(() => existsSync(at(`pid${rank}`)) && Number(readFileSync(at(`pid${rank}`), "utf8")));

/** A metal ball beside a dipole, with monitors that every cut crosses. */
export const device = (changes) =>
  space({
    size: [1, 2.2, 1.4],
    structures: [
      { geometry: lw.Sphere({ center: [0, 0.1, 0], radius: 0.3 }), medium: lw.Drude({ coeffs: [[1e15, 1e14]] }) },
      block([0, 0, -0.5], [Infinity, Infinity, 0.2], { permittivity: 4 }),
    ],
    sources: [dipole("Ez", [0.1, -0.6, 0.2])],
    monitors: [
      fluxBox("box", [0.8, 2, 1.2]),
      probe("all", [0, 0, 0], { size: [Infinity, Infinity, Infinity], fields: ["Ex", "Hz"] }),
      trace("film", [0, 0, 0], { size: [0, Infinity, Infinity], interval: 40, stop: 3e-14 }),
    ],
    run_time: 4e-14,
    shutoff: 0,
    ...changes,
  });

/** All that a result's file holds, with each array as its bytes. */
export async function bitsOf(path) {
  const { data, log, diverged } = await loadResult(path);
  const bytesOf = ({ buffer, byteOffset, byteLength }) =>
    Buffer.from(buffer, byteOffset, byteLength).toString("base64");
  const spelt = (_, value) => (value instanceof DataArray ? [value.coords, bytesOf(rawValues(value))] : value);
  return lw.hash([JSON.stringify({ data, log, diverged }, spelt)]);
}

export const allPids = (at, ranks) => Promise.all(range(ranks).map((rank) => pidOf(at, rank)));
