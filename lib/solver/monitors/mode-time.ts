import { LeapwaveError } from "../../model/diagnostics.js";
import type { ModeTimeMonitor, Simulation } from "../../model/types.js";
import type { Observer } from "./observer.js";
import type { Recording } from "./recording.js";

export function modeTimeObserver(
  sim: Simulation,
  monitor: ModeTimeMonitor,
  recording: Recording,
  stop?: Int32Array,
): Observer {
  throw new LeapwaveError("unsupported", `leapwave cannot run a ${monitor.type} yet.`);
}
