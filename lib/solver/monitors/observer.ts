import { type BlockReader, wholeBlock } from "../../model/blocks.js";
import { adoptArray, type DataArray, type DataArrayInit, deferredArray } from "../../model/data-array.js";
import type { Diagnostic } from "../../model/diagnostics.js";
import type { DataCotangent } from "../../model/gradients.js";
import type { MonitorData } from "../../model/types.js";
import type { Spectra } from "../../plan/monitors/recording.js";
import type { Seeds } from "../../plan/monitors/seeds.js";
import type { Engine } from "../../plan/native/engine.js";
import type { Piece, Pieces } from "../saved-run.js";

/** What a long readout may use. It throws soon after the first element of `stop` is set. */
export interface Readout {
  readonly threads: number;
  readonly stop?: Int32Array;
  /** Arrays on the grid may leave their numbers unread until they are written. */
  readonly defers?: boolean;
}

/** An array of singles, from its numbers or from what reads any block of them. */
export function arrayOf(
  init: Pick<DataArrayInit, "type" | "coords" | "complex">,
  source: Float32Array | BlockReader<Float32Array>,
  readout?: Readout,
): DataArray {
  if (typeof source !== "function") return adoptArray({ ...init, values: source });
  const array = deferredArray({ ...init, storage: "Float32Array" }, source);
  if (readout?.defers && array.size > 0) return array;
  return adoptArray({ ...init, values: array.size > 0 ? source(wholeBlock(array.shape)) : new Float32Array() });
}

/** The sizes of an array that runs as [outer][frequency][inner][part]. */
export interface ArrayLayout {
  readonly outer: number;
  readonly inner?: number;
  readonly parts: 1 | 2;
}

/** For complex arrays of one size, whose last dimension is the frequency. */
export const layoutsOf = (names: readonly string[], outer: number): Record<string, ArrayLayout> =>
  Object.fromEntries(names.map((name) => [name, { outer, parts: 2 }]));

/** The way back from a monitor's data to the sums that they are made of. */
export interface Pullback {
  /** Of the arrays that can be differentiated. */
  readonly layouts: Readonly<Record<string, ArrayLayout>>;
  /** The arrays that cannot. */
  readonly others?: readonly string[];
  /** The values of the former. Data that are a linear map of the sums, whatever the media, go without. */
  readonly arrays?: (sums: Spectra, readout: Readout) => Readonly<Record<string, ArrayLike<number>>>;
  /** Adds the derivatives by the sums to `seeds`. Only a pullback with `arrays` may read `sums`. */
  apply(cotangent: DataCotangent, seeds: Seeds, sums: Spectra, readout: Readout): void;
}

/** Turns the engine's recordings into the data of one monitor. */
export interface Observer {
  /** All the data so far. */
  read(engine: Engine, readout?: Readout): MonitorData;
  readonly pullback?: Pullback;
  /** What setting the monitor up brought to light. */
  readonly warnings?: readonly Diagnostic[];
  /** Reading costs too much for snapshots. */
  readonly finalOnly?: true;
  /** A time monitor's further duties. */
  readonly timed?: {
    /** Takes the new samples out of the engine, which would otherwise keep them all unreduced. */
    collect(engine: Engine): void;
    /** The samples collected since the last call, if there are any. */
    frame(): MonitorData | undefined;
    /** All the samples so far, as the pieces of a checkpoint. */
    save(): Iterable<Piece>;
    /** Takes back the samples of the steps before `step`. */
    restore(step: number, pieces: Pieces): void;
  };
}

/** One whose data owe nothing to the engine. */
export interface SteplessObserver extends Observer {
  read(engine?: Engine, readout?: Readout): MonitorData;
}
