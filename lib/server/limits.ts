import { machineMemory } from "../plan/memory.js";

/** What a server refuses. Sizes are in bytes. */
export interface Limits {
  readonly upload: number;
  readonly unpacked: number;
  /** Jobs that wait. */
  readonly queue: number;
  /** Of one job, and of all those that run on this machine at once. */
  readonly memory: number;
  /** Wall time of one job. */
  readonly seconds: number;
}

export const defaultLimits = (): Limits => ({
  upload: 256e6,
  unpacked: 1e9,
  queue: 10_000,
  memory: Math.floor(0.9 * machineMemory()),
  seconds: 7 * 24 * 3600,
});

/** Timers hold no more. */
export const MOST_SECONDS = 2_000_000;
/** Uploads that are being received or checked. */
export const MOST_UPLOADS = 64;
export const CHECK_SECONDS = 60;
export const CHECK_HEAP_MEGABYTES = 2048;
/** A job is set aside once its process has died this many times with no checkpoint between. */
export const MOST_CRASHES = 3;
export const MOST_LOG_CHARACTERS = 32_000;
/** Of the errors or of the warnings in one answer. */
export const MOST_FINDINGS = 1000;
export const MOST_STREAMS = 4096;
