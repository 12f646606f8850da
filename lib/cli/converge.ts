import { showWarnings } from "../log/display.js";
import { LeapwaveError } from "../model/diagnostics.js";
import type { Estimate } from "../runtime/estimate.js";
import { type Convergence, type ConvergenceLevel, converge } from "../studies/converge.js";
import type { MonitorMeasure } from "../studies/measure.js";
import { readInput } from "./input.js";
import { diagnosticsJson, EXIT_CODES, printJson } from "./report.js";
import { watched } from "./study.js";
import { bytes, count, table, wallTime } from "./text.js";

export interface ConvergeFlags extends Omit<MonitorMeasure, "at"> {
  readonly at?: string;
  readonly levels?: number;
  readonly ratio?: number;
  readonly maxSeconds?: number;
  readonly threads?: number;
  readonly json?: boolean;
}

function parsePosition(text: string): MonitorMeasure["at"] {
  const entries = text.split(",").map((pair) => {
    const [dim, value, ...rest] = pair.split("=").map((side) => side.trim());
    if (!dim || !value || rest.length > 0)
      throw new LeapwaveError("invalid", `--at cannot read "${pair}". Write it like f=2e14,x=0.5,direction=-.`);
    return [dim, Number.isNaN(Number(value)) ? value : Number(value)] as const;
  });
  return Object.fromEntries(entries);
}

const row = (cells: readonly string[]) => `${cells.map((cell) => cell.padStart(14)).join("")}\n`;

function describePlan(estimates: readonly Estimate[]): string {
  const seconds = estimates.reduce((sum, level) => sum + level.seconds, 0);
  const memory = Math.max(...estimates.map((level) => level.memory_bytes));
  const cost = `${estimates.length} levels need about ${wallTime(seconds)} and ${bytes(memory)}.`;
  return `${cost}\n${row(["Step (µm)", "Cells", "Time", "Value"])}`;
}

const describeLevel = ({ step, cells, seconds, value }: ConvergenceLevel) =>
  row([step.toPrecision(4), count(cells), wallTime(seconds), value.toPrecision(7)]);

function describe({ quantity, order, value, error, reliable }: Convergence): string {
  return table([
    ["Measured", quantity],
    ["Order", order?.toFixed(2) ?? (reliable ? "none: the levels agree to rounding" : "none fits")],
    [reliable ? "Extrapolated" : "Finest level", `${value.toPrecision(7)} ± ${error.toPrecision(2)}`],
  ]);
}

export async function convergeCommand(file: string, flags: ConvergeFlags): Promise<number> {
  const { monitor, field, part, at, json, ...options } = flags;
  const measure = { monitor, field, part, at: at === undefined ? undefined : parsePosition(at) };
  const { simulation, warnings } = await readInput(file);
  showWarnings(warnings);
  const result = await watched((hooks, clear) => {
    const print = (text: string) => {
      clear();
      if (!json) process.stdout.write(text);
    };
    return converge(simulation, measure, {
      ...options,
      ...hooks,
      onPlan: (estimates) => print(describePlan(estimates)),
      onLevel: (level) => print(describeLevel(level)),
    });
  });
  if (json) printJson({ ...result, warnings: diagnosticsJson(result.warnings) });
  else process.stdout.write(`\n${describe(result)}`);
  return EXIT_CODES.done;
}
