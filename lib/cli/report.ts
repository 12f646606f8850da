import { describeDiagnostics } from "../log/display.js";
import { type Diagnostic, type ErrorCode, LeapwaveError } from "../model/diagnostics.js";
import { isList, isPlainObject } from "../model/plain.js";
import { printable } from "./text.js";

export { describeDiagnostics };

export const EXIT_CODES = {
  done: 0,
  internal: 1,
  io: 1,
  invalid: 2,
  unsupported: 3,
  too_large: 3,
  diverged: 4,
  slower: 5,
  aborted: 130,
} as const satisfies Record<ErrorCode | "done" | "diverged" | "slower", number>;

/** How much of an offending value `--json` repeats. The path leads to the rest. */
const VALUE_LIMITS = { depth: 3, items: 16 };

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** A value as JSON, with "…" for whatever is past the limits or is not plain data. */
function abridged(value: unknown, depth = VALUE_LIMITS.depth): unknown {
  if (typeof value === "number") return Number.isFinite(value) ? value : String(value);
  if (value == null || typeof value === "string" || typeof value === "boolean") return value;
  if (depth > 0 && isList(value)) {
    const items = value.slice(0, VALUE_LIMITS.items).map((item) => abridged(item, depth - 1));
    return items.length < value.length ? [...items, "…"] : items;
  }
  if (depth === 0 || !isPlainObject(value)) return "…";
  const fields = Object.entries(value).filter(([key]) => key !== "attrs");
  return Object.fromEntries(fields.slice(0, VALUE_LIMITS.items).map(([key, item]) => [key, abridged(item, depth - 1)]));
}

/** Diagnostics as `--json` gives them. */
export function diagnosticsJson(diagnostics: readonly Diagnostic[]): object[] {
  return diagnostics.map(({ path, code, message, remedy, value }) => ({
    path,
    code,
    message,
    remedy,
    value: abridged(value),
  }));
}

/** A failure as `--json` gives it. `errors` is never empty, so one reader serves every command. */
export function failureJson({ code, message, diagnostics }: LeapwaveError): object {
  const withSeverity = (wanted: string) => diagnosticsJson(diagnostics.filter(({ severity }) => severity === wanted));
  const errors = diagnostics.length > 0 ? withSeverity("error") : [{ path: [], code, message }];
  return { error: { code, message }, errors, warnings: withSeverity("warning") };
}

/** Tells the user why a command failed, and returns its exit code. */
export function reportFailure(thrown: unknown, json: boolean): number {
  const { message = String(thrown), stack = message } = (thrown ?? {}) as Partial<Error>;
  const error = thrown instanceof LeapwaveError ? thrown : new LeapwaveError("internal", message);
  if (error.diagnostics.length > 0) process.stderr.write(describeDiagnostics(error.diagnostics));
  else if (error.code === "internal") process.stderr.write(`${stack.split("\n").map(printable).join("\n")}\n`);
  else process.stderr.write(`error: ${printable(message)}\n`);
  if (json) printJson(failureJson(error));
  return EXIT_CODES[error.diagnostics.some(({ code }) => code === "study_diverged") ? "diverged" : error.code];
}
