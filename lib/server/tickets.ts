/**
 * What passes through Redis: a ticket for each attempt that is due. The job store stays the only record, so tickets may
 * be lost or repeated without harm.
 */
import { Redis } from "ioredis";
import { misuse } from "../model/diagnostics.js";
import type { Log } from "./log.js";

export interface Ticket {
  readonly id: string;
  readonly attempt: number;
}

/** What a server tells a worker that joins. */
export interface Terms {
  readonly version: string;
  readonly queue: string;
}

/** What it tells the worker whose claim it grants. */
export interface Assignment {
  readonly input: string;
  readonly hasCheckpoint: boolean;
  readonly threads: number | null;
  readonly interval: number;
  readonly seconds: number;
  readonly leaseSeconds: number;
}

export const MOST_REPORT_BYTES = 64 << 20;

/** Options for BullMQ. A Redis user need not be allowed INFO, which only its check of the version uses. */
export const WITHOUT_INFO = { skipVersionCheck: true } as const;

const MOST_RECONNECT_MS = 2000;

/** A connection that comes back by itself. With `failFast`, commands fail while it is down, and do not wait. */
export function connectQueue(address: string, log: Log, failFast: boolean): Redis {
  if (!/^rediss?:\/\//.test(address) || !URL.canParse(address))
    throw misuse("The queue's address must look like redis://127.0.0.1:6379.");
  const redis = new Redis(address, {
    maxRetriesPerRequest: failFast ? 0 : null,
    enableReadyCheck: false,
    enableOfflineQueue: !failFast,
    retryStrategy: (tries) => Math.min(100 * tries, MOST_RECONNECT_MS),
  });
  let isDown = false;
  redis.on("ready", () => ((isDown = false), log.info("The queue is connected.")));
  redis.on("error", ({ message }: Error) => {
    if (!isDown) log.warn(`The queue cannot be reached: ${message}`);
    isDown = true;
  });
  return redis;
}
