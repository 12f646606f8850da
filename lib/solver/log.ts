import { type Diagnostic, formatDiagnostic } from "../model/diagnostics.js";
import type { Report } from "./saved-run.js";

/** Tidy3D's client reads the final decay from the last line that holds these words, so they end every report. */
const DECAY = "field decay: ";
/** A report is logged each time the run has gone this share further. */
const REPORT_SHARE = 0.04;

/** The text of a result's `log`. It holds no timing, so that the same run writes the same file. */
export class RunLog {
  readonly reports: Report[] = [];
  private readonly lines: string[] = [];
  private nextReport = 0;

  constructor(
    private readonly steps: number,
    private readonly dt: number,
  ) {}

  say(line: string): void {
    this.lines.push(line.replaceAll(DECAY, "field decay "));
  }

  warn(warning: Diagnostic): void {
    this.say(`WARNING: ${formatDiagnostic(warning)}`);
  }

  report(step: number, decay: number, last: boolean): void {
    if (!last && step < this.nextReport) return;
    this.nextReport = step + REPORT_SHARE * this.steps;
    this.reports.push([step, decay]);
    const done = Math.floor((100 * step) / this.steps);
    this.lines.push(
      `Step ${step}, time ${(step * this.dt).toExponential(2)} s (${done}%), ${DECAY}${decay.toExponential(2)}`,
    );
  }

  toString(): string {
    return `${this.lines.join("\n")}\n`;
  }
}
