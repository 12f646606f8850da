import { validateFile } from "../io/load.js";
import { describeDiagnostics, diagnosticsJson, EXIT_CODES, printJson } from "./report.js";
import { plural, printable } from "./text.js";

export async function validateCommand(file: string, { json }: { json?: boolean }): Promise<number> {
  const { errors, warnings } = await validateFile(file);
  if (json) printJson({ errors: diagnosticsJson(errors), warnings: diagnosticsJson(warnings) });
  else {
    const verdict = `${printable(file)} is ${errors.length > 0 ? "invalid" : "valid"}`;
    const totals = `${plural(errors.length, "error")}, ${plural(warnings.length, "warning")}`;
    process.stdout.write(`${describeDiagnostics([...errors, ...warnings])}${verdict}: ${totals}.\n`);
  }
  return errors.length > 0 ? EXIT_CODES.invalid : EXIT_CODES.done;
}
