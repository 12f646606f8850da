import { stat } from "node:fs/promises";
import { basename } from "node:path";
import { setFlagsFromString } from "node:v8";
import { showWarnings } from "../log/display.js";
import { misuse } from "../model/diagnostics.js";
import type { Simulation } from "../model/types.js";
import { stopOnSignals } from "../native/signals.js";
import type { RunSummary } from "../results/simulation-data.js";
import { Control } from "../runtime/control.js";
import { type Outcome, type ProgressEvent, progressListener } from "../runtime/protocol.js";
import type { RunOptions } from "../runtime/run.js";
import { addWarnings } from "../runtime/warnings.js";
import { ProgressDisplay } from "./progress.js";
import { EXIT_CODES, printJson } from "./report.js";
import { interruption } from "./signals.js";
import { count, table, wallTime } from "./text.js";

export interface RunFlags extends Omit<RunOptions, "signal"> {
  readonly json?: boolean;
}

/** V8 would optimise the code that starts HDF5, which never runs again, and the exit would wait for it. */
const PATIENT_OPTIMISER = "--wasm-tiering-budget=1000000000";

export const stemOf = (input: string): string => basename(input).replace(/\.\w+(\.gz)?$/i, "");

/** Compares files, not names, so that links and other spellings of the path are caught. */
export async function refuseToOverwrite(input: string, output: string): Promise<void> {
  const [a, b] = await Promise.all([input, output].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  if (a && b && a.dev === b.dev && a.ino === b.ino) {
    throw misuse(`${output} is the input file. Give the result another name.`);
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

type Runner = (
  simulation: Simulation,
  onProgress: (progress: ProgressEvent) => void,
) => Promise<Pick<Outcome, "summary" | "warnings" | "diverged">>;

/** Takes over the signals at once, and loads what the run needs. */
async function runnerFor(flags: RunFlags & { readonly output: string }): Promise<Runner> {
  const control = new Control();
  if (flags.server === undefined) {
    stopOnSignals(flags.checkpoint === undefined ? control.stopFlag : control.suspendFlag);
    const { runHere } = await import("../runtime/run-here.js");
    setFlagsFromString(PATIENT_OPTIMISER);
    return (simulation, onProgress) => runHere(simulation, flags, progressListener(control, onProgress));
  }
  const signal = interruption();
  const { fetchResult } = await import("../remote/run.js");
  return (simulation, onProgress) =>
    fetchResult(simulation, flags, { ...progressListener(control, onProgress), signal });
}

export async function runCommand(file: string, flags: RunFlags): Promise<number> {
  const { output = `${stemOf(file)}.result.hdf5`, json } = flags;
  const runner = await runnerFor({ ...flags, output });
  const [{ readInput }, options] = await Promise.all([import("./input.js"), import("../runtime/options.js")]);
  options.checkThreads(flags.threads);
  options.checkServerOptions(flags);
  const { simulation, warnings } = await readInput(file);
  await refuseToOverwrite(file, output);
  if (flags.server !== undefined) await options.destinationsOf({ output });
  showWarnings(warnings);

  const display = new ProgressDisplay(process.stderr);
  const result = await runner(simulation, (progress) => display.show(progress)).finally(() => display.clear());
  addWarnings(warnings, result.warnings);
  if (json) printJson(result.summary);
  else process.stdout.write(describe(result.summary, output));
  return result.diverged ? EXIT_CODES.diverged : EXIT_CODES.done;
}
