import type { Diagnostic } from "../model/diagnostics.js";
import { makesFrequencies } from "../model/grid/media.js";
import { timeStep } from "../model/grid/time.js";
import type { MonitorData } from "../model/types.js";
import { type Cure, withCures } from "../plan/grid/fallback.js";
import type { RunPlan } from "../plan/lowering.js";
import type { CurrentSpec, Engine, EngineSpec, Tuning } from "../plan/native/engine.js";
import { poorFits } from "../plan/media/skin-warnings.js";
import { notDecayed } from "../results/warnings.js";
import { smoothed } from "../results/smoothing.js";
import { assemble } from "./assembly.js";
import type { Conclusion, Purpose } from "./purpose.js";
import { DecayWatch } from "./decay.js";
import { divergenceReport } from "./divergence.js";
import { readState, writeState } from "./engine-state.js";
import { type Engines, ENGINES_HERE } from "./engines.js";
import { type LiveField, liveField, type LiveRequest } from "./live.js";
import { RunLog, summaryOf } from "./log.js";
import type { Observer, Readout } from "./monitors/observer.js";
import { PmlGuard } from "./pml-guard.js";
import type { Piece, Pieces, SavedGuard, SavedRun } from "./saved-run.js";
import { decayGoal, truncatedFrequencies, type WeakSample, weakSamples, weakSourceWarnings } from "./weak-source.js";

export interface SolverOptions {
  readonly threads: number;
  /** Shared memory. A non-zero first element makes the call under way throw within milliseconds. */
  readonly stop?: Int32Array;
  readonly tuning?: Tuning;
  /** Those of the `SavedRun` that will be restored. */
  readonly strides?: readonly number[];
  readonly guard?: SavedGuard;
  readonly engines?: Engines;
}

/** `advance` returns at the first test of the decay after this long. */
const BATCH_MS = 20;
/** Without a shutoff, spectra are in doubt if more of the peak energy than this is left: 3% of the field. */
const RIPPLING_DECAY = 1e-3;

/** The steps between tests of the decay. It depends on the grid alone, so every machine stops at the same step. */
const checkInterval = (cells: number): number => (cells > 3e7 ? 64 : 128);

/** The steps between tests that cannot miss the peak of the briefest current, which the decay is measured against. */
function peakInterval(currents: readonly CurrentSpec[]): number {
  const briefest = currents.reduce((least, { signals, terms }) => Math.min(least, signals.length / terms), Infinity);
  return 8 * Math.ceil(briefest / 32);
}

/** What a job needs of a run, or of a series of runs that stands for one. */
export type Stepper = Pick<
  Solver,
  "done" | "progress" | "advance" | "live" | "frames" | "snapshot" | "finish" | "dispose"
>;

/** One run, taken a short batch of steps at a time. */
export class Solver {
  private engine!: Engine;
  /** Before any cure of a PML. */
  private spec!: EngineSpec;
  private observers!: readonly Observer[];
  private quietStep!: number;
  private peakInterval!: number;
  private watch!: DecayWatch;
  private weak!: readonly WeakSample[];
  private log!: RunLog;
  private warnings!: Diagnostic[];
  private step!: number;
  private nextCheck!: number;
  private readonly readout: Readout;
  private readonly engines: Engines;
  private readonly guard: PmlGuard;
  private readonly secondsSetup: number;
  private secondsStepping = 0;
  /** What the last test of the energy called for. It is made before the next step. */
  private due?: Cure;
  /** The last energy, and what was known before it. A longer run would not have tested the decay at this one's end. */
  private lastCheck?: Pick<SavedRun, "energy" | "watch" | "guard"> & { readonly reports: number };

  constructor(
    private readonly plan: RunPlan,
    private readonly options: SolverOptions,
    private readonly purpose?: Purpose,
  ) {
    const start = performance.now();
    this.readout = { threads: options.threads, stop: options.stop };
    this.engines = options.engines ?? ENGINES_HERE;
    this.guard = new PmlGuard(plan.simulation, options.guard);
    this.begin();
    this.secondsSetup = (performance.now() - start) / 1000;
  }

