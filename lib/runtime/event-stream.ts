import { misuse } from "../model/diagnostics.js";
import { type Control, INTEREST, type Interest } from "./control.js";
import type { RunEvent } from "./protocol.js";

/** The caller's end of a run's events. It holds them only while someone reads. */
export class EventStream {
  private readonly queue: RunEvent[] = [];
  private wake = () => {};

  constructor(private readonly control: Control) {}

  push(event: RunEvent): void {
    if (this.control.interest === INTEREST.none) return this.control.markRead();
    this.queue.push(event);
    this.wake();
  }

  /** Yields events until `ending` settles, and throws if it rejects. Leaving early lets the run go on. */
  async *read(interest: Interest, ending: Promise<unknown>): AsyncGenerator<RunEvent, void> {
    if (this.control.interest !== INTEREST.none) {
      throw misuse("A run's events have one reader at a time. End the other loop first.");
    }
    let ended = false;
    const end = () => {
      ended = true;
      this.wake();
    };
    ending.then(end, end);
    this.control.interest = interest;
    try {
      while (!ended || this.queue.length > 0) {
        const event = this.queue.shift();
        if (event) {
          this.control.markRead();
          yield event;
        } else await new Promise<void>((resolve) => (this.wake = resolve));
      }
      await ending;
    } finally {
      this.control.interest = INTEREST.none;
      this.control.markRead(this.queue.splice(0).length);
    }
  }
}
