/** Tidy3D's own client, in the Python that LEAPWAVE_PYTHON names. */
import { execFileSync, spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { FORMAT_VERSION } from "../dist/model/version.js";
import { given } from "./programs.js";

const PYTHON = process.env.LEAPWAVE_PYTHON ?? "python3";
const ASK_VERSION = "from importlib.metadata import version; print(version('tidy3d'))";

export const hasClient = spawnSync(PYTHON, ["-c", ASK_VERSION], { encoding: "utf8" }).stdout?.trim() === FORMAT_VERSION;

/** `test`, for those that need the client of our format's version. */
export const withClient = given(hasClient);

/** Runs a script, and returns the JSON on its last line. The client logs to the same stream. */
export function python(script, ...args) {
  const path = script instanceof URL ? fileURLToPath(script) : script;
  const env = { ...process.env, MPLBACKEND: "Agg" };
  const output = execFileSync(PYTHON, [path, ...args], { encoding: "utf8", env, maxBuffer: 2 ** 30 });
  const lines = output.trimEnd().split("\n");
  for (const line of lines.slice(0, -1)) process.stderr.write(`${line}\n`);
  return JSON.parse(lines.at(-1));
}
