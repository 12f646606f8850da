import { availableParallelism } from "node:os";
import { machineMemory } from "../plan/memory.js";

export interface Resources {
  readonly cores: number;
  readonly bytes: number;
}

interface Claim extends Resources {
  readonly grant: () => void;
}

/** What this process may use, within its CPU affinity and any container's memory limit. */
export function machineResources(): Resources {
  return { cores: availableParallelism(), bytes: machineMemory() };
}

/** How many of some jobs run side by side. Jobs share cores with less loss than the threads of one job do. */
export const sideBySide = ({ cores, bytes }: Resources, jobs: number, bytesEach: number): number =>
  Math.max(1, Math.min(jobs, cores, Math.floor(bytes / bytesEach)));

/** Shares cores and memory between runs. Claims are granted in order, so small ones never starve a large one. */
export class Budget {
  private readonly waiting = new Set<Claim>();
  private readonly held = new Set<Claim>();

  constructor(readonly total: Resources) {}

  /** Runs `work` once `need` is free. A need beyond the total takes all of it. Aborting rejects with the reason. */
  async use<Result>(need: Resources, work: () => Promise<Result>, signal?: AbortSignal): Promise<Result> {
    signal?.throwIfAborted();
    let grant!: () => void;
    const turn = new Promise<void>((resolve) => (grant = resolve));
    const { cores, bytes } = this.total;
    const claim = { cores: Math.min(need.cores, cores), bytes: Math.min(need.bytes, bytes), grant };
    signal?.addEventListener("abort", grant);
    this.waiting.add(claim);
    this.admit();
    try {
      await turn;
      signal?.throwIfAborted();
      return await work();
    } finally {
      signal?.removeEventListener("abort", grant);
      this.waiting.delete(claim);
      this.held.delete(claim);
      this.admit();
    }
  }

  private admit(): void {
    for (const claim of this.waiting) {
      const fits = (key: keyof Resources) =>
        [...this.held].reduce((sum, other) => sum + other[key], claim[key]) <= this.total[key];
      if (!fits("cores") || !fits("bytes")) return;
      this.waiting.delete(claim);
      this.held.add(claim);
      claim.grant();
    }
  }
}
