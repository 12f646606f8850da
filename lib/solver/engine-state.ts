/** All that an engine remembers, in the order of a checkpoint: the cells, then the running transforms. */
import type { Engine, EngineSpec, Range, RecorderSpec } from "../plan/native/engine.js";
import { keptSizes, keptWidth } from "../plan/split/slabs.js";
import { heldPieces, type Piece, type Pieces } from "./saved-run.js";

/** A recorder's sums pass in slices of about this many numbers. */
const SLICE_VALUES = 1 << 19;

/** Each recorder that has a transform, with each of its frequencies. */
function* sumsOf({ recorders, transforms }: EngineSpec): Iterable<[recorder: number, frequency: number]> {
  for (const [index, recorder] of recorders.entries()) {
    if ("transform" in recorder) for (const f of transforms[recorder.transform].angles.keys()) yield [index, f];
  }
}

/** How many numbers one frequency of a recorder has, in all and in each plane across x; and the slices of those planes. */
function layoutOf(recorder: RecorderSpec, spec: EngineSpec) {
  const [planes, rows, columns] = keptSizes(recorder);
  const perPlane = rows * columns * keptWidth(recorder, spec);
  const atOnce = Math.max(1, Math.floor(SLICE_VALUES / (perPlane || 1)));
  const slice = (n: number): Range => ({ first: n * atOnce, end: Math.min(planes, (n + 1) * atOnce) });
  const slices = Array.from({ length: Math.ceil(planes / atOnce) }, (_, n) => slice(n));
  return { values: planes * perPlane, perPlane, slices };
}

/** The pieces are read as they are asked for. */
export function* readState(engine: Engine, spec: EngineSpec): Iterable<Piece> {
  for (let n = 0, count = engine.describe().statePieces; n < count; n++) yield engine.readState(n);
  for (const [recorder, frequency] of sumsOf(spec)) {
    const { values, slices } = layoutOf(spec.recorders[recorder], spec);
    function* read() {
      for (const planes of slices) yield engine.readSums(recorder, frequency, planes);
    }
    yield { byteLength: 8 * values, slices: read() };
  }
}

/** Puts a new engine where another was at a step. Throws if the pieces do not fit. */
export function writeState(engine: Engine, spec: EngineSpec, step: number, pieces: Pieces): void {
  for (let n = 0, count = engine.describe().statePieces; n < count; n++) {
    const { length, take } = pieces.singles();
    engine.writeState(n, take(length));
  }
  for (const [recorder, frequency] of sumsOf(spec)) {
    const { values, perPlane, slices } = layoutOf(spec.recorders[recorder], spec);
    const { length, take } = pieces.doubles();
    // A checkpoint of version 1 has no reductions.
    if (length !== values) {
      engine.writeUnreduced(recorder, frequency, take(length));
      continue;
    }
    for (const planes of slices)
      engine.writeSums(recorder, frequency, take((planes.end - planes.first) * perPlane), planes);
  }
  engine.resumeAt(step);
}

/** Reads the whole state at once, so that the engine can be freed. */
export const copyOfState = (engine: Engine, spec: EngineSpec): Pieces => heldPieces(readState(engine, spec));
