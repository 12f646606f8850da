import { batch, type BatchJob, type BatchOptions } from "../batch/batch.js";
import type { Row } from "../batch/table.js";
import { showWarnings } from "../log/display.js";
import { parseMeasures, parseSweep } from "./batch-flags.js";
import { BatchDisplay } from "./progress.js";
import { diagnosticsJson, EXIT_CODES, failureJson, printJson } from "./report.js";
import { refuseToOverwrite } from "./run.js";
import { interruption } from "./signals.js";
import { columns, count, plural, printable, wallTime } from "./text.js";

export interface BatchFlags extends Omit<BatchOptions, "sweep"> {
  readonly sweep?: string[];
  readonly measure?: string[];
  readonly json?: boolean;
}

function outcomeOf({ status, cached, summary, error }: BatchJob): string {
  if (error) return `failed: ${error.message.split("\n")[0]}`;
  return `${status} ${cached ? "(cached)" : `in ${wallTime(summary!.seconds_setup + summary!.seconds_stepping)}`}`;
}

/** The name of a job only repeats its swept values, unless there are several files. */
function describe(table: readonly Row[], showsNames: boolean): string {
  const headings = Object.keys(table[0]).slice(showsNames ? 0 : 1);
  const cell = (value: Row[string]) =>
    typeof value === "number" ? String(Number(value.toPrecision(6))) : (value ?? "");
  const short = (value: Row[string]) =>
    typeof value === "number" && Math.abs(value) >= 1e6 ? value.toExponential(5) : cell(value);
  return columns([headings, ...table.map((row) => headings.map((heading) => short(row[heading])))]);
}

export async function batchCommand(files: string[], { sweep, measure, json, ...options }: BatchFlags): Promise<number> {
  for (const file of options.output === undefined ? [] : files) await refuseToOverwrite(file, options.output!);
  const display = new BatchDisplay(process.stderr);
  const seen = new Set<string>();
  let ended = 0;
  const { jobs, table } = await batch(files, {
    ...options,
    sweep: parseSweep(sweep),
    measures: parseMeasures(measure),
    signal: interruption(),
    onProgress: (progress, job) => display.show(job, progress),
    onJob(job, total) {
      display.end(job.index, `[${++ended}/${total}] ${job.name}: ${outcomeOf(job)}`);
      // Most warnings would repeat at every point of a sweep.
      showWarnings(job.warnings.filter(({ code, path }) => !seen.has(`${code}${path}`) && seen.add(`${code}${path}`)));
    },
  }).finally(() => display.clear());

  const withStatus = (wanted: BatchJob["status"]) => jobs.filter(({ status }) => status === wanted).length;
  if (json) {
    const plain = ({ warnings, error, ...job }: BatchJob) => ({
      ...job,
      warnings: diagnosticsJson(warnings),
      error: error && failureJson(error),
    });
    printJson({ jobs: jobs.map(plain), table });
  } else {
    const tally = `${count(jobs.filter(({ cached }) => cached).length)} cached, ${count(withStatus("diverged"))} diverged, ${count(withStatus("failed"))} failed`;
    const written =
      options.output === undefined
        ? describe(table, files.length > 1 || !sweep)
        : `Wrote ${printable(options.output)}.\n`;
    process.stdout.write(`${written}${plural(jobs.length, "job")}: ${tally}.\n`);
  }
  return withStatus("failed") > 0
    ? EXIT_CODES.internal
    : withStatus("diverged") > 0
      ? EXIT_CODES.diverged
      : EXIT_CODES.done;
}
