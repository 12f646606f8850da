/** One rank's part of a split run. Each method takes and gives plain data, so that the first rank can call it from afar. */
import { freemem } from "node:os";
import type { Triple } from "../../model/axes.js";
import { type Block, blockOf, product, setBlock } from "../../model/blocks.js";
import { type Film, positionsOf, reelHere, transposed } from "../../plan/monitors/film.js";
import type { EngineSpec, NativeEngine, Patch, Range, StencilRows } from "../../plan/native/engine.js";
import { createEngine } from "../../plan/native/engine.js";
import { ENGINES_HERE } from "../../solver/engines.js";
import { fingerprint } from "./state-pieces.js";

export class Part {
  private engine!: NativeEngine;
  /** By recorder. */
  private readonly films = new Map<number, { shape: number[]; reel: ReturnType<typeof reelHere> }>();

  constructor(
    private readonly threads: number,
    private readonly stop: Int32Array,
  ) {}

  build(spec: EngineSpec, films: readonly Film[]) {
    this.dispose();
    this.engine = createEngine({ ...spec, threads: this.threads }, this.stop);
    for (const film of films) this.films.set(film.recorder, { shape: positionsOf(film), reel: reelHere(film) });
    return this.engine.describe();
  }

  carry(spec: EngineSpec, step: number): void {
    this.engine = ENGINES_HERE.carry(this.engine, { ...spec, threads: this.threads }, step, this.stop) as NativeEngine;
  }

  freeBytes(): number {
    return freemem();
  }

  advance(steps: number): number {
    try {
      return this.engine.advance(steps);
    } catch (failure) {
      // The other ranks would wait for this one's rows.
      Atomics.store(this.stop, 0, 1);
      throw failure;
    }
  }

  spectrum(recorder: number, frequency: number): Float64Array {
    return this.engine.spectrum(recorder, frequency);
  }

  resample(recorder: number, stencils: Triple<StencilRows>, factors: Float64Array): Float32Array {
    const values = new Float32Array(factors.length * product(stencils.map(({ length }) => length)));
    this.engine.resample(recorder, stencils, factors, values, true);
    return values;
  }

  takeTrace(recorder: number): Float32Array {
    return this.engine.takeTrace(recorder);
  }

  heat() {
    return this.engine.heat();
  }

  peek(patch: Patch): Float32Array {
    return this.engine.peek(patch);
  }

  /** Of the cells of a piece that this rank holds. */
  stateSizes(piece: number): Uint32Array {
    const all = this.engine.stateSizes(piece);
    let held = 0;
    for (let cell = 0; cell < all.length; cell++) if (all[cell] > 0) all[held++] = all[cell];
    return all.subarray(0, held);
  }

  readState(piece: number) {
    return { sizes: this.stateSizes(piece), values: this.engine.readState(piece).subarray(1) };
  }

  writeState(piece: number, values: Float32Array): void {
    const own = new Float32Array(1 + values.length);
    own[0] = fingerprint(this.engine.stateSizes(piece));
    own.set(values, 1);
    this.engine.writeState(piece, own);
  }

  readSums(recorder: number, frequency: number, planes: Range): Float64Array {
    return this.engine.readSums(recorder, frequency, planes);
  }

  writeSums(recorder: number, frequency: number, values: Float64Array, planes: Range): void {
    this.engine.writeSums(recorder, frequency, values, planes);
  }

  writeUnreduced(recorder: number, frequency: number, values: Float64Array): void {
    this.engine.writeUnreduced(recorder, frequency, values);
  }

  resumeAt(step: number): void {
    this.engine.resumeAt(step);
  }

  /** Returns how many times are new, or 0 where the rank has samples of a film but none of its positions. */
  collect(recorder: number): number {
    return this.films.get(recorder)!.reel.collect(this.engine);
  }

  /** A block of [time][x][y][z] in one piece. */
  readFrames(recorder: number, piece: number, block: Block): Float32Array {
    const { shape, reel } = this.films.get(recorder)!;
    return blockOf(reel.pieces[piece], [reel.pieces[piece].length / reel.points, ...shape], block);
  }

  writeFrames(recorder: number, piece: number, times: number, block: Block, values: Float32Array): void {
    const { shape, reel } = this.films.get(recorder)!;
    setBlock((reel.pieces[piece] ??= new Float32Array(times * reel.points)), [times, ...shape], block, values);
  }

  /** A block of [x][y][z][time] in the pieces from one on. */
  readHistory(recorder: number, first: number, { offset, count }: Block): Float32Array {
    const { reel } = this.films.get(recorder)!;
    const frames = reel.pieces.slice(first).map(({ length }, n) => {
      const block = { offset: [0, ...offset.slice(0, 3)], count: [length / reel.points, ...count.slice(0, 3)] };
      return this.readFrames(recorder, first + n, block);
    });
    const points = product(count.slice(0, 3));
    const history = transposed(frames, points);
    return blockOf(history, [points, history.length / points], { offset: [0, offset[3]], count: [points, count[3]] });
  }

  retire(): void {
    this.engine.retire();
  }

  dispose(): void {
    this.engine?.dispose();
    this.films.clear();
  }
}
