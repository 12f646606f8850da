import type { Diagnostic } from "../model/diagnostics.js";
import type { ProgressEvent } from "../runtime/protocol.js";
import { diagnosticsJson, printJson } from "./report.js";

/** The progress and the warnings of a run as lines of JSON on standard output, for the program that started it. */
export class EventLines {
  private readonly told = new Set<string>();

  show({ step, steps, decay, seconds }: ProgressEvent): void {
    printJson({ event: "progress", step, steps, decay, seconds });
    // A run whose reader has died would hold every core for nobody.
    if (process.stdout.errored) throw process.stdout.errored;
  }

  warn(diagnostics: readonly Diagnostic[]): void {
    for (const warning of diagnosticsJson(diagnostics)) {
      const key = JSON.stringify(warning);
      if (!this.told.has(key)) printJson({ event: "warning", ...warning });
      this.told.add(key);
    }
  }

  clear(): void {}
}
