import { misuse } from "../../model/diagnostics.js";
import type { ResultSource } from "../../results/source.js";
import { colourScale, type Figure, nearestIndex } from "../draw/figure.js";
import { overlaid } from "./lines.js";
import { type Slice, sliceFigure, sliceOf } from "./monitor.js";

/** The first image less the second, on the points of the first. */
function difference([first, second]: readonly [Figure, Figure], names: readonly [string, string]): Figure {
  const [ours, theirs] = [first.image!, second.image!];
  const [columns, rows] = (["x", "y"] as const).map((axis) =>
    Array.from(ours[axis], (at) => nearestIndex(theirs[axis], at)),
  );
  const values = ours.values.map(
    (value, n) => value - theirs.values[columns[Math.floor(n / rows.length)] * theirs.y.length + rows[n % rows.length]],
  );
  const scale = colourScale(`Δ ${ours.scale.label}`, ours.scale.unit, values, true);
  return { ...first, title: `${first.title}: ${names[0]} less ${names[1]}`, image: { ...ours, values, scale } };
}

/** A slice of one run with the same slice of another: lines over each other, or the difference of images. */
export async function comparisonFigure(
  sources: readonly [ResultSource, ResultSource],
  slice: Slice,
  names: readonly [string, string],
): Promise<Figure> {
  const { field, axes, split, block, part, wavelength } = slice;
  const fixed = field.dims.filter((dim) => !axes.includes(dim) && !split.includes(dim));
  const at = Object.fromEntries(fixed.map((dim) => [dim, field.coords[dim][block[dim].start]]));
  const other = sliceOf(sources[1], {
    monitor: slice.data.monitor.name,
    field: field.name,
    part,
    axes,
    at,
    wavelength,
  });
  const figures = [await sliceFigure(sources[0], slice), await sliceFigure(sources[1], other)] as const;
  if (figures[0].x.unit !== figures[1].x.unit)
    throw misuse(`The two runs are in ${figures[0].x.unit} and ${figures[1].x.unit}, and cannot share an axis.`);
  return axes.length === 1 ? overlaid(figures, names) : difference(figures, names);
}
