/** The warnings that a result carries. Its file keeps them in the log, as Tidy3D's format has no other place. */
import { type Diagnostic, formatDiagnostic, invalidInput, warning } from "../model/diagnostics.js";
import type { Simulation } from "../model/types.js";
import type { StoredResult } from "./document.js";

const MARK = "WARNING: ";
const DIVERGED = warning(
  "diverged",
  [],
  "The run diverged, so its data mean nothing.",
  "Lower courant, or use an Absorber in place of a PML.",
);
const LAST_DECAY = /field decay: (\d[\d.]*(?:e[+-]?\d+)?)/y;

/** A warning as one line of a log. */
export const warningLine = (found: Diagnostic): string => MARK + formatDiagnostic(found).replace(/[\r\n]+/g, " ");

/** The inverse of `warningLine`. A line does not show where its remedy starts, so that is taken as the last sentence. */
export function warningIn(line: string): Diagnostic[] {
  const code = line.startsWith(MARK) ? / \[(\w+)\]$/.exec(line) : null;
  if (!code) return [];
  const [, place, text] = /^(?:([a-z][\w/]*): )?(.*)$/s.exec(line.slice(MARK.length, code.index))!;
  const path = place?.split("/").map((key) => (/^\d+$/.test(key) ? Number(key) : key)) ?? [];
  const cut = text.lastIndexOf(". ") + 1;
  return [warning(code[1], path, text.slice(0, cut || undefined), cut ? text.slice(cut + 1) : "")];
}

export const notDecayed = (decay: number, shutoff: number): Diagnostic =>
  warning(
    "fields_not_decayed",
    ["run_time"],
    `The run ended with ${decay.toPrecision(2)} of the peak energy left` +
      (shutoff > 0 ? `, above the shutoff of ${shutoff}.` : "."),
    "Raise run_time, or spectra will show ripples.",
  );

function finalDecay(log: string): number {
  LAST_DECAY.lastIndex = Math.max(0, log.lastIndexOf("field decay: "));
  return Number(LAST_DECAY.exec(log)?.[1] ?? 0);
}

/** What a stored run warned of. Another solver's log has no such lines, but shows how far the fields decayed. */
export function storedWarnings({ simulation: { shutoff }, log, diverged }: StoredResult): Diagnostic[] {
  const logged = (log ?? "").split(/\r?\n/).flatMap(warningIn);
  if (diverged && !logged.some(({ code }) => code === "diverged")) return [...logged, DIVERGED];
  const decay = log && !log.startsWith("leapwave:") && !diverged ? finalDecay(log) : 0;
  return shutoff > 0 && decay > shutoff ? [...logged, notDecayed(decay, shutoff)] : logged;
}

interface Warned {
  readonly simulation: Simulation;
  readonly warnings?: readonly Diagnostic[];
}

/** The warnings that bear on one monitor's data: its own, and those of the run as a whole. */
export function warningsOn({ simulation, warnings = [] }: Warned, monitor: string): Diagnostic[] {
  return warnings.filter(({ path }) => {
    const [root, index] = path.slice(path[0] === "simulation" ? 1 : 0);
    return root !== "monitors" || typeof index !== "number" || simulation.monitors[index]?.name === monitor;
  });
}

/** Each code once, for a cell of a table. */
export const codesOf = (warnings: readonly Diagnostic[]): string =>
  [...new Set(warnings.map(({ code }) => code))].join(" ");

/** A diverged run's numbers mean nothing, so no analysis may turn them into plausible ones. */
export function refuseDiverged(result: { readonly diverged?: boolean; readonly warnings?: readonly Diagnostic[] }) {
  if (!result.diverged) return;
  const cause = result.warnings?.find(({ code }) => code === "diverged") ?? DIVERGED;
  throw invalidInput("result_diverged", cause.path, cause.message, cause.remedy);
}
