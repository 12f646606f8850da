/** The amplitudes of a plane's modes, from overlaps on the Yee points themselves. */
import { latticeOf, staggerOf } from "../../grid/lattice.js";
import { atPoint, interpolation } from "../../grid/stencil.js";
import { AXIS_NAMES, cyclicAfter, type FieldComponent, mapAxes } from "../../model/axes.js";
import { add, type Complex, complex, div, mul, scale } from "../../model/complex.js";
import { adoptArray } from "../../model/data-array.js";
import type { ModeData, ModeMonitor, Simulation } from "../../model/types.js";
import { modeFields } from "../../modes/data.js";
import type { ModeSet } from "../../modes/mode-set.js";
import { solvePlane } from "../../modes/solve.js";
import type { Engine } from "../../native/engine.js";
import { listOf } from "../../plan/probes.js";
import { backwardModes, conjugated, guideAt } from "../guided-wave.js";
import type { Observer } from "./observer.js";
import type { Recording } from "./recording.js";
import { resampler } from "./resample.js";

/** A complex field on the points of a plane, as [point][real, imaginary]. */
type Values = Float32Array | Float64Array;

/** The two tangential components of E, and those of H that go with them in the flux. */
interface Tangential {
  readonly e: readonly Values[];
  readonly h: readonly Values[];
}

/** The two products in (E × H) · n, each with the signed area, µm², of its points. */
function productsOf(set: ModeSet) {
  return cyclicAfter(set.normal).map((along, which, tangents) => {
    const [e, h] = [`E${AXIS_NAMES[along]}`, `H${AXIS_NAMES[tangents[1 - which]]}`] as const;
    const [x, y, z] = mapAxes((axis) =>
      axis === set.normal ? [which === 0 ? 1 : -1] : Array.from(set.lengths(axis, staggerOf(e, axis))),
    );
    return { e, h, areas: Float64Array.from(x.flatMap((dx) => y.flatMap((dy) => z.map((dz) => dx * dy * dz)))) };
  });
}
type Products = ReturnType<typeof productsOf>;

/** The integral of (E × H) · n over the plane, with no conjugate. */
function overlap(products: Products, { e }: Tangential, { h }: Tangential): Complex {
  let [real, imag] = [0, 0];
  for (const [which, { areas }] of products.entries()) {
    const [a, b] = [e[which], h[which]];
    for (let point = 0, n = 0; point < areas.length; point++, n += 2) {
      real += areas[point] * (a[n] * b[n] - a[n + 1] * b[n + 1]);
      imag += areas[point] * (a[n + 1] * b[n] + a[n] * b[n + 1]);
    }
  }
  return complex(real, imag);
}

/**
 * How much of a wave a field holds. By reciprocity the wave that runs against it, `test`, picks it out from all others,
 * even with loss. `current` is that of the grid's wave of 1 W.
 */
function amplitude(
  products: Products,
  field: Tangential,
  wave: Tangential,
  test: Tangential,
  current: Complex,
  towards: 1 | -1,
) {
  const norm = add(overlap(products, wave, test), overlap(products, test, wave));
  if (norm.real === 0 && norm.imag === 0) return norm;
  const [electric, magnetic] = [overlap(products, field, test), overlap(products, test, field)];
  return div(add(mul(electric, current), scale(div(magnetic, current), towards)), norm);
}

/** Records a component, and reads it at the points of the modes on the plane of nodes at `at`. */
function planeReader(
  sim: Simulation,
  set: ModeSet,
  at: number,
  record: ReturnType<Recording["spectra"]>,
  component: FieldComponent,
) {
  const stencils = mapAxes((axis) => {
    const [line, stagger] = [latticeOf(sim)[axis], staggerOf(component, axis)];
    if (axis === set.normal) return [interpolation(line, stagger, at)];
    return Array.from(set.indices[axis], (point) => atPoint(line, stagger, point));
  });
  const indices = mapAxes((axis) => listOf(stencils[axis].flatMap((stencil) => [...stencil.keys()])));
  const [read, resample] = [record({ component, indices }), resampler({ indices, stencils })];
  return (engine: Engine, frequency: number) => resample(read(engine, frequency), 2);
}

export function modeObserver(sim: Simulation, monitor: ModeMonitor, recording: Recording, stop?: Int32Array): Observer {
  const { freqs } = monitor;
  const set = solvePlane(sim, monitor, monitor.mode_spec, freqs, { stop });
  const { at, offset, wave } = guideAt(sim, monitor);
  const sets = [set, backwardModes(sim, monitor, monitor.mode_spec, set, stop)];
  const [products, record] = [productsOf(set), recording.spectra(monitor)];
  // The wave that runs against a Bloch wave has the opposite phase across the walls, as its conjugate has.
  const bloch = cyclicAfter(set.normal).some((axis) => latticeOf(sim)[axis].blochPhase !== 0);
  const tangential = <T>(of: (component: FieldComponent) => T) => ({
    e: products.map(({ e }) => of(e)),
    h: products.map(({ h }) => of(h)),
  });
  const readers = tangential((component) => planeReader(sim, set, at, record, component));

  const amplitudes = (engine: Engine): Float64Array => {
    const values = new Float64Array(4 * freqs.length * set.count);
    freqs.forEach((frequency, f) => {
      const field = { e: readers.e.map((read) => read(engine, f)), h: readers.h.map((read) => read(engine, f)) };
      for (let mode = 0; mode < set.count; mode++) {
        const waves = sets.map((each) => tangential((component) => each.field(f, mode, component)));
        ([1, -1] as const).forEach((towards, side) => {
          const { current, advance } = wave(frequency, sets[side].index(f, mode));
          const test = bloch ? { e: waves[side].e.map(conjugated), h: waves[side].h.map(conjugated) } : waves[1 - side];
          const onNode = amplitude(products, field, waves[side], test, current, towards);
          const { real, imag } = mul(onNode, advance(-towards * offset));
          values.set([real, imag], 2 * ((side * freqs.length + f) * set.count + mode));
        });
      }
    });
    return values;
  };
  const coords = { direction: ["+", "-"], f: freqs, mode_index: Array.from({ length: set.count }, (_, mode) => mode) };
  let modes: ReturnType<typeof modeFields> | undefined;
  return {
    warnings: set.warnings.map((warning) => ({
      ...warning,
      path: ["monitors", sim.monitors.indexOf(monitor), ...warning.path],
    })),
    read(engine): ModeData {
      modes ??= modeFields(sim, monitor, set, monitor.store_fields_direction);
      const amps = adoptArray({ type: "ModeAmpsDataArray", coords, values: amplitudes(engine), complex: true });
      return { ...modes, type: "ModeData", monitor, amps };
    },
  };
}
