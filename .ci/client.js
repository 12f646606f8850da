/** Runs simulations that the Tidy3D client wrote, and uses their results in it: node .ci/client.js SHARED_DIR */
import { execFileSync, spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

const PYTHON = process.env.LEAPWAVE_PYTHON ?? "python3";
const [SCRIPT, MAIN] = ["../tests/compatibility/every_monitor.py", "../dist/cli/main.js"].map((path) =>
  fileURLToPath(new URL(path, import.meta.url)),
);
process.env.MPLBACKEND = "Agg";

const opener = join(process.argv[2] ?? ".", "tidy3d", "open_in_client.py");
if (process.argv.length !== 3 || !existsSync(opener)) {
  console.error("Usage: node .ci/client.js SHARED_DIR, where SHARED_DIR holds tidy3d/open_in_client.py.");
  process.exit(2);
}

const tally = { passed: 0, failed: 0 };
function record(name, faults) {
  tally[faults.length > 0 ? "failed" : "passed"]++;
  console.log(faults.length > 0 ? `FAIL ${name}\n${faults.join("\n")}` : `PASS ${name}`);
}

const folder = mkdtempSync(join(tmpdir(), "leapwave-client-"));
try {
  const printed = execFileSync(PYTHON, [SCRIPT, folder, process.execPath, MAIN], { encoding: "utf8" });
  for (const [name, faults] of Object.entries(JSON.parse(printed))) {
    record(`${name}: runs, and opens without a warning`, faults);
    // The opener takes any data that it does not know for a far field, so it is given only the common monitors.
    if (!name.startsWith("common")) continue;
    const { status, stdout, stderr } = spawnSync(PYTHON, [opener, join(folder, `${name}.hdf5`)], { encoding: "utf8" });
    record(`${name}: open_in_client.py`, status === 0 ? [] : [stdout, stderr]);
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
