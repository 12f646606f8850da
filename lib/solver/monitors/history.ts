import type { TimeSamples } from "../../model/grid/monitor-grid.js";
import type { MonitorData } from "../../model/types.js";
import type { Reel } from "../../plan/monitors/film.js";
import type { Observer, Readout } from "./observer.js";

/** The observer of a time monitor. `assemble` is given the times, and each reel's values as [point][time]. */
export function historyObserver<Kind extends Reel>(
  reels: readonly Kind[],
  { first, stride, count }: TimeSamples,
  dt: number,
  assemble: (times: Float64Array, values: ReturnType<Kind["since"]>[], readout?: Readout) => MonitorData,
): Observer {
  /** The number of samples before each piece, and after the last. */
  const starts = [0];
  const taken = () => starts[starts.length - 1];
  let sent = 0;
  const since = (piece: number, readout?: Readout): MonitorData => {
    const length = taken() - starts[piece];
    const times = Float64Array.from({ length }, (_, n) => (first + (starts[piece] + n) * stride) * dt);
    const values = reels.map((reel) => reel.since(piece) as ReturnType<Kind["since"]>);
    return assemble(times, values, readout);
  };
  return {
    read: (_, readout) => since(0, readout),
    timed: {
      collect(engine) {
        const [times = 0] = reels.map((reel) => reel.collect(engine));
        if (times > 0) starts.push(taken() + times);
      },
      *save() {
        for (let piece = 0; piece < starts.length - 1; piece++) {
          const times = starts[piece + 1] - starts[piece];
          for (const reel of reels) yield { byteLength: 4 * times * reel.points, slices: reel.slices(piece) };
        }
      },
      restore(step, saved) {
        const due = reels.length > 0 ? Math.min(count, Math.max(0, Math.ceil((step - first) / stride))) : 0;
        while (taken() < due) {
          let times: number | undefined;
          for (const reel of reels) {
            const piece = saved.singles();
            times ??= Math.min(Math.floor(piece.length / reel.points), due - taken());
            if (piece.length !== reel.points * times) {
              // Damage shows only once a piece has been read, and explains more.
              piece.take(piece.length);
              throw new Error("a time monitor has other samples");
            }
            reel.restore(times, piece.take);
          }
          starts.push(taken() + times!);
        }
      },
      frame() {
        const from = sent;
        sent = starts.length - 1;
        return from < sent ? since(from) : undefined;
      },
    },
  };
}
