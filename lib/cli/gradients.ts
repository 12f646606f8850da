/** The two runs of a gradient, for a program that works out the objective itself. */
import { setFlagsFromString } from "node:v8";
import { checkWritable, refuseInput } from "../formats/atomic-file.js";
import { readDocument } from "../formats/formats.js";
import { readCotangents, writeDerivatives } from "../formats/gradient-arrays.js";
import { damagedTape } from "../formats/hdf5/attachment.js";
import { checkResultPath, writeResult } from "../formats/hdf5/result-file.js";
import { identityOf } from "../formats/same-file.js";
import { type Diagnostic, misuse } from "../model/diagnostics.js";
import { showWarnings } from "../model/log/display.js";
import { requestFrom } from "../model/simulation/gradient-request.js";
import type { Control } from "../runtime/control.js";
import { readGradientJob, writeGradientJob } from "../runtime/gradient-files.js";
import { type GradientJob, type GradientOutcome, performGradient } from "../runtime/gradient-job.js";
import { checkServerOptions, checkThreads, type ServerOptions } from "../runtime/options.js";
import { type ProgressEvent, progressListener } from "../runtime/protocol.js";
import type { SplitEngines } from "../runtime/ranks/split-engines.js";
import { addWarnings } from "../runtime/warnings.js";
import { outputPathOf, withOutput } from "./default-output.js";
import { EventLines } from "./events.js";
import { readInput } from "./input.js";
import { ProgressDisplay } from "./progress.js";
import { asOneJob, type RankFlags, steppingJob } from "./ranks.js";
import { isResultOf, PATIENT_OPTIMISER, reportRun, SMALL_NURSERY } from "./run.js";
import { interruption } from "./signals.js";

interface Flags extends ServerOptions, RankFlags {
  readonly json?: boolean;
  readonly events?: boolean;
}

/** Returns what carries out a job, and shows its progress and its warnings. */
function runnerFor(flags: Flags, control: Control, engines?: SplitEngines) {
  const signal = flags.server === undefined ? undefined : interruption();
  return async (job: GradientJob, warnings: readonly Diagnostic[]): Promise<GradientOutcome> => {
    const perform = signal ? (await import("../server/client/gradient.js")).gradientOnServer : performGradient;
    const events = flags.events ? new EventLines() : undefined;
    const display = events ?? new ProgressDisplay(process.stderr);
    showWarnings(warnings);
    events?.warn(warnings);
    const listener = { ...progressListener(control, (progress: ProgressEvent) => display.show(progress)), signal };
    const outcome = await perform(job, { ...flags, memory: flags.maxMemory, engines }, listener).finally(() =>
      display.clear(),
    );
    events?.warn(outcome.warnings);
    addWarnings(warnings, outcome.warnings);
    return outcome;
  };
}

type Perform = ReturnType<typeof runnerFor>;

/** `work` gives its outcome, and the file that it wrote. */
function carryOut(
  files: readonly (string | undefined)[],
  flags: Flags,
  work: (perform: Perform) => Promise<[GradientOutcome, string]>,
): Promise<number> {
  checkThreads(flags.threads);
  checkServerOptions(flags);
  for (const flag of [SMALL_NURSERY, PATIENT_OPTIMISER]) setFlagsFromString(flag);
  const job = steppingJob(files, flags);
  return asOneJob(job, flags, async (engines) => {
    const [outcome, output] = await work(runnerFor(flags, job.control, engines));
    return reportRun(outcome, output, flags, engines);
  });
}

type ForwardFlags = Flags & { readonly request: string; readonly tape: string; readonly output?: string };
type AdjointFlags = Flags & { readonly cotangents: string; readonly output: string };

export const forwardCommand = (file: string, flags: ForwardFlags): Promise<number> =>
  carryOut([file, flags.request, flags.tape, flags.output], flags, (perform) => forward(file, flags, perform));

export const adjointCommand = (file: string, flags: AdjointFlags): Promise<number> =>
  carryOut([file, flags.cotangents, flags.output], flags, (perform) => adjoint(file, flags, perform));

async function forward(file: string, flags: ForwardFlags, perform: Perform): Promise<[GradientOutcome, string]> {
  const naming = { input: file, given: flags.output, ending: ".result.hdf5" };
  const output = outputPathOf(naming);
  refuseInput(output);
  if (identityOf(output) === identityOf(flags.tape))
    throw misuse("The tape and the output are one file. Give each a name.");
  const { simulation, warnings } = await readInput(file);
  const request = requestFrom(await readDocument(flags.request));
  await checkResultPath(output);
  await checkWritable(flags.tape);
  const cameFromInput = (path: string) => isResultOf(path, simulation);
  const outcome = await withOutput({ ...naming, cameFromInput }, async () => {
    const ended = await perform({ simulation, request }, warnings);
    await writeGradientJob(flags.tape, { simulation, request, tape: ended.tape });
    await writeResult(output, { ...ended, simulation });
    return ended;
  });
  return [outcome, output];
}

async function adjoint(file: string, flags: AdjointFlags, perform: Perform): Promise<[GradientOutcome, string]> {
  const { job } = await readGradientJob(file);
  if (!job.tape) throw damagedTape(file, "it holds no forward run");
  const cotangents = await readCotangents(flags.cotangents, job.simulation);
  await checkResultPath(flags.output);
  const outcome = await perform({ ...job, cotangents }, []);
  await writeDerivatives(flags.output, outcome.derivatives!);
  return [outcome, flags.output];
}
