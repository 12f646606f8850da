import { loadAddon } from "./addon.js";

/**
 * For the rest of the process, SIGINT, SIGTERM and SIGHUP set the first element of `stop`, even while the main thread is
 * busy. One that comes over a second after the first ends the process. It displaces Node's own listeners.
 * SIGUSR1 may join them, as every launcher of ranks passes that on and then waits.
 */
export function stopOnSignals(stop: Int32Array, { alsoOnUserSignal = false } = {}): void {
  loadAddon<{ stopOnSignals(stop: Int32Array, user: boolean): void }>().stopOnSignals(stop, alsoOnUserSignal);
}
