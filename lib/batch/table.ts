/** The chosen results of a batch, as one table. */
import { writeFile } from "node:fs/promises";
import { checkWritable, writeAtomically } from "../io/atomic-file.js";
import { cellOf } from "../io/csv.js";
import { stringifyValue } from "../io/json-text.js";
import { misuse } from "../model/diagnostics.js";
import type { SimulationData } from "../results/simulation-data.js";
import { coordinatesAlong, type Measure, readMeasure } from "../studies/measure.js";

export type Row = Record<string, string | number | null>;
export type Measures = Readonly<Record<string, Measure>>;

/** One row, or one for each coordinate that the first measure of a monitor has along a dimension. */
export async function measureAll(result: SimulationData, measures: Measures, along?: string): Promise<Row[]> {
  const first = Object.values(measures).find((measure) => typeof measure !== "function");
  const places =
    along === undefined || !first ? [{}] : coordinatesAlong(result, first, along).map((at) => ({ [along]: at }));
  const rows: Row[] = places.map((place) => ({ ...place }));
  for (const [column, measure] of Object.entries(measures)) {
    const own = typeof measure === "function" ? await measure(result) : undefined;
    rows.forEach((row, n) => {
      row[column] =
        typeof measure === "function"
          ? own!
          : readMeasure(result, { ...measure, at: { ...places[n], ...measure.at } }).value;
    });
  }
  return rows;
}

export async function checkTablePath(path: string): Promise<void> {
  if (typeof path !== "string" || !/\.(csv|json)$/i.test(path))
    throw misuse(`Cannot write "${path}": a table is a .csv or a .json file.`);
  await checkWritable(path);
}

/** Every row has the same columns. */
export async function saveTable(rows: readonly Row[], path: string): Promise<void> {
  const lines = () =>
    [Object.keys(rows[0] ?? {}), ...rows.map(Object.values)].map((cells) => `${cells.map(cellOf).join(",")}\n`);
  const text = /\.json$/i.test(path) ? `${stringifyValue(rows, 2)}\n` : lines().join("");
  await writeAtomically(path, (temporary) => writeFile(temporary, text));
}
