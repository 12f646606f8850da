import { rm } from "node:fs/promises";
import { type Diagnostic, type ErrorCode, LeapwaveError } from "../model/diagnostics.js";
import type { Grid } from "../model/grid/grid.js";
import type { ModeSimulation, MonitorData, Simulation } from "../model/types.js";
import type { RunResult } from "../results/result.js";
import type { Conclusion } from "../solver/purpose.js";
import { type Control, INTEREST } from "./control.js";

export interface ProgressEvent {
  readonly type: "progress";
  readonly step: number;
  /** The steps in the whole `run_time`; a run whose fields decay ends sooner. */
  readonly steps: number;
  /** Simulated time, in s. */
  readonly time: number;
  /** The field energy over its peak so far. */
  readonly decay: number;
  /** Wall-clock time spent stepping, in s. */
  readonly seconds: number;
}

export interface MonitorEvent {
  /** A frame holds a time monitor's samples since its last frame; a snapshot, a frequency monitor's data so far. */
  readonly type: "frame" | "snapshot";
  readonly step: number;
  /** The monitor's name. */
  readonly name: string;
  readonly data: MonitorData;
}

export type RunEvent = ProgressEvent | MonitorEvent;

/** Asks for the modes of a simulation's last monitor, a ModeSolverMonitor, with no stepping. */
export interface ModesPlan {
  readonly modesOf: Simulation;
  /** Its grid, which the plan has made. */
  readonly grid: Grid;
  /** What was lowered to it, if anything. The result is then a ModeSimulationData. */
  readonly submitted?: ModeSimulation;
}

export interface CheckpointOptions {
  readonly path: string;
  /** In seconds. */
  readonly interval: number;
  /** Whether a run that has ended saves too, so that it can be continued. */
  readonly atEnd: boolean;
}

/** The files that a job writes, by absolute paths. */
export interface Destinations {
  readonly output?: string;
  /** A temporary file that stands for `output`. The caller flushes and renames it, so the worker waits for no disk. */
  readonly staging?: string;
  readonly checkpoint?: CheckpointOptions;
}

/** The caller's side of a run. */
export interface Listener {
  readonly control: Control;
  readonly signal?: AbortSignal;
  /** Each event has been marked as sent in `control`. */
  readonly onEvent: (event: RunEvent) => void;
}

/** A listener that wants only the progress, if that, and never falls behind. */
export function progressListener(control: Control, onProgress?: (progress: ProgressEvent) => void): Listener {
  if (onProgress) control.interest = INTEREST.progress;
  const onEvent = (event: RunEvent) => {
    control.markRead();
    if (event.type === "progress") onProgress?.(event);
  };
  return { control, onEvent };
}

export type Outcome = Omit<RunResult, "simulation"> & Pick<Conclusion, "tape" | "derivatives">;

/** An error as data, because structured cloning drops an error's own fields. */
export interface Failure {
  readonly code: ErrorCode;
  readonly message: string;
  readonly diagnostics: readonly Diagnostic[];
  readonly stack?: string;
}

export type Message = { event: RunEvent } | { outcome: Outcome } | { failure: Failure };

export const abortError = (): LeapwaveError => new LeapwaveError("aborted", "The run was interrupted.");

export function toFailure(error: unknown): Failure {
  const { message = String(error), stack } = (error ?? {}) as Partial<Error>;
  if (error instanceof LeapwaveError) return { code: error.code, message, diagnostics: error.diagnostics, stack };
  if (/bad_alloc|allocation failed|out of memory/i.test(message)) {
    const advice = "The run ran out of memory. Use a coarser grid or smaller monitors.";
    return { code: "too_large", message: advice, diagnostics: [], stack };
  }
  return { code: "internal", message, diagnostics: [], stack };
}

export function fromFailure({ code, message, diagnostics, stack }: Failure): LeapwaveError {
  return Object.assign(new LeapwaveError(code, message, diagnostics), stack === undefined ? {} : { stack });
}

/** What a job that threw on this thread failed of. */
export const failureOf = (error: unknown, control: Pick<Control, "stopped">): Failure =>
  toFailure(control.stopped ? abortError() : error);

export function throwIfStopped(control: Control): void {
  if (control.stopped) throw abortError();
}

/** A checkpoint that cannot be used costs only the steps that it held. `fault` says what was wrong with it. */
export async function despiteBadCheckpoint(path: string, run: () => Promise<Outcome>) {
  try {
    return { outcome: await run() };
  } catch (failure) {
    if (!(failure instanceof LeapwaveError && /checkpoint/.test(failure.diagnostics[0]?.code))) throw failure;
    await rm(path);
    return { outcome: await run(), fault: failure.diagnostics[0] };
  }
}
