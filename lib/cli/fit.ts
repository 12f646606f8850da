import { stat } from "node:fs/promises";
import { brief, um } from "../checks/rule.js";
import { checkWritable } from "../io/atomic-file.js";
import { formatOf, writeDocument } from "../io/formats.js";
import { stringifyValue } from "../io/json-text.js";
import { type OpticalData, readOpticalData } from "../io/optical-data.js";
import { showWarnings } from "../log/display.js";
import { fitMedium } from "../materials/fit.js";
import { type Diagnostic, misuse, warning } from "../model/diagnostics.js";
import type { AnyMedium } from "../model/types.js";
import { diagnosticsJson, EXIT_CODES, printJson } from "./report.js";
import { plural, table } from "./text.js";

export interface FitFlags {
  readonly output?: string;
  readonly unit?: string;
  readonly columns?: string;
  readonly range?: readonly number[];
  readonly tolerance?: number;
  readonly maxPoles?: number;
  readonly effort?: number;
  readonly json?: boolean;
}

/** A negative k within this share of n is taken for the noise of a measurement. */
const NOISE = 0.01;

/** The two ends of `--range`, the shorter first. */
export function bandOf(range?: readonly number[]): [number, number] | undefined {
  if (range === undefined) return undefined;
  if (range.length === 2) return [Math.min(...range), Math.max(...range)];
  throw misuse("--range takes two wavelengths in µm, as in --range 0.4 0.8.");
}

/** A medium as a simulation file holds it. */
export const mediumJson = (medium: AnyMedium): unknown => JSON.parse(stringifyValue(medium));

async function checkOutput(input: string, output: string): Promise<void> {
  formatOf(output);
  const [a, b] = await Promise.all([input, output].map((path) => stat(path, { bigint: true }).catch(() => undefined)));
  if (a && b && a.dev === b.dev && a.ino === b.ino)
    throw misuse(`${output} is the input file. Give the medium another name.`);
  await checkWritable(output);
}

function withoutNoise(data: OpticalData): { k: number[]; warnings: Diagnostic[] } {
  const k = data.k.map((value, i) => (value < 0 && -value <= NOISE * data.n[i] ? 0 : value));
  const changed = k.filter((value, i) => value !== data.k[i]).length;
  const message = `k is slightly negative at ${plural(changed, "point")}, and is taken as zero there.`;
  return { k, warnings: changed > 0 ? [warning("negative_k", [], message, "Check that this is only noise.")] : [] };
}

export async function fitCommand(file: string, flags: FitFlags): Promise<number> {
  const { output, unit, tolerance, maxPoles, effort } = flags;
  if (output !== undefined) await checkOutput(file, output);
  const data = await readOpticalData(file, { unit, range: bandOf(flags.range), columns: flags.columns?.split(",") });
  const { k, warnings: noise } = withoutNoise(data);
  showWarnings(noise);
  const { medium, error, met, warnings } = fitMedium({ ...data, k }, { tolerance, maxPoles, effort });
  if (output !== undefined) await writeDocument(output, medium);

  const { wavelengths, citation = null } = data;
  const [points, poles] = [wavelengths.length, medium.poles.length];
  const range = [wavelengths[0], wavelengths[points - 1]];
  if (flags.json) {
    const report = { poles, rms_error: error, met, points, range, citation, output: output ?? null };
    printJson({ ...report, medium: mediumJson(medium), warnings: diagnosticsJson([...noise, ...warnings]) });
    return EXIT_CODES.done;
  }
  process.stdout.write(
    table([
      ["Data", `${plural(points, "point")} from ${um(range[0])} to ${um(range[1])}`],
      ["Fit", `${plural(poles, "pole")}, with eps_inf ${brief(medium.eps_inf)}`],
      ["Error", `${brief(100 * error)}% rms in n + ik, ${met ? "within" : "above"} the tolerance`],
      ["Medium", output ?? "not saved: add -o medium.json"],
    ]),
  );
  return EXIT_CODES.done;
}
