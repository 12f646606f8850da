import type { ComponentChildren } from "preact";
import { useContext, useMemo, useRef, useState } from "preact/hooks";
import type { Path } from "../lib/model/diagnostics.js";
import type { Figure } from "../lib/plot/draw/figure.js";
import { layoutOf, type Size } from "../lib/plot/draw/layout.js";
import type { Pixels } from "../lib/plot/draw/pixels.js";
import { svgOf } from "../lib/plot/draw/svg.js";
import { save } from "./api.js";
import { Notice } from "./controls.js";
import { type Loading, ThemeContext, useSize } from "./hooks.js";
import { readoutAt, stepped } from "./readout.js";

interface Props {
  readonly figure: Loading<Figure>;
  readonly highlight?: Path;
  /** For a picture that is redrawn often. */
  readonly coarse?: boolean;
  readonly onPick?: (path: Path) => void;
  /** Further buttons. */
  readonly children?: ComponentChildren;
}

const ARROWS: Readonly<Record<string, readonly [axis: 0 | 1, sign: number]>> = {
  ArrowLeft: [0, -1],
  ArrowRight: [0, 1],
  ArrowDown: [1, -1],
  ArrowUp: [1, 1],
};

const canvasOf = ({ width, height }: Size) => Object.assign(document.createElement("canvas"), { width, height });

function encode(pixels: Pixels): string {
  const canvas = canvasOf(pixels);
  canvas.getContext("2d", { willReadFrequently: true })!.putImageData(new ImageData(pixels.data, pixels.width), 0, 0);
  return canvas.toDataURL();
}

async function savePng(name: string, svg: string, { width, height }: Size): Promise<void> {
  const image = Object.assign(new Image(), { src: `data:image/svg+xml,${encodeURIComponent(svg)}` });
  await image.decode();
  const canvas = canvasOf({ width: 2 * width, height: 2 * height });
  canvas.getContext("2d")!.drawImage(image, 0, 0, canvas.width, canvas.height);
  canvas.toBlob((blob) => save(name, blob!));
}

/** A figure that fills its box. The pointer and the arrow keys read its values. */
export function FigureView({ figure: { value: figure, error, busy }, highlight, coarse, onPick, children }: Props) {
  const box = useRef<HTMLDivElement>(null);
  const [size, theme] = [useSize(box), useContext(ThemeContext)];
  const [probe, setProbe] = useState<readonly [number, number]>();
  const draw = (density: number) =>
    figure && size ? svgOf(figure, { ...size, theme, encode, highlight, density }) : "";
  const svg = useMemo(() => draw(coarse ? 0.6 : Math.min(2, devicePixelRatio)), [figure, size, theme, highlight]);
  const layout = figure && size && layoutOf(figure, size);
  // While the next figure is on its way, or has failed, the one in view is not the one that was asked for.
  const isCurrent = figure !== undefined && !busy && !error;
  const readout = figure && probe && !error ? readoutAt(figure, ...probe) : undefined;

  function onPointerMove({ clientX, clientY }: PointerEvent) {
    if (!layout) return;
    const [{ left, top }, { frame }] = [box.current!.getBoundingClientRect(), layout];
    const [x, y] = [clientX - left, clientY - top];
    const isInside =
      Math.abs(2 * (x - frame.left) - frame.width) <= frame.width + 8 &&
      Math.abs(2 * (y - frame.top) - frame.height) <= frame.height + 8;
    setProbe(isInside ? [layout.x.invert(x), layout.y.invert(y)] : undefined);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (!figure || !Object.hasOwn(ARROWS, event.key)) return;
    event.preventDefault();
    const [[axis, sign], middle] = [ARROWS[event.key], ({ domain }: Figure["x"]) => (domain[0] + domain[1]) / 2];
    setProbe(
      readout
        ? stepped(figure, readout.at, axis, sign * (event.shiftKey ? 10 : 1))
        : [middle(figure.x), middle(figure.y)],
    );
  }

  function onClick({ target }: MouseEvent) {
    const path = (target as Element).closest("[data-path]")?.getAttribute("data-path");
    if (path) onPick?.(path.split("/").map((key) => (/^\d+$/.test(key) ? Number(key) : key)));
  }

  return (
    <div class="figure" aria-busy={busy}>
      <div
        ref={box}
        class="canvas"
        tabIndex={0}
        role="group"
        aria-label="Figure. The arrow keys read its values."
        {...{ onPointerMove, onKeyDown, onClick }}
        onPointerLeave={() => setProbe(undefined)}
      >
        {/* svgOf escapes every name. */}
        <div class={error ? "drawing stale" : "drawing"} dangerouslySetInnerHTML={{ __html: svg }} />
        {readout && layout && (
          <i class="probe" style={{ left: `${layout.x(readout.at[0])}px`, top: `${layout.y(readout.at[1])}px` }} />
        )}
        <Notice error={error} />
      </div>
      <footer>
        <output class="readout" aria-label="Value under the pointer">
          {readout?.text}
        </output>
        {children}
        <button disabled={!isCurrent} onClick={() => save(`${figure!.title}.svg`, draw(2))}>
          SVG
        </button>
        <button disabled={!isCurrent} onClick={() => savePng(`${figure!.title}.png`, draw(2), size!)}>
          PNG
        </button>
      </footer>
    </div>
  );
}
