import type { ProgressEvent } from "../runtime/protocol.js";
import { count, wallTime } from "./text.js";

const BAR_CELLS = 20;
const PLAIN_INTERVAL_SECONDS = 10;
const ERASE_TO_END = "\x1b[K";

type Output = Pick<NodeJS.WriteStream, "write"> & { readonly isTTY?: boolean; readonly columns?: number };

/** The time left is an upper bound, because a run ends early once its fields have decayed. */
function status({ step, steps, decay, seconds }: ProgressEvent): string {
  const percent = String(Math.floor((100 * step) / steps)).padStart(3);
  const left = step > 0 ? `  at most ${wallTime((seconds * (steps - step)) / step)} left` : "";
  return `${percent}%  decay ${decay.toExponential(1)}${left}  step ${count(step)}`;
}

/** One line that is redrawn on a terminal; elsewhere, a plain line now and then. */
export class ProgressDisplay {
  private readonly redraws: boolean;
  private nextPlainLine = PLAIN_INTERVAL_SECONDS;

  constructor(private readonly output: Output) {
    this.redraws = output.isTTY === true && process.env.TERM !== "dumb";
  }

  show(progress: ProgressEvent): void {
    if (this.redraws) {
      const filled = Math.round(BAR_CELLS * Math.min(1, progress.step / progress.steps));
      const line = `${"█".repeat(filled)}${"░".repeat(BAR_CELLS - filled)} ${status(progress)}`;
      // A line that wrapped could not be redrawn.
      this.output.write(`\r${line.slice(0, (this.output.columns || 80) - 1)}${ERASE_TO_END}`);
    } else if (progress.seconds >= this.nextPlainLine) {
      this.nextPlainLine = progress.seconds + PLAIN_INTERVAL_SECONDS;
      this.output.write(`${status(progress)}\n`);
    }
  }

  clear(): void {
    if (this.redraws) this.output.write(`\r${ERASE_TO_END}`);
  }
}
