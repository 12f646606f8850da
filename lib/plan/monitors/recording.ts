import { FIELD_COMPONENTS, mapAxes, type Triple } from "../../model/axes.js";
import { type Block, blockOf, within } from "../../model/blocks.js";
import { abs, type Complex, complex, div, multiply } from "../../model/complex.js";
import { ETA_0 } from "../../model/constants.js";
import { numTimeSteps, timeStep } from "../../model/grid/time.js";
import type { ApodizationSpec, Simulation } from "../../model/types.js";
import { hasComplexFields } from "../grid/complex-fields.js";
import type { Clock, Engine, Patch, RecorderSpec, StencilRows, TransformSpec } from "../native/engine.js";
import type { Excitation } from "../sources/excitation.js";
import { type Film, type Reel, reelHere, takeTrace } from "./film.js";
import { type FieldProbe, type Probe, reducedAxes } from "./probes.js";
import { matrixOf, orderOf, resampler, spreader } from "./resample.js";
import { atFrequency, type Seeds } from "./seeds.js";

/** The engine, or sums that were kept of it. */
export type Spectra = Pick<Engine, "spectrum">;

/** Adds to `seeds` what follows from the derivative of an objective by a reader's values at one frequency. */
export type Pull = (seeds: Seeds, frequency: number, derivative: Float64Array) => void;

/** The normalised field of a probe at one of its frequencies, in V/µm or A/µm, as [point][real, imaginary]. */
export interface SpectrumReader {
  (engine: Spectra, frequency: number): Float64Array;
  readonly pull: Pull;
}

/** The same at a probe's positions and all frequencies, as [position][frequency][real, imaginary]; or a block of it. */
export interface FieldReader {
  (engine: Engine, block?: Block): Float32Array;
  readonly pull: Pull;
}

/** The field of a probe at its times since the last call, in V/µm or A/µm, as [time][point][part]. */
export type TraceReader = (engine: Engine) => Float32Array;

export interface Band {
  readonly freqs: readonly number[];
  readonly apodization: ApodizationSpec;
}

/** How much faster than the least possible rate the fields are sampled. */
const SAMPLING_MARGIN = 1.1;
/** A Gaussian flank spreads a spectrum by this many times its inverse width. */
const FLANK_BANDWIDTH = 6;

const patchOf = ({ component, indices }: Probe): Patch => ({ component: FIELD_COMPONENTS.indexOf(component), indices });
const isMagnetic = ({ component }: Probe) => component[0] === "H";
const unitOf = (probe: Probe) => (isMagnetic(probe) ? ETA_0 : 1);
const identity = ({ length }: ArrayLike<number>) =>
  Array.from({ length }, (_, column) => [{ column, real: 1, imag: 0 }]);

const blendOf = ({ indices, blend }: Probe) =>
  blend &&
  mapAxes((axis) => (axis === blend.axis ? matrixOf([blend.weights], indices[axis]).rows : identity(indices[axis])));

/** The transpose of a probe's blend. */
function unblender({ indices, blend }: Probe): (derivative: Float64Array) => Float64Array {
  if (!blend) return (derivative) => derivative;
  const own = (axis: number) => Array.from(indices[axis], (index) => new Map([[index, complex(1)]]));
  return spreader({ indices, stencils: mapAxes((axis) => (axis === blend.axis ? [blend.weights] : own(axis))) });
}

const factorAt = (factors: Float64Array, frequency: number) =>
  complex(factors[2 * frequency], factors[2 * frequency + 1]);

/** `spread` takes a derivative to the recorder's whole patch. */
const pullOf =
  (recorder: number, factors: Float64Array, spread: (derivative: Float64Array) => Float64Array): Pull =>
  (seeds, frequency, derivative) =>
    seeds.add(recorder, frequency, spread(derivative), factorAt(factors, frequency));

/** Pulls back a derivative at all `count` frequencies, which runs as [point][frequency][real, imaginary]. */
export function pullEach(
  { pull }: { pull: Pull },
  seeds: Seeds,
  derivative: Float64Array | undefined,
  count: number,
): void {
  for (let f = 0; f < count; f++) {
    const slice = atFrequency(derivative, f, count);
    if (slice) pull(seeds, f, slice);
  }
}

type LinearMap = (values: Float64Array, frequency: number) => Float64Array;

/** A reader taken on through a linear map, whose transpose is without conjugates. */
export function mapped(read: SpectrumReader, map: LinearMap, transpose: LinearMap): SpectrumReader {
  const pull: Pull = (seeds, f, derivative) => read.pull(seeds, f, transpose(derivative, f));
  return Object.assign((engine: Spectra, f: number) => map(read(engine, f), f), { pull });
}

/** A reader of a probe's points, taken on to its positions. */
export function resampled(read: SpectrumReader, probe: Pick<FieldProbe, "stencils" | "indices">): SpectrumReader {
  const resample = resampler(probe);
  return mapped(read, (values) => resample(values, 2), spreader(probe));
}

/**
 * The steps between samples, for frequencies in cycles per step. Sampling at fs folds f onto fs − f, so fs must exceed
 * the highest frequency present plus the highest wanted.
 */
export const strideOf = (present: number, wanted: number, steps: number): number =>
  Math.max(1, Math.min(steps, Math.floor(1 / (SAMPLING_MARGIN * (Math.max(present, wanted) + wanted)))));

/** Collects what the monitors ask of the engine. Each request returns the function that reads its answer. */
export class Recording {
  readonly transforms: TransformSpec[] = [];
  readonly recorders: RecorderSpec[] = [];
  /** How many numbers make one value of the fields. */
  readonly parts: 1 | 2;
  private bandwidth?: number;

