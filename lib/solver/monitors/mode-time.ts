/** The amplitudes in time of the modes of one frequency: without loss, a± = ¼ ∫ (E × h* ± e* × H) · n. */
import { abs, add, type Complex, complex, div, mul, scale } from "../../model/complex.js";
import { adoptArray } from "../../model/data-array.js";
import { latticeOf } from "../../model/grid/lattice.js";
import { timeSamples } from "../../model/grid/monitor-grid.js";
import { timeStep } from "../../model/grid/time.js";
import { carrierOf } from "../../model/source-time.js";
import type { ModeTimeData, ModeTimeMonitor, Simulation } from "../../model/types.js";
import { reelOf } from "../../plan/monitors/film.js";
import type { Recording } from "../../plan/monitors/recording.js";
import { resampler } from "../../plan/monitors/resample.js";
import type { Engine } from "../../plan/native/engine.js";
import { backwardModes, guideAt } from "../guided-wave.js";
import { indexArray, interpolatedWave } from "../modes/data.js";
import { Products, type Values } from "../modes/products.js";
import { solvePlane } from "../modes/solve.js";
import { historyObserver } from "./history.js";
import { planeProbe, warningsOf } from "./mode-plane.js";
import type { Observer } from "./observer.js";

/** The complex values of one time, from [time][point][part]. */
function instant(trace: Values, time: number, points: number, parts: 1 | 2): Values {
  if (parts === 2) return trace.subarray(2 * time * points, 2 * (time + 1) * points);
  const values = new Float64Array(2 * points);
  for (let point = 0; point < points; point++) values[2 * point] = trace[time * points + point];
  return values;
}

/** From [direction][mode][part][time] to [direction][time][mode][part]. */
function arranged(history: Float32Array, times: number, modes: number): Float32Array {
  const values = new Float32Array(history.length);
  for (let row = 0; row < 4 * modes; row++) {
    const [side, place] = [Math.floor(row / (2 * modes)), row % (2 * modes)];
    for (let time = 0; time < times; time++)
      values[(side * times + time) * 2 * modes + place] = history[row * times + time];
  }
  return values;
}

export function modeTimeObserver(
  monitor: ModeTimeMonitor,
  sim: Simulation,
  recording: Recording,
  stop?: Int32Array,
): Observer {
  const frequency = monitor.freq_spec ?? carrierOf(sim.sources[0].source_time);
  const set = solvePlane(sim, monitor, monitor.mode_spec, [frequency], { stop, stepped: true });
  const [products, clock, dt] = [new Products(set), timeSamples(sim, monitor), timeStep(sim)];
  const [{ parts }, level] = [recording, monitor.center[set.normal]];
  const readers = products.tangential((component) => {
    const probe = planeProbe(sim, set, level, component);
    const [read, resample] = [recording.trace(probe, clock), resampler(probe)];
    return (engine: Engine) => resample(read(engine), parts);
  });
  const mode_index = Array.from({ length: set.count }, (_, mode) => mode);
  const sets = [set, backwardModes(set)];
  const tests = sets.flatMap((modes, side) =>
    mode_index.map((mode) => {
      const own = products.tangential((component) => modes.field(0, mode, component));
      // The wave that runs against a mode is its conjugate where there is no loss, and keeps lossy modes apart too.
      const test = products.tangential((component) => sets[1 - side].field(0, mode, component));
      const norm = add(products.cross(own, test), products.cross(test, own));
      const { beta, current } = guideAt(sim, monitor).wave(frequency, modes.solvedIndex(0, mode));
      // Interpolation along the guide weakens both fields, and the mean over two times weakens H again.
      const gain = (stagger: "nodes" | "centres", factor: number): Complex => {
        const left = abs(interpolatedWave(latticeOf(sim)[set.normal], stagger, level, beta));
        return abs(norm) > 0 ? div(current, scale(norm, left * factor)) : complex(0);
      };
      const magnetic = gain("centres", (side === 0 ? 1 : -1) * Math.cos(Math.PI * frequency * dt));
      return { test, electric: gain("nodes", 1), magnetic };
    }),
  );
  const points = products.terms[0].areas.length;
  const next = (engine: Engine): Float64Array => {
    const [e, h] = [readers.e, readers.h].map((pair) => pair.map((read) => read(engine)));
    const times = e[0].length / (points * parts);
    const values = new Float64Array(2 * tests.length * times);
    for (let time = 0; time < times; time++) {
      const now = (trace: Values) => instant(trace, time, points, parts);
      const field = { e: e.map(now), h: h.map(now) };
      for (const [n, { test, electric, magnetic }] of tests.entries()) {
        const sum = add(mul(products.cross(field, test), electric), mul(products.cross(test, field), magnetic));
        values.set([sum.real, sum.imag], 2 * (time * tests.length + n));
      }
    }
    return values;
  };
  const observer = historyObserver([reelOf(2 * tests.length, next)], clock, dt, (t, [history]): ModeTimeData => {
    const coords = { direction: ["+", "-"], t, mode_index };
    const values = arranged(history, t.length, set.count);
    const amps = adoptArray({ type: "ModeAmpsTimeDataArray", coords, values, complex: true });
    return { type: "ModeTimeData", attrs: {}, monitor, amps, n_complex: indexArray(set) };
  });
  return { ...observer, warnings: warningsOf(sim, monitor, set) };
}
