import { useContext, useEffect, useRef, useState } from "preact/hooks";
import type { Reference } from "./api.js";
import { Notice } from "./controls.js";
import { ThemeContext, useAnswer, useSize } from "./hooks.js";
import type { Marks, Space } from "./space.js";

/** The geometry in 3D. Its library is loaded when it is first shown. */
export function SolidView({ reference, ...marks }: Marks & { readonly reference: Reference }) {
  const box = useRef<HTMLDivElement>(null);
  const [size, theme, solids] = [useSize(box), useContext(ThemeContext), useAnswer(reference, "solids")];
  const [space, setSpace] = useState<Space>();
  const [fault, setFault] = useState<string>();
  useEffect(() => {
    const made = import("./space.js").then(({ Space }) => box.current && new Space(box.current));
    made.then(
      (made) => setSpace(made ?? undefined),
      () => setFault("This browser has no WebGL, which the view in 3D needs."),
    );
    return () =>
      void made.then(
        (made) => made?.dispose(),
        () => {},
      );
  }, []);
  useEffect(() => void (solids.value && space?.show(solids.value, theme)), [space, solids.value, theme]);
  useEffect(() => void (solids.value && space?.mark(marks)), [space, solids.value, theme, JSON.stringify(marks)]);
  useEffect(() => size && space?.resize(size), [space, size]);
  const [error, omitted] = [fault ?? solids.error, solids.value?.omitted];
  return (
    <div class="figure" aria-busy={solids.busy || !(space || fault)}>
      <div
        ref={box}
        class="canvas"
        tabIndex={0}
        role="group"
        aria-label="Geometry in 3D. The arrow keys turn it, and plus and minus zoom."
        onKeyDown={(event) => space?.press(event)}
      >
        <Notice error={error} />
      </div>
      <footer>
        <span class="quiet grow">
          {omitted ? `The last ${omitted} structures are left out. ` : ""}Drag or use the arrow keys to turn; scroll to
          zoom.
        </span>
        <button onClick={() => space?.home()}>Reset view</button>
      </footer>
    </div>
  );
}
