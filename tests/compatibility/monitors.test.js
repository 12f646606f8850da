import { fileURLToPath } from "node:url";
import { python, withClient } from "../client.js";
import { MAIN } from "../programs.js";
import { scratchFolder } from "../scratch.js";

const at = scratchFolder();

withClient(
  "the client opens the result of every kind of monitor without a warning, and finds its simulation and decay",
  () => {
    const script = fileURLToPath(new URL("every_monitor.py", import.meta.url));
    const faults = python(script, process.env.LEAPWAVE_CLIENT_RESULTS ?? at(), process.execPath, MAIN);
    expect(Object.keys(faults)).toHaveLength(7);
    expect(Object.entries(faults).filter(([, found]) => found.length > 0)).toEqual([]);
  },
  600_000,
);
