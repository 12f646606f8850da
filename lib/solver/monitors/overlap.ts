import { LeapwaveError } from "../../model/diagnostics.js";
import type { OverlapMonitor, Simulation } from "../../model/types.js";
import type { Observer } from "./observer.js";
import type { Recording } from "./recording.js";

export function overlapObserver(
  sim: Simulation,
  monitor: OverlapMonitor,
  recording: Recording,
  stop?: Int32Array,
): Observer {
  throw new LeapwaveError("unsupported", `leapwave cannot run a ${monitor.type} yet.`);
}
