/**
 * Harmonic inversion of long records. The band is cut into windows, each of which is filtered down to a few hundred
 * samples for the matrix pencil. A finite filter changes the amplitude of a damped oscillation but not its exponent.
 * It hides what dies within its own length, so ever shorter beginnings of the record are searched for faster decays.
 */
import { abs, add, cis, type Complex, complex, div, scale, sub } from "../../model/complex.js";
import { type Fit, fitTerms, type Term } from "./pencil.js";

/** Samples that a window keeps, and that its filter spans, after thinning. */
const [KEPT, FILTER_SPAN] = [200, 34];
/** The Kaiser window's shape, for a stop band under 10⁻⁶. */
const KAISER_BETA = 13;
/** Each pass reads this many times fewer samples than the one before. */
const SHRINK = 4;
/** The decays, in nepers over its samples, that a pass looks for. Neighbouring passes overlap. */
const [LEAST_DECAY, MOST_DECAY] = [4, 24];
/** Terms under this share of the records' peak can be what the filter leaks. */
const WEAKEST = 1e-5;
/** A term is spurious if its error exceeds this share of its line width, or of the record's resolution. */
const MOST_ERROR = 0.2;
/** A simulation has no noise, so a floor above this share of the peak is made of modes that were not parted. */
const CROWDED = 1e-4;
/** So is a term above this share of the peak whose exponent does not settle. */
const STRONG = 1e-3;

type Range = readonly [low: number, high: number];

function besselI0(x: number): number {
  let sum = 1;
  for (let k = 1, term = 1; term > 1e-17 * sum; k++) sum += term *= (x / (2 * k)) ** 2;
  return sum;
}

/** Passes up to π/4 and stops from 3π/4, in radians per `stride` samples. */
function lowPass(stride: number): Float64Array {
  const length = FILTER_SPAN * stride;
  const peak = besselI0(KAISER_BETA);
  return new Float64Array(length).map((_, k) => {
    const offset = k - (length - 1) / 2;
    const taper = besselI0(KAISER_BETA * Math.sqrt(1 - ((2 * offset) / length) ** 2)) / peak;
    return (taper * Math.sin((Math.PI * offset) / (2 * stride))) / (Math.PI * offset);
  });
}

/** Every `stride`-th sample of the filtered record, with the frequency `centre` moved to π/2 radians per sample. */
function zoomed(records: readonly Float64Array[], filter: Float64Array, stride: number, centre: number) {
  const cosines = filter.map((tap, k) => tap * Math.cos(centre * k));
  const sines = filter.map((tap, k) => tap * Math.sin(centre * k));
  return records.map((record) =>
    new Float64Array(Math.floor((record.length - filter.length) / stride) + 1).map((_, m) => {
      let [real, imag] = [0, 0];
      for (let k = 0, n = m * stride; k < cosines.length; k++, n++) {
        real += cosines[k] * record[n];
        imag -= sines[k] * record[n];
      }
      const turn = (Math.PI / 2 - centre * stride) * m;
      return real * Math.cos(turn) - imag * Math.sin(turn);
    }),
  );
}

const isWithin = (value: number, [low, high]: Range) => value >= low && value <= high;
const peakOf = (record: Float64Array): number => record.reduce((most, x) => Math.max(most, Math.abs(x)), 0);

