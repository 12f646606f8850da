import { type Diagnostic, type ErrorCode, LeapwaveError } from "../model/diagnostics.js";
import { count, printable } from "./text.js";

export const EXIT_CODES = {
  done: 0,
  internal: 1,
  io: 1,
  invalid: 2,
  unsupported: 3,
  too_large: 3,
  diverged: 4,
  aborted: 130,
} as const satisfies Record<ErrorCode | "done" | "diverged", number>;

/** Errors are all shown. Warnings beyond this many with one code are counted instead. */
const WARNINGS_PER_CODE = 5;

export function printJson(value: object): void {
  process.stdout.write(`${JSON.stringify(value)}\n`);
}

/** Diagnostics as `--json` gives them. The offending value is included where it is a plain one. */
export function diagnosticsJson(diagnostics: readonly Diagnostic[]): object[] {
  return diagnostics.map(({ path, code, message, remedy, value }) => {
    const plain = typeof value === "number" && !Number.isFinite(value) ? String(value) : value;
    const simple = plain === null || ["number", "string", "boolean"].includes(typeof plain);
    return { path, code, message, remedy, ...(simple ? { value: plain } : {}) };
  });
}

export function describeDiagnostics(diagnostics: readonly Diagnostic[]): string {
  const warnings = new Map<string, number>();
  const lines: string[] = [];
  for (const { severity, code, path, message, remedy } of diagnostics) {
    if (severity === "warning") warnings.set(code, (warnings.get(code) ?? 0) + 1);
    if (severity === "warning" && (warnings.get(code) ?? 0) > WARNINGS_PER_CODE) continue;
    lines.push(`${severity}${path.length > 0 ? ` at ${path.join("/")}` : ""}: ${message} [${code}]`);
    if (remedy) lines.push(`  ${remedy}`);
  }
  for (const [code, total] of warnings) {
    if (total > WARNINGS_PER_CODE)
      lines.push(`suppressed ${count(total - WARNINGS_PER_CODE)} more like this [${code}]`);
  }
  return lines.map((line) => `${printable(line)}\n`).join("");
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
  return EXIT_CODES[error.code];
}
