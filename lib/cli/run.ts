import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { showWarnings } from "../log/display.js";
import { LeapwaveError } from "../model/diagnostics.js";
import { stopOnSignals } from "../native/signals.js";
import type { RunSummary } from "../results/simulation-data.js";
import { Control } from "../runtime/control.js";
import { addWarnings } from "../runtime/warnings.js";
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

/** V8 would optimise the code that starts HDF5, which never runs again, and the exit would wait for it. */
const PATIENT_OPTIMISER = "--wasm-tiering-budget=1000000000";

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
  const control = new Control();
  stopOnSignals(control.stopFlag);
  const [{ readInput }, { runHere }] = await Promise.all([import("./input.js"), import("../runtime/run-here.js")]);
  const { simulation, warnings } = await readInput(file);
  await refuseToOverwrite(file, output);
  showWarnings(warnings);

  setFlagsFromString(PATIENT_OPTIMISER);
  const display = new ProgressDisplay(process.stderr);
  const running = runHere(simulation, { threads, output, control, onProgress: (progress) => display.show(progress) });
  const result = await running.finally(() => display.clear());
  addWarnings(warnings, result.warnings);
  if (json) printJson(result.summary);
  else process.stdout.write(describe(result.summary, output));
  return result.diverged ? EXIT_CODES.diverged : EXIT_CODES.done;
}
