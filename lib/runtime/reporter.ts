import type { MonitorData } from "../model/types.js";
import type { Stepper } from "../solver/solver.js";
import { type Control, INTEREST } from "./control.js";
import type { MonitorEvent, RunEvent } from "./protocol.js";

const PROGRESS_INTERVAL_MS = 50;
const SNAPSHOT_INTERVAL_MS = 1000;
/** Snapshots of large monitors are spaced so that they take at most this share of the run. */
const SNAPSHOT_SHARE = 0.05;

/** Decides, between batches, what the worker tells its caller. */
export class Reporter {
  private nextProgress = 0;
  private nextSnapshot = performance.now() + SNAPSHOT_INTERVAL_MS;

  constructor(
    private readonly solver: Stepper,
    private readonly control: Control,
    private readonly post: (event: RunEvent) => void,
  ) {}

  /** Blocks while the reader is behind. The last batch is always reported in full, and never waits. */
  afterBatch(): void {
    const { done, progress } = this.solver;
    const { step } = progress;
    const { interest } = this.control;
    if (interest === INTEREST.none || (!done && performance.now() < this.nextProgress)) return;
    this.send({ type: "progress", ...progress });
    if (interest === INTEREST.monitors) {
      this.sendData("frame", step, this.solver.frames());
      if (done || performance.now() >= this.nextSnapshot) this.snapshot(step);
    }
    if (!done) this.control.waitForReader();
    this.nextProgress = performance.now() + PROGRESS_INTERVAL_MS;
  }

  private snapshot(step: number): void {
    const start = performance.now();
    this.sendData("snapshot", step, this.solver.snapshot());
    const end = performance.now();
    this.nextSnapshot = end + Math.max(SNAPSHOT_INTERVAL_MS, (end - start) / SNAPSHOT_SHARE);
  }

  private sendData(type: MonitorEvent["type"], step: number, list: readonly MonitorData[]): void {
    for (const data of list) this.send({ type, step, name: data.monitor.name, data });
  }

  private send(event: RunEvent): void {
    this.control.markSent();
    this.post(event);
  }
}
