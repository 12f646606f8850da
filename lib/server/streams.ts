/** Server-sent events: who follows which job, and what they want of it. */
import { EventEmitter } from "node:events";
import type { ServerResponse } from "node:http";
import { hasEnded, type Notice } from "../remote/api.js";
import type { Jobs } from "./jobs.js";
import { MOST_STREAMS } from "./limits.js";
import type { Wishes } from "./processes/run.js";
import { HttpError } from "./refusal.js";
import type { StoredJob } from "./store.js";

/** A reader that is this far behind misses events until it catches up. Those about the job's state always go. */
const MOST_UNSENT_BYTES = 1 << 20;
/** Keeps proxies from closing a quiet stream. */
const HEARTBEAT_MS = 15_000;

const ONLY_IF_WISHED: Readonly<Record<string, keyof Wishes>> = {
  frame: "monitors",
  snapshot: "monitors",
  field: "field",
};

export class Streams extends EventEmitter<{ wishes: [id: string] }> {
  private readonly readers = new Map<string, Map<ServerResponse, Wishes>>();
  private count = 0;

  constructor(private readonly jobs: Jobs) {
    super();
    jobs.on("change", (job) => this.readers.get(job.id)?.forEach((_, response) => this.sendJob(response, job)));
    jobs.on("notice", (id, notice) => {
      const wish = ONLY_IF_WISHED[notice.event];
      for (const [response, wishes] of this.readers.get(id) ?? []) {
        if ((!wish || wishes[wish]) && response.writableLength < MOST_UNSENT_BYTES) send(response, notice);
      }
    });
  }

  /** What all of a job's readers want together. There is one live field, which the latest of them chooses. */
  wishesOf(id: string): Wishes {
    const all = [...(this.readers.get(id)?.values() ?? [])];
    return { monitors: all.some(({ monitors }) => monitors), field: all.findLast(({ field }) => field)?.field };
  }

  requireRoom(): void {
    if (this.count >= MOST_STREAMS) throw new HttpError("busy", `${MOST_STREAMS} streams are open. Try again later.`);
  }

  add(job: StoredJob, response: ServerResponse, wishes: Wishes): void {
    response.writeHead(200, {
      "content-type": "text/event-stream",
      "cache-control": "no-store",
      "x-accel-buffering": "no",
    });
    this.sendJob(response, job);
    if (hasEnded(job) || response.destroyed) return;
    const readers = this.readers.get(job.id) ?? new Map<ServerResponse, Wishes>();
    this.readers.set(job.id, readers.set(response, wishes));
    this.count++;
    const heartbeat = setInterval(() => response.writableEnded || response.write(":\n\n"), HEARTBEAT_MS);
    response.on("close", () => {
      clearInterval(heartbeat);
      this.count--;
      if (readers.delete(response) && readers.size === 0) this.readers.delete(job.id);
      this.emit("wishes", job.id);
    });
    this.emit("wishes", job.id);
  }

  endAll(): void {
    for (const readers of this.readers.values()) for (const response of readers.keys()) response.end();
  }

  private sendJob(response: ServerResponse, job: StoredJob): void {
    send(response, { event: "job", data: JSON.stringify(this.jobs.record(job)) });
    if (hasEnded(job)) response.end();
  }
}

function send(response: ServerResponse, { event, data }: Notice): void {
  if (!response.writableEnded) response.write(`event: ${event}\ndata: ${data}\n\n`);
}
