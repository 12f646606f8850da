import { misuse } from "../../model/diagnostics.js";
import type { ResultSource } from "../../results/source.js";
import { extentOf, type Figure } from "../draw/figure.js";
import type { MonitorView } from "./monitor-view.js";
import { sliceFigure, sliceOf } from "./monitor.js";

const MOST_FRAMES = 150;

/** A time monitor's picture at even steps through its times, all on one scale. */
export async function* framesOf(source: ResultSource, view: MonitorView): AsyncGenerator<Figure> {
  const slice = sliceOf(source, view);
  const times = slice.field.coords.t;
  if (!times || slice.axes.includes("t"))
    throw misuse(
      "An animation needs a FieldTimeMonitor over a line, a plane or a volume. Save others as .png or .svg.",
    );
  const stride = Math.ceil(times.length / MOST_FRAMES);
  const starts = Array.from({ length: Math.ceil(times.length / stride) }, (_, n) => n * stride);
  const frameAt = (start: number) =>
    sliceFigure(source, { ...slice, block: { ...slice.block, t: { start, count: 1, stride: 1 } } });
  const extents: number[] = [];
  for (const start of starts) {
    const { image, series = [] } = await frameAt(start);
    const lists = image ? [image.values] : series.map(({ y }) => y);
    if (lists.some((list) => list.some((value) => value !== 0 && Math.abs(value) < 1e37)))
      extents.push(...(image?.scale.domain ?? extentOf(lists)));
  }
  const domain = extentOf([extents]);
  for (const start of starts) {
    const figure = await frameAt(start);
    yield figure.image
      ? { ...figure, image: { ...figure.image, scale: { ...figure.image.scale, domain } } }
      : { ...figure, y: { ...figure.y, domain } };
  }
}
