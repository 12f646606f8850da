/** `npx` passes on the Ctrl-C that the terminal has already sent, so only a later one means "end at once". */
const SECOND_SIGNAL_MS = 1000;

/** Raised by Ctrl-C, SIGTERM or SIGHUP. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  const names = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  const interrupt = () => {
    controller.abort();
    setTimeout(() => names.forEach((name) => process.off(name, interrupt)), SECOND_SIGNAL_MS).unref();
  };
  for (const name of names) process.on(name, interrupt);
  return controller.signal;
}

export const raised = (signal: AbortSignal): Promise<unknown> =>
  signal.aborted ? Promise.resolve() : new Promise((resolve) => signal.addEventListener("abort", resolve));
