import { resolve } from "node:path";
import { checkResultPath } from "../io/hdf5/result-file.js";
import { LeapwaveError } from "../model/diagnostics.js";
import type { Simulation } from "../model/types.js";
import { toWire } from "../model/wire.js";
import { planRun } from "../plan/plan.js";
import { SimulationData } from "../results/simulation-data.js";
import { simulationOrThrow, validateSimulation } from "../simulation/validate.js";
import { Control, INTEREST } from "./control.js";
import { EventStream } from "./event-stream.js";
import { checkThreads } from "./options.js";
import { budget, execute } from "./pool.js";
import { abortError, type ProgressEvent, type RunEvent } from "./protocol.js";
import { addWarnings } from "./warnings.js";

export interface RunOptions {
  /** Native threads for this run; by default, one per core. The result does not depend on it. */
  readonly threads?: number;
  /** Stops the run, which then rejects with the code "aborted". */
  readonly signal?: AbortSignal;
  /** A `.hdf5` or `.h5` file for the result. It is checked before the run and written by the worker. */
  readonly output?: string;
}

/**
 * A run under way: a promise of its result, and a stream of its events for one reader at a time. The run pauses while
 * that reader is behind, and goes on if the reader leaves.
 */
export interface Run extends Promise<SimulationData>, AsyncIterable<RunEvent> {
  /** The progress events alone, which spares the worker from reading the monitors. */
  progress(): AsyncIterable<ProgressEvent>;
}

function checkOptions({ threads, signal, output, ...unknown }: RunOptions): void {
  const refuse = (message: string) => {
    throw new LeapwaveError("invalid", message);
  };
  for (const name of Object.keys(unknown)) refuse(`run has no option "${name}". Use threads, signal or output.`);
  checkThreads(threads);
  if (signal !== undefined && typeof signal?.addEventListener !== "function") refuse("signal must be an AbortSignal.");
  if (output !== undefined && typeof output !== "string") refuse("output must be a path, as a string.");
}

async function perform(given: Simulation, options: RunOptions, control: Control, stream: EventStream) {
  checkOptions(options);
  const { signal, threads = budget.total.cores } = options;
  if (signal?.aborted) throw abortError();
  const validation = validateSimulation(given);
  const simulation = simulationOrThrow(validation);
  const plan = planRun(simulation);
  const warnings = validation.warnings;
  const output = options.output && resolve(options.output);
  if (options.output !== undefined) await checkResultPath(options.output);

  const stop = () => control.stop();
  signal?.addEventListener("abort", stop);
  try {
    const work = () => execute({ plan: toWire(plan), output, threads }, control, (event) => stream.push(event));
    const outcome = await budget.use({ cores: threads, bytes: plan.memoryBytes }, work, signal);
    const all = addWarnings(warnings, outcome.warnings);
    return new SimulationData({ ...outcome, simulation, warnings: all });
  } catch (error) {
    throw signal?.aborted ? abortError() : error;
  } finally {
    signal?.removeEventListener("abort", stop);
  }
}

/**
 * Runs a simulation on a worker thread. Concurrent runs wait their turn for cores and memory. A run that diverges
 * still resolves, with `diverged` set; every failure is a `LeapwaveError`.
 *
 * @example
 * const running = run(simulation, { output: "result.hdf5" });
 * for await (const { step, decay } of running.progress()) console.log(step, decay);
 * const result = await running;
 */
export function run(simulation: Simulation, options: RunOptions = {}): Run {
  const control = new Control();
  const stream = new EventStream(control);
  const result = perform(simulation, options, control, stream);
  return Object.assign(result, {
    [Symbol.asyncIterator]: () => stream.read(INTEREST.monitors, result),
    async *progress() {
      for await (const event of stream.read(INTEREST.progress, result)) if (event.type === "progress") yield event;
    },
  });
}