  get done(): boolean {
    return !this.due && (this.step >= this.plan.steps || this.watch.decayed || this.watch.diverged);
  }

  get diverged(): boolean {
    return this.watch.diverged;
  }

  get progress(): { step: number; steps: number; time: number; decay: number; seconds: number } {
    const { step, plan, watch, secondsStepping: seconds } = this;
    return { step, steps: plan.steps, time: step * timeStep(plan.simulation), decay: watch.decay, seconds };
  }

  advance(): void {
    const { cells, steps } = this.plan;
    const start = performance.now();
    while (this.due || (!this.done && performance.now() - start < BATCH_MS)) {
      if (this.due) this.cure(this.due);
      const whileDriven = this.step < this.quietStep ? this.peakInterval : Infinity;
      if (this.step === this.nextCheck) this.nextCheck += Math.min(checkInterval(cells), whileDriven);
      const end = Math.min(this.nextCheck, steps);
      const energy = this.engine.advance(end - this.step);
      this.step = end;
      for (const { timed } of this.observers) timed?.collect(this.engine);
      this.check(energy);
    }
    this.secondsStepping += (performance.now() - start) / 1000;
  }

  /** The whole state, once a step has been taken. The pieces are read as they are asked for. */
  save(): { run: SavedRun; pieces: Iterable<Piece> } {
    const { engine, spec, observers } = this;
    function* pieces() {
      yield* readState(engine, spec);
      for (const { timed } of observers) yield* timed?.save() ?? [];
    }
    const run = {
      ...this.lastCheck!,
      reports: this.log.reports.slice(0, this.lastCheck!.reports),
      step: this.step,
      next_check: this.nextCheck,
      seconds_stepping: this.secondsStepping,
      strides: spec.transforms.map(({ clock }) => clock.stride),
    };
    return { run, pieces: pieces() };
  }

  /** Puts a new solver where a saved one was. Throws if the pieces do not fit. */
  restore(run: SavedRun, pieces: Pieces): void {
    writeState(this.engine, this.spec, run.step, pieces);
    for (const { timed } of this.observers) timed?.restore(run.step, pieces);
    [this.step, this.nextCheck, this.secondsStepping] = [run.step, run.next_check, run.seconds_stepping];
    this.watch.restore(run.watch);
    for (const [step, decay] of run.reports) this.log.report(step, decay, false);
    if (this.step === this.nextCheck || this.done) this.check(run.energy);
  }

  live(request: LiveRequest): LiveField {
    return liveField(this.plan.simulation, this.engine, request);
  }

  /** The samples of time monitors that are new since the last call. */
  frames(): MonitorData[] {
    return this.observers.flatMap(({ timed }) => timed?.frame() ?? []);
  }

  /** The frequency monitors as they stand, but for projections. */
  snapshot(): MonitorData[] {
    return this.observers.flatMap((observer) =>
      observer.timed || observer.finalOnly ? [] : [observer.read(this.engine)],
    );
  }

  /** Frees the fields before the data are made, unless `live` is still wanted. */
  finish({ staysLive = false } = {}) {
    const { decay, diverged, decayed } = this.watch;
    if (decayed) this.log.say("The fields have decayed below the shutoff.");
    for (const warning of this.closingWarnings()) this.warn(warning);
    const { engine, step: steps, guard } = this;
    const conclusion: Conclusion = this.purpose?.conclude({ engine, steps, decay, diverged, cures: guard.cures }) ?? {};
    if (!staysLive) this.engine.retire();
    const readout = { ...this.readout, defers: this.engines.defers && !staysLive };
    return {
      data: this.observers.map((observer) => smoothed(this.plan.simulation, observer.read(this.engine, readout))),
      log: this.log.toString(),
      diverged,
      warnings: this.warnings as readonly Diagnostic[],
      summary: summaryOf(this.plan, {
        steps: this.step,
        setup: this.secondsSetup,
        stepping: this.secondsStepping,
        decay,
        diverged,
      }),
      ...conclusion,
    };
  }

