import type { StudyOptions } from "../studies/jobs.js";
import { ProgressDisplay } from "./progress.js";
import { interruption } from "./signals.js";

/** Gives a study Ctrl-C and a progress line, which follows the run that started last. `clear` removes the line. */
export async function watched<Result>(study: (hooks: StudyOptions, clear: () => void) => Promise<Result>) {
  const signal = interruption();
  const seen = new Set<string>();
  let [followed, display] = ["", new ProgressDisplay(process.stderr)];
  const onProgress: StudyOptions["onProgress"] = (progress, job) => {
    if (!seen.has(job)) [followed, display] = [job, new ProgressDisplay(process.stderr)];
    seen.add(job);
    if (job === followed) display.show(progress);
  };
  try {
    return await study({ signal, onProgress }, () => display.clear());
  } finally {
    display.clear();
  }
}
