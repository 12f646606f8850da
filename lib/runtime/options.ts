import { LeapwaveError } from "../model/diagnostics.js";
import { MOST_THREADS } from "../plan/plan.js";

export function checkThreads(threads: number | undefined): void {
  if (threads === undefined || (Number.isInteger(threads) && threads >= 1 && threads <= MOST_THREADS)) return;
  throw new LeapwaveError("invalid", `threads must be a whole number from 1 to ${MOST_THREADS}, not ${threads}.`);
}
