import fc from "fast-check";
import { createEngine } from "../../dist/plan/native/engine.js";
import { randomSpec } from "./random-spec.js";

const STEPS = 20;
const FREQUENCIES = 19;
const term = (column, real) => ({ column, real, imag: 0 });
const identity = (length) => Array.from({ length }, (_, n) => [term(n, 1)]);
const pairwise = (length) =>
  Array.from({ length: Math.ceil(length / 2) }, (_, n) => [term(2 * n, 0.3), term(length - 1 - n, -0.7)]);

/** A random run in which recorder 0 is plain, and recorder 1 is the same with a reduction. */
function twins(seed, cells, packed) {
  const spec = randomSpec(seed, cells, STEPS);
  const { patch } = spec.recorders[3 * (seed % 6)];
  const reduction = patch.indices.map(({ length }) => pairwise(length));
  const angles = Float64Array.from({ length: FREQUENCIES }, (_, n) => 0.1 * n);
  const recorders = [undefined, reduction].map((each) => ({ patch, transform: 0, reduction: each, packed }));
  return { reduction, spec: { ...spec, transforms: [{ ...spec.transforms[0], angles }], recorders } };
}

function resampled(engine, recorder, stencils) {
  const factors = Float64Array.from({ length: 2 * FREQUENCIES }, (_, n) => 1 + n);
  const values = new Float32Array(stencils.reduce((count, { length }) => count * length, factors.length));
  engine.resample(recorder, stencils, factors, values);
  return values;
}

const largest = (values) => values.reduce((most, value) => Math.max(most, Math.abs(value)), 0);
const gap = (a, b) => largest(a.map((value, n) => value - b[n])) / (largest(b) || 1);

test("reduced sums, packed or not, are the plain ones reduced, on any threads, and they resume from either kind", () => {
  const sizes = fc.tuple(...[9, 8, 7].map((max) => fc.integer({ min: 1, max })));
  const property = fc.property(
    fc.nat(),
    sizes,
    fc.constantFrom(0, 1, 2),
    fc.boolean(),
    (seed, cells, vectorAxis, packed) => {
      const { spec, reduction } = twins(seed, cells, packed);
      const whole = reduction.map(({ length }) => identity(length));
      const [first, ...resumed] = [1, 2, 3].map((threads) =>
        createEngine({ ...spec, threads, tuning: { vectorAxis } }),
      );
      first.advance(9);
      resumed.forEach((engine, source) => {
        for (let n = 0; n < first.describe().statePieces; n++) engine.writeState(n, first.readState(n));
        const write = source === 0 ? "writeUnreduced" : "writeSums";
        for (let f = 0; f < FREQUENCIES; f++) engine[write](1, f, first.readSums(source, f));
        engine.resumeAt(9);
      });
      const [unbroken, fromPlain, fromCompact] = [first, ...resumed].map((engine) => {
        engine.advance(STEPS - 9);
        return resampled(engine, 1, whole);
      });
      expect(gap(unbroken, resampled(first, 0, reduction))).toBeLessThan(1e-6);
      expect(gap(fromPlain, unbroken)).toBeLessThan(1e-6);
      expect(gap(fromCompact, unbroken)).toBe(0);
      first.retire();
      expect(gap(resampled(first, 1, whole), unbroken)).toBe(0);
      expect(() => resampled(first, 1, whole)).toThrow();
      for (const engine of [first, ...resumed]) engine.dispose();
    },
  );
  fc.assert(property, { seed: 5, numRuns: 40 });
});

test("rounding after each of 20,000 passes stays under that of a float32", () => {
  const steps = 20_000;
  const { spec } = twins(0, [2, 2, 2], true);
  const { patch } = spec.recorders[0];
  // A steady current at the frequency that is compared.
  const signals = Float32Array.from({ length: steps }, (_, n) => Math.sin(0.3 * n));
  const weights = new Float32Array(8).fill(1);
  const engine = createEngine({
    ...spec,
    scene: { ...spec.scene, shapes: [] },
    currents: [{ patch, part: 0, terms: 1, first: 0, signals, weights }],
    transforms: [{ ...spec.transforms[0], clock: { first: 0, stride: 1, count: steps }, end: steps }],
    recorders: [undefined, [2, 2, 2].map(identity)].map((reduction) => ({
      patch,
      transform: 0,
      reduction,
      packed: true,
    })),
  });
  for (let pass = 0; pass < steps; pass++) engine.advance(1);
  expect(largest(engine.spectrum(0, 3))).toBeGreaterThan(100);
  expect(gap(engine.spectrum(1, 3), engine.spectrum(0, 3))).toBeLessThan(2 ** -27);
  engine.dispose();
});
