import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { showWarnings } from "../log/display.js";
import { LeapwaveError } from "../model/diagnostics.js";
import type { RunSummary } from "../results/simulation-data.js";
import { startPool } from "../runtime/pool.js";
import { ProgressDisplay } from "./progress.js";
import { EXIT_CODES, printJson } from "./report.js";
import { count, table, wallTime } from "./text.js";

export interface RunFlags {
  readonly output?: string;
  readonly threads?: number;
  readonly json?: boolean;
}

/** `npx` passes on the Ctrl-C that the terminal has already sent, so only a later one means "end at once". */
const SECOND_SIGNAL_MS = 1000;

export function interruption(): AbortSignal {
  const controller = new AbortController();
  const names = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const interrupt = () => {
    controller.abort();
    setTimeout(() => names.forEach((name) => process.off(name, interrupt)), SECOND_SIGNAL_MS).unref();
  };
  for (const name of names) process.on(name, interrupt);
  return controller.signal;
}

const defaultOutput = (input: string) => `${basename(input).replace(/\.\w+(\.gz)?$/i, "")}.result.hdf5`;

/** Compares files, not names, so that links and other spellings of the path are caught. */
export async function refuseToOverwrite(input: string, output: string): Promise<void> {
  const [a, b] = await Promise.all([input, output].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  if (a && b && a.dev === b.dev && a.ino === b.ino) {
    throw new LeapwaveError("invalid", `${output} is the input file. Give the result another name.`);
  }
}

function describe(summary: RunSummary, output: string): string {
  const times = `${wallTime(summary.seconds_setup)} setting up, ${wallTime(summary.seconds_stepping)} stepping`;
  return table([
    ["Stepped", `${count(summary.cells)} cells for ${count(summary.steps)} steps`],
    ["Time", `${times} at ${count(Math.round(summary.mcells_per_second))} million cells a second`],
    ["Field decay", summary.diverged ? "none: the run diverged" : summary.final_decay.toExponential(2)],
    ["Unspent", `${Math.round(100 * summary.cost_unspent)}% of the steps up to run_time`],
    ["Result", output],
  ]);
}

export async function runCommand(file: string, flags: RunFlags): Promise<number> {
  const { output = defaultOutput(file), threads, json } = flags;
  const signal = interruption();
  // The worker loads its modules while this thread loads the schemas and reads the file.
  startPool();
  const [{ readInput }, { run }] = await Promise.all([import("./input.js"), import("../runtime/run.js")]);
  const { simulation, warnings } = await readInput(file);
  await refuseToOverwrite(file, output);
  showWarnings(warnings);

  const running = run(simulation, { threads, signal, output });
  const display = new ProgressDisplay(process.stderr);
  try {
    for await (const progress of running.progress()) display.show(progress);
  } finally {
    display.clear();
  }
  const result = await running;
  if (json) printJson(result.summary);
  else process.stdout.write(describe(result.summary, output));
  return result.diverged ? EXIT_CODES.diverged : EXIT_CODES.done;
}
