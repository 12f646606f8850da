import { LeapwaveError } from "../../model/diagnostics.js";
import { Budget } from "../../runtime/budget.js";
import { CHECK_HEAP_MEGABYTES, CHECK_SECONDS } from "../limits.js";
import type { Tasks } from "./child.js";
import { Crash, ProcessPool } from "./pool.js";

const AT_ONCE = 2;

/** Reads users' files in processes of their own, under a limit of time and of memory. */
export class Checker {
  private readonly pool = new ProcessPool("checks", AT_ONCE, [`--max-old-space-size=${CHECK_HEAP_MEGABYTES}`]);
  private readonly turns = new Budget({ cores: AT_ONCE, bytes: 0 });

  perform<Name extends Exclude<keyof Tasks, "run">>(task: Name, input: Parameters<Tasks[Name]>[0]) {
    const once = () =>
      this.pool.use(async (process) => {
        let isLate = false;
        const timer = setTimeout(() => ((isLate = true), process.kill()), 1000 * CHECK_SECONDS);
        try {
          return await process.perform(task, input);
        } catch (error) {
          if (!isLate && !(error instanceof Crash && /heap/.test(error.message))) throw error;
          const limits = `${CHECK_SECONDS} s or ${CHECK_HEAP_MEGABYTES} MB`;
          throw new LeapwaveError("too_large", `Reading the file took more than ${limits}. Make it simpler.`);
        } finally {
          clearTimeout(timer);
        }
      });
    // A process can die through no fault of its task.
    const twice = () => once().catch((error: unknown) => (error instanceof Crash ? once() : Promise.reject(error)));
    return this.turns.use({ cores: 1, bytes: 0 }, twice);
  }

  close(): Promise<void> {
    return this.pool.close();
  }
}