  constructor(
    private readonly sim: Simulation,
    private readonly excitation: Pick<Excitation, "bandwidth" | "spectrum">,
    /** Of the transforms of a run that is being resumed. A longer run might have chosen others. */
    private readonly strides: readonly number[] = [],
    private readonly reelFor: (film: Film) => Reel = reelHere,
  ) {
    this.parts = hasComplexFields(sim) ? 2 : 1;
  }

  /** Starts a transform, and returns the function that adds a probe to it. */
  spectra(band: Band): (probe: Probe) => SpectrumReader {
    const transformFor = this.transform(band);
    return (probe) => {
      const { transform, factors } = transformFor(probe);
      const recorder = this.recorders.push({ patch: patchOf(probe), transform, reduction: blendOf(probe) }) - 1;
      const read = (engine: Spectra, frequency: number) => {
        const values = engine.spectrum(recorder, frequency);
        multiply(values, factorAt(factors, frequency));
        return values;
      };
      return Object.assign(read, { pull: pullOf(recorder, factors, unblender(probe)) });
    };
  }

  /** The same for probes that are read whole. Once the engine has retired, each can be read whole only once. */
  fields(band: Band): (probe: FieldProbe) => FieldReader {
    const transformFor = this.transform(band);
    return (probe) => {
      const { transform, factors } = transformFor(probe);
      const reduced = reducedAxes(probe, band.freqs.length);
      const rowsOf = (axis: number) => matrixOf(probe.stencils[axis], probe.indices[axis]).rows;
      const reduction = reduced && mapAxes((axis) => (reduced[axis] ? rowsOf(axis) : identity(probe.indices[axis])));
      const recorder = this.recorders.push({ patch: patchOf(probe), transform, reduction, packed: true }) - 1;
      let rest: Triple<StencilRows> | undefined;
      const read = (engine: Engine, block?: Block) => {
        rest ??= mapAxes((axis) => (reduced?.[axis] ? identity(probe.positions[axis]) : rowsOf(axis)));
        const stencils = block ? mapAxes((axis) => within(rest![axis], block, axis)) : rest;
        const positions = stencils.reduce((count, { length }) => count * length, 1);
        const values = new Float32Array(positions * factors.length);
        engine.resample(recorder, stencils, factors, values, block !== undefined);
        if (!block) return values;
        const some = { offset: [0, block.offset[3]], count: [positions, block.count[3]] };
        return blockOf(values, [positions, band.freqs.length], some, 2);
      };
      return Object.assign(read, { pull: pullOf(recorder, factors, spreader(probe)) });
    };
  }

  /** Adds the transforms of E and H, and gives a probe's with the complex factors that normalise its sums. */
  private transform({ freqs, apodization }: Band): (probe: Probe) => { transform: number; factors: Float64Array } {
    const dt = timeStep(this.sim);
    const stride = this.strides[this.transforms.length] ?? this.strideFor({ freqs, apodization });
    const shared = {
      clock: { first: 0, stride, count: Math.ceil(numTimeSteps(this.sim) / stride) },
      angles: Float64Array.from(freqs, (f) => 2 * Math.PI * f * dt),
      start: (apodization.start ?? -Infinity) / dt,
      end: (apodization.end ?? Infinity) / dt,
      width: (apodization.width ?? dt) / dt,
    };
    // H is read half a step before E.
    const first = this.transforms.push({ ...shared, lag: 0 }, { ...shared, lag: 0.5 }) - 2;
    const factors = freqs.map((f): Complex => {
      const source = this.excitation.spectrum(f);
      // A complex field has all at positive frequencies what its real part shares with negative ones.
      return abs(source) > 0 ? div(complex((stride * dt) / this.parts / Math.sqrt(2 * Math.PI)), source) : complex(0);
    });
    const [electric, magnetic] = [1, 1 / ETA_0].map((unit, n) => ({
      transform: first + n,
      factors: Float64Array.from(factors.flatMap(({ real, imag }) => [real * unit, imag * unit])),
    }));
    return (probe) => (isMagnetic(probe) ? magnetic : electric);
  }

  trace(probe: Probe, clock: Clock): TraceReader {
    const recorder = this.recorders.push({ patch: patchOf(probe), clock }) - 1;
    return (engine) => takeTrace(engine, recorder, unitOf(probe));
  }

  /** Keeps a probe's field at its positions and times; or the density of the carriers that its component makes. */
  film(probe: Omit<FieldProbe, "positions">, clock: Clock, { carriers = false } = {}): Reel {
    const recorder = this.recorders.push({ patch: patchOf(probe), clock, carriers, filmed: true }) - 1;
    const matrices = mapAxes((axis) => matrixOf(probe.stencils[axis], probe.indices[axis]));
    return this.reelFor({ recorder, parts: this.parts, unit: unitOf(probe), matrices, order: orderOf(matrices) });
  }

  private strideFor({ freqs, apodization: { start, end, width } }: Band): number {
    this.bandwidth ??= this.excitation.bandwidth();
    const flanks = width === null || (start === null && end === null) ? 0 : FLANK_BANDWIDTH / (2 * Math.PI * width);
    const wanted = freqs.reduce((highest, f) => Math.max(highest, f), 0);
    const dt = timeStep(this.sim);
    return strideOf((Math.max(this.bandwidth, wanted) + flanks) * dt, wanted * dt, numTimeSteps(this.sim));
  }
}
