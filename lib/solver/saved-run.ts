/** What a checkpoint holds besides the numbers of the cells, the sums and the traces. */
import { AXES, type Axis } from "../model/axes.js";
import { isList, isPlainObject } from "../model/plain.js";
import type { Cure } from "../plan/grid/fallback.js";

export interface SavedRun {
  readonly step: number;
  /** The step of the test of the decay that was due next. It is `step` unless the run ended between two tests. */
  readonly next_check: number;
  /** At `step`. The watch and the reports have yet to see it. */
  readonly energy: number;
  readonly watch: SavedWatch;
  /** Without one, every PML is in place. */
  readonly guard?: SavedGuard;
  readonly reports: readonly Report[];
  readonly seconds_stepping: number;
  /** The steps between the samples of each transform. */
  readonly strides: readonly number[];
}

export interface SavedWatch {
  readonly peak: number;
  readonly driven_peak: number;
  readonly quiet: boolean;
}

export interface SavedGuard {
  /** The energies of the last few tests. */
  readonly recent: readonly number[];
  readonly lowest: number | null;
  readonly cures: readonly Cure[];
}

export type Report = readonly [step: number, decay: number];

/** Some numbers of a saved run. Those that may be many come in slices, which are read as they are asked for. */
export type Piece = ArrayBufferView | { readonly byteLength: number; readonly slices: Iterable<ArrayBufferView> };

/** `take` gives the next numbers of a piece. All must be taken before the next piece. */
export interface Unread<Numbers> {
  readonly length: number;
  readonly take: (count: number) => Numbers;
}

/** Where the pieces come from, in the order in which they were saved. */
export interface Pieces {
  singles(): Unread<Float32Array>;
  doubles(): Unread<Float64Array>;
}

/** Reads some pieces at once, and frees each as it is taken back. */
export function heldPieces(pieces: Iterable<Piece>): Pieces {
  const held = Array.from(pieces, (piece) => {
    const bytes = new Uint8Array(piece.byteLength);
    let done = 0;
    for (const { buffer, byteOffset, byteLength } of "slices" in piece ? piece.slices : [piece]) {
      bytes.set(new Uint8Array(buffer, byteOffset, byteLength), done);
      done += byteLength;
    }
    return bytes.buffer;
  }).reverse();
  const unread = <Numbers extends Float32Array | Float64Array>(values: Numbers): Unread<Numbers> => {
    let done = 0;
    return { length: values.length, take: (count) => values.subarray(done, (done += count)) as Numbers };
  };
  return { singles: () => unread(new Float32Array(held.pop()!)), doubles: () => unread(new Float64Array(held.pop()!)) };
}

const isAmount = (value: unknown) => Number.isFinite(value) && (value as number) >= 0;
const isCount = (value: unknown) => Number.isInteger(value) && (value as number) >= 1 && (value as number) < 2 ** 31;

export const isCure = (value: unknown) =>
  isPlainObject(value) && (value.axis === undefined || AXES.includes(value.axis as Axis)) && isAmount(value.step);

const isSavedGuard = (value: unknown) =>
  isPlainObject(value) &&
  isList(value.recent) &&
  value.recent.every(isAmount) &&
  (value.lowest === null || isAmount(value.lowest)) &&
  isList(value.cures) &&
  value.cures.every(isCure);

export function isSavedRun(value: unknown): value is SavedRun {
  if (!isPlainObject(value) || !isPlainObject(value.watch)) return false;
  const { step, next_check, energy, watch, reports, seconds_stepping, strides } = value;
  return (
    isList(strides) &&
    [step, next_check, ...strides].every(isCount) &&
    (step as number) <= (next_check as number) &&
    [energy, seconds_stepping, watch.peak, watch.driven_peak].every(isAmount) &&
    typeof watch.quiet === "boolean" &&
    (value.guard === undefined || isSavedGuard(value.guard)) &&
    isList(reports) &&
    reports.every((report) => isList(report) && isCount(report[0]) && isAmount(report[1]))
  );
}