  dispose(): void {
    this.engine.dispose();
  }

  /** With the walls that are in force. */
  private specNow(): EngineSpec {
    const { threads, tuning } = this.options;
    const spec = withCures(this.spec, this.plan.simulation, this.guard.cures);
    return { ...spec, threads, tuning: { ...spec.tuning, ...tuning } };
  }

  /** Sets the run to its first step, with nothing recorded. */
  private begin(): void {
    const { simulation, cells, steps } = this.plan;
    const { spec, excitation, observers } =
      this.purpose?.assembly() ?? assemble(this.plan, this.options.stop, this.options.strides, this.engines);
    this.spec = spec;
    this.engine = this.engines.create(this.specNow(), this.options.stop);
    this.observers = observers;
    this.quietStep = excitation.quietStep;
    this.peakInterval = peakInterval(excitation.currents);
    // An endless source has no spectrum to speak of, and a nonlinear medium makes frequencies that the sources lack.
    this.weak = this.quietStep === Infinity || makesFrequencies(simulation) ? [] : weakSamples(simulation);
    const goal = decayGoal(simulation, this.weak);
    this.watch = new DecayWatch(simulation, excitation.currents, goal);
    this.log = new RunLog(steps, timeStep(simulation));
    [this.step, this.nextCheck, this.warnings] = [0, 0, []];
    const kernels = this.engine.describe().instructionSet;
    this.log.say(
      `leapwave: ${cells} cells, up to ${steps} steps of ${timeStep(simulation).toExponential(4)} s, ${kernels}`,
    );
    if (goal < simulation.shutoff)
      this.log.say(`The source is weak at a monitor's frequency, so the shutoff is lowered to ${goal.toPrecision(2)}.`);
    for (const warning of [...excitation.warnings, ...poorFits(this.plan.simulation)]) this.warn(warning);
    for (const warning of observers.flatMap(({ warnings = [] }) => warnings)) this.warn(warning);
  }

  /** Goes on in a new engine. That needs room for a copy of the state, and without it the run starts again. */
  private cure({ axis, step }: Cure): void {
    const goesOn = step > 0 && this.engines.canCarry(this.plan.lowered.spec);
    this.due = undefined;
    this.guard.accept({ axis, step: goesOn ? step : 0 });
    if (!goesOn) {
      this.engine.dispose();
      return this.begin();
    }
    this.engine = this.engines.carry(this.engine, this.specNow(), step, this.options.stop);
  }

  private check(energy: number): void {
    const { step, watch, guard } = this;
    const quiet = step > this.quietStep;
    this.lastCheck = { energy, watch: watch.save(), guard: guard.save(), reports: this.log.reports.length };
    watch.observe(energy, quiet);
    const { decay, diverged } = watch;
    const due = guard.observe({ step, energy, decay, diverged, quiet, hottestCell: () => this.engine.hottestCell() });
    // With no steps left, harmless growth stays harmless.
    if (due && (due.step === 0 || !this.done)) this.due = due;
    this.log.report(this.step, this.watch.decay, this.done);
  }

  private warn(warning: Diagnostic): void {
    this.warnings.push(warning);
    this.log.warn(warning);
  }

  private *closingWarnings(): Iterable<Diagnostic> {
    const { simulation } = this.plan;
    const { decay, diverged } = this.watch;
    if (diverged) {
      yield divergenceReport(simulation, this.engine.hottestCell(), this.step);
      return;
    }
    yield* this.guard.warnings();
    const hasSpectra = simulation.monitors.some((monitor) => truncatedFrequencies(monitor).length > 0);
    const tolerated = simulation.shutoff || (hasSpectra ? RIPPLING_DECAY : Infinity);
    if (decay > tolerated && this.quietStep < Infinity) yield notDecayed(decay, simulation.shutoff);
    yield* weakSourceWarnings(simulation, this.weak, decay);
  }
}
