import type { Diagnostic, Path } from "../../model/diagnostics.js";

export type Refusals = Iterable<Diagnostic>;

export function refusal(path: Path, feature: string, remedy: string): Diagnostic {
  return { severity: "error", code: "unsupported", path, message: `leapwave cannot run ${feature} yet.`, remedy };
}
