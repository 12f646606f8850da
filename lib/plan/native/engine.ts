/** The time stepper's interface. native/engine/spec.h gives the equations and the meaning of every field. */
import type { Axis, Triple } from "../../model/axes.js";
import type { SceneSpec } from "../../model/geometry/scene-spec.js";
import { loadAddon } from "./addon.js";
import type { Samples } from "./scene.js";

export interface StaggerSpec extends Samples {
  gain: Float32Array;
  decay: Float32Array;
  feed: Float32Array;
  conductivity: Float64Array;
  depth: Float64Array;
}

export interface AxisSpec {
  cells: number;
  periodic: boolean;
  blochPhase: number;
  pmlMinus: number;
  pmlPlus: number;
  nodes: StaggerSpec;
  centres: StaggerSpec;
}

/** The numbers in a row of a table, before the four of each pole. */
export const TABLE_HEAD = 7;

export interface ResponseTable {
  poles: number;
  values: Float64Array;
  tone?: number;
  deepValues?: Float64Array;
}

export interface Nonlinearity {
  cubic: number;
  kerr: number;
  absorption: number;
  generation: number;
  recombination: number;
  carrierLoss: number;
  carrierChi: readonly [number, number];
  powers: readonly [number, number];
}

export interface Tensor {
  scale: Triple<number>;
  mixes: readonly Triple<Triple<number>>[];
}

export interface MediumSpec {
  tables: Triple<ResponseTable>;
  /** The branches of a conductor's surface impedance. */
  impedance?: readonly { resistance: number; rate: number }[];
  nonlinearity?: Nonlinearity;
  tensor?: Tensor;
}

export interface Patch {
  /** 0 to 5: Ex, Ey, Ez, Hx, Hy, Hz. */
  component: number;
  indices: Triple<Int32Array>;
}

export interface CurrentSpec {
  patch: Patch;
  part: 0 | 1;
  terms: number;
  first: number;
  signals: Float32Array;
  weights: Float32Array;
}

export interface Clock {
  first: number;
  stride: number;
  count: number;
}

export interface TransformSpec {
  clock: Clock;
  angles: Float64Array;
  lag: number;
  start: number;
  end: number;
  width: number;
}

/** For each position along an axis, the weights of some points, by their places in a patch's list. */
export type StencilRows = readonly (readonly { column: number; real: number; imag: number }[])[];

export type RecorderSpec =
  | { patch: Patch; transform: number; reduction?: Triple<StencilRows>; packed?: boolean }
  /** `filmed` tells the cuts between ranks that its samples stay where they are taken. */
  | { patch: Patch; clock: Clock; carriers?: boolean; filmed?: boolean };

export interface Tuning {
  instructionSet?: string;
  vectorAxis?: Axis;
  tileWidth?: number;
}

export interface Range {
  readonly first: number;
  readonly end: number;
}

/** One rank's part of a run that is split. */
export interface Slab {
  diamonds: { rows: number; periodic: boolean; phases: number; columns: number; shift: number };
  positions: Range;
  rank: number;
  ranks: number;
  longestPass: number;
}

export interface EngineSpec {
  axes: Triple<AxisSpec>;
  complexFields: boolean;
  scene: SceneSpec;
  magneticScene?: SceneSpec;
  media: readonly MediumSpec[];
  tones: readonly number[];
  rounds: number;
  leastOpening: number;
  /** How far the fastest wave goes in a step, µm. It selects the rule of native/engine/full_step.h for cut cells. */
  stride?: number;
  currents: readonly CurrentSpec[];
  transforms: readonly TransformSpec[];
  recorders: readonly RecorderSpec[];
  threads: number;
  tuning?: Tuning;
  slab?: Slab;
}

export interface Engine {
  /** Takes some steps, and returns the integral of E² + H² before the last of them. Throws once `stop` is set. */
  advance(steps: number): number;
  /** The sums of one frequency, as [point][real, imaginary]. */
  spectrum(recorder: number, frequency: number): Float64Array;
  /**
   * Fills `to` with the sums at a product of positions, times complex `factors`, as [position][frequency][real,
   * imaginary]. After `retire` this uses the sums up, unless it `keeps` them.
   */
  resample(
    recorder: number,
    stencils: Triple<StencilRows>,
    factors: Float64Array,
    to: Float32Array,
    keeps?: boolean,
  ): void;
  /** The samples since the last call, as [sample][point][part]. */
  takeTrace(recorder: number): Float32Array;
  /** The cell with the largest E, or the middle of those that have overflowed. */
  hottestCell(): Int32Array;
  /** A patch of the real fields as they stand. */
  peek(patch: Patch): Float32Array;
  /** One piece of what the cells remember, as native/engine/state.h describes. */
  readState(piece: number): Float32Array;
  writeState(piece: number, values: Float32Array): void;
  /** The sums of one frequency as they are kept, as [point][part][real, imaginary]; in all planes across x, or in some. */
  readSums(recorder: number, frequency: number, planes?: Range): Float64Array;
  writeSums(recorder: number, frequency: number, values: Float64Array, planes?: Range): void;
  /** Gives a recorder with a reduction the sums of one without. */
  writeUnreduced(recorder: number, frequency: number, values: Float64Array): void;
  /** Goes on from a step, once all the state and the sums of that step have been written. */
  resumeAt(step: number): void;
  describe(): { instructionSet: string; threads: number; phases: number; statePieces: number };
  /** Frees everything but the sums. */
  retire(): void;
  dispose(): void;
}

/** Where the fields of a slab are largest, as native/engine/heat.h describes. */
export interface Heat {
  hottest: Int32Array;
  size: number;
  overflowed: number;
  sums: Float64Array;
}

/** One that lives in this process. */
export interface NativeEngine extends Engine {
  heat(): Heat;
  /** How many values each cell of a piece has. Those that only other ranks hold have none. */
  stateSizes(piece: number): Uint32Array;
  /** The share of a pass for which the threads would be at work, by its schedule. */
  busyShare(): number;
}

export interface Footprint {
  /** Of fields, PML, coefficients and poles. */
  bytes: number;
  /** Of one step, in updates of one plain vector of cells. */
  work: number;
  /** That the grid can keep busy. */
  threads: number;
}

interface Exports {
  footprint(spec: EngineSpec): Footprint;
  paintingSeconds(spec: EngineSpec): number;
  Engine: new (spec: EngineSpec, stop: Int32Array) => NativeEngine;
  instructionSets(): string[];
}

/** Another thread ends the engine's work within milliseconds by setting the first element of `stop`. */
export function createEngine(spec: EngineSpec, stop: Int32Array = new Int32Array(1)): NativeEngine {
  return new (loadAddon<Exports>().Engine)(spec, stop);
}

/** What an engine would cost, from a sample of its rows. */
export function footprintOf(spec: EngineSpec): Footprint {
  return loadAddon<Exports>().footprint(spec);
}

/** How long one thread would take to find an engine's coefficients, from a timed sample of its rows. */
export function paintingSeconds(spec: EngineSpec): number {
  return loadAddon<Exports>().paintingSeconds(spec);
}

/** The kernels that this CPU can run, best first. */
export function instructionSets(): string[] {
  return loadAddon<Exports>().instructionSets();
}
