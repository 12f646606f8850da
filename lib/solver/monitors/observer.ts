import type { MonitorData } from "../../model/types.js";
import type { Engine } from "../../native/engine.js";

/** Turns the engine's recordings into the data of one monitor. */
export interface Observer {
  /** All the data so far. */
  read(engine: Engine): MonitorData;
  /** A time monitor's two further duties. */
  readonly timed?: {
    /** Takes the new samples out of the engine, which would otherwise keep them all unreduced. */
    collect(engine: Engine): void;
    /** The samples collected since the last call, if there are any. */
    frame(): MonitorData | undefined;
  };
}
