import { csvChunks } from "../../io/csv.js";
import { LeapwaveError } from "../../model/diagnostics.js";
import { comparisonFigure } from "../../plot/figures/comparison.js";
import { COUNTING } from "../../plot/figures/monitor-view.js";
import { sliceFigure, sliceOf } from "../../plot/figures/monitor.js";
import { measurementOf, partsOf, placeText } from "../../plot/figures/quantities.js";
import type { ResultSource } from "../../results/source.js";
import type { Choice, Exploration, Questions } from "./questions.js";

const MOST_ROWS = 2_000_000;

export async function explore(
  source: ResultSource,
  choice: Questions["monitor"][0],
  other?: ResultSource,
): Promise<Exploration> {
  const slice = sliceOf(source, choice);
  const { field, axes, split, block, part } = slice;
  const dims = field.dims
    .filter((name) => field.coords[name].length > 1)
    .map((name) => {
      const [coords, index] = [
        field.coords[name],
        axes.includes(name) || split.includes(name) ? null : block[name].start,
      ];
      const measurement = measurementOf(name, coords, choice.wavelength);
      const text = index === null ? "" : placeText(measurement, coords[index]);
      return {
        name,
        label: measurement.label,
        count: coords.length,
        index,
        text,
        canSplit: axes.length === 1 && COUNTING.includes(name),
      };
    });
  return {
    figure: await (other
      ? comparisonFigure([source, other], slice, choice.names ?? ["this run", "other run"])
      : sliceFigure(source, slice)),
    fields: slice.fields.map(({ name, label }) => ({ name, label })),
    field: field.name,
    parts: partsOf(field),
    part,
    axes,
    dims,
  };
}

/** The slice that is shown, with every point and both parts of complex values. */
export async function sliceCsv(source: ResultSource, choice: Choice): Promise<string> {
  const { field, axes, block, data } = sliceOf(source, choice);
  const whole = {
    ...block,
    ...Object.fromEntries(axes.map((dim) => [dim, { start: 0, count: field.coords[dim].length, stride: 1 }])),
  };
  if (Object.values(whole).reduce((rows, { count }) => rows * count, 1) > MOST_ROWS)
    throw new LeapwaveError(
      "too_large",
      `This slice has over ${MOST_ROWS} rows. Use "leapwave export" on the result file.`,
    );
  const sliced = { monitor: data.monitor.name, quantities: [[field.name, await field.read(whole)] as const] };
  return [...csvChunks(source.result.simulation, [sliced])].join("");
}