/** The terms in a band (radians per sample) and a range of decays (nepers per sample), listed by window. */
function searchPass(records: readonly Float64Array[], band: Range, decays: Range, weakest: number): Fit[] {
  const wanted = ({ real, imag }: Complex) => isWithin(imag, band) && isWithin(-real, decays);
  const stride = Math.floor(records[0].length / (KEPT + FILTER_SPAN));
  if (stride < 2) return [fitTerms(records, wanted)];
  const filter = lowPass(stride);
  const count = Math.ceil(((band[1] - band[0]) * stride) / (Math.PI / 2));
  const width = (band[1] - band[0]) / count;
  return Array.from({ length: count }, (_, index) => {
    const centre = band[0] + (index + 0.5) * width;
    const short = zoomed(records, filter, stride, centre);
    if (short.every((record) => peakOf(record) < weakest / 10)) return { terms: [], floor: 0 };
    const offsetOf = ({ real, imag }: Complex) => complex(real / stride, (imag - Math.PI / 2) / stride);
    const restored = (exponent: Complex) => add(offsetOf(exponent), complex(0, centre));
    // Windows overlap a little, so that a term on a border is not lost to both.
    const inWindow = (exponent: Complex) => Math.abs(offsetOf(exponent).imag) <= width / 2 + 0.05 / stride;
    const fit = fitTerms(short, (exponent) => inWindow(exponent) && wanted(restored(exponent)));
    const terms = fit.terms.map(({ exponent, amplitudes, error }) => {
      const { real, imag } = offsetOf(exponent);
      const gain = filter.reduce((sum, tap, k) => add(sum, scale(cis(imag * k), tap * Math.exp(real * k))), complex(0));
      const unfiltered = amplitudes.map((amplitude) => div(scale(amplitude, 2), gain));
      return { exponent: restored(exponent), amplitudes: unfiltered, error: error / stride };
    });
    return { terms, floor: fit.floor };
  });
}

/** Of a term that several windows found, keeps the best estimate. Terms of one window are always distinct. */
function merged(windows: readonly (readonly Term[])[], length: number): Term[] {
  const found = windows.flatMap((terms, window) => terms.map((term) => ({ term, window })));
  const kept: { term: Term; windows: number[] }[] = [];
  for (const { term, window } of found.sort((a, b) => a.term.error - b.term.error)) {
    const reach = 0.5 * (Math.abs(term.exponent.real) + 1 / length);
    const twin = kept.find(
      (other) => !other.windows.includes(window) && abs(sub(other.term.exponent, term.exponent)) < reach,
    );
    if (twin) twin.windows.push(window);
    else kept.push({ term, windows: [window] });
  }
  return kept.map(({ term }) => term).sort((a, b) => a.exponent.imag - b.exponent.imag);
}

/** The damped oscillations, with Q of at least 1, that records of one length hold in a band of radians per sample. */
export function invert(records: readonly Float64Array[], band: Range): { terms: Term[]; isCrowded: boolean } {
  if (records.length === 0) return { terms: [], isCrowded: false };
  const total = records[0].length;
  const peak = Math.max(...records.map(peakOf));
  const weakest = WEAKEST * peak;
  let isCrowded = false;
  const windows: Term[][] = [];
  for (let length = total, isLast = false; !isLast; length = Math.floor(length / SHRINK)) {
    const isFiltered = length >= 2 * (KEPT + FILTER_SPAN);
    isLast = !isFiltered || MOST_DECAY / length > band[1] / 2;
    const slowest = length === total ? -MOST_DECAY : LEAST_DECAY;
    const decays = [slowest / length, isFiltered ? MOST_DECAY / length : Infinity] as const;
    const beginnings = records.map((record) => record.subarray(0, length));
    const isSettled = ({ exponent, error }: Term) => error < MOST_ERROR * (Math.abs(exponent.real) + 1 / length);
    const isGenuine = ({ exponent: { real, imag }, amplitudes }: Term) =>
      -2 * real <= imag &&
      amplitudes.some((amplitude) => abs(amplitude) * Math.exp(Math.max(0, real) * length) > weakest);
    for (const { terms, floor } of searchPass(beginnings, band, decays, weakest)) {
      windows.push(terms.filter(isSettled).filter(isGenuine));
      if (length < total) continue;
      const isLost = (term: Term) => !isSettled(term) && term.amplitudes.some((value) => abs(value) > STRONG * peak);
      isCrowded ||= floor > CROWDED * peak || terms.some(isLost);
    }
  }
  return { terms: merged(windows, total), isCrowded };
}
