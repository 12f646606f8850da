import { adoptArray } from "../../model/data-array.js";
import { timeSamples } from "../../model/grid/monitor-grid.js";
import { timeStep } from "../../model/grid/time.js";
import type { FluxData, FluxMonitor, FluxTimeData, FluxTimeMonitor, Simulation } from "../../model/types.js";
import { realParts, reelOf } from "../../plan/monitors/film.js";
import { blendedFlux, type FluxProbe, fluxProbes, pointsOf, type Probe } from "../../plan/monitors/probes.js";
import type { Recording, Spectra } from "../../plan/monitors/recording.js";
import type { Engine } from "../../plan/native/engine.js";
import { historyObserver } from "./history.js";
import type { Observer } from "./observer.js";

type Values = Float32Array | Float64Array;

/** The steps between a probe's points along each axis, and where its plane of that index starts. */
function planeOf({ indices, blend }: Probe, normal: number, index: number, parts: number) {
  const sizes = indices.map(({ length }, axis) => (axis === blend?.axis ? 1 : length));
  const strides = [sizes[1] * sizes[2] * parts, sizes[2] * parts, parts];
  return { strides, start: indices[normal].indexOf(index) * strides[normal] };
}

/** The integral of Re(E conj(H)) over a face, from values with one part or two at each point. */
function product(probe: FluxProbe, electric: Values, magnetic: Values, parts: 1 | 2): number {
  const [dx, dy, dz] = probe.lengths;
  let total = 0;
  for (const { node, centre, weight } of probe.crossings) {
    const e = planeOf(probe.electric, probe.normal, node, parts);
    const h = planeOf(probe.magnetic, probe.normal, centre, parts);
    let [real, imag] = [0, 0];
    for (let i = 0; i < dx.length; i++) {
      for (let j = 0; j < dy.length; j++) {
        let m = e.start + i * e.strides[0] + j * e.strides[1];
        let n = h.start + i * h.strides[0] + j * h.strides[1];
        for (let k = 0; k < dz.length; k++, m += parts, n += parts) {
          const area = dx[i] * dy[j] * dz[k];
          real += area * electric[m] * magnetic[n];
          if (parts === 1) continue;
          real += area * electric[m + 1] * magnetic[n + 1];
          imag += area * (electric[m + 1] * magnetic[n] - electric[m] * magnetic[n + 1]);
        }
      }
    }
    total += weight.real * real - weight.imag * imag;
  }
  return probe.sign * total;
}

/** The derivatives of `factor` times that integral by E and by H, which are complex. */
function slopes(probe: FluxProbe, electric: Values, magnetic: Values, factor: number) {
  const [dx, dy, dz] = probe.lengths;
  const [byE, byH] = [new Float64Array(electric.length), new Float64Array(magnetic.length)];
  for (const { node, centre, weight } of probe.crossings) {
    const e = planeOf(probe.electric, probe.normal, node, 2);
    const h = planeOf(probe.magnetic, probe.normal, centre, 2);
    for (let i = 0; i < dx.length; i++) {
      for (let j = 0; j < dy.length; j++) {
        let m = e.start + i * e.strides[0] + j * e.strides[1];
        let n = h.start + i * h.strides[0] + j * h.strides[1];
        for (let k = 0; k < dz.length; k++, m += 2, n += 2) {
          // Re(w E conj(H)) has the derivatives w conj(H) and conj(w E).
          const area = factor * probe.sign * dx[i] * dy[j] * dz[k];
          byE[m] += area * (weight.real * magnetic[n] + weight.imag * magnetic[n + 1]);
          byE[m + 1] += area * (weight.imag * magnetic[n] - weight.real * magnetic[n + 1]);
          byH[n] += area * (weight.real * electric[m] - weight.imag * electric[m + 1]);
          byH[n + 1] -= area * (weight.real * electric[m + 1] + weight.imag * electric[m]);
        }
      }
    }
  }
  return { byE, byH };
}

export function fluxObserver(monitor: FluxMonitor, sim: Simulation, recording: Recording): Observer {
  const record = recording.spectra(monitor);
  const faces = fluxProbes(sim, monitor)
    .map((probe) => blendedFlux(probe, monitor.freqs.length))
    .map((probe) => ({
      probe,
      e: record(probe.electric),
      h: record(probe.magnetic),
    }));
  const fluxes = (sums: Spectra) =>
    Float64Array.from(monitor.freqs, (_, f) =>
      faces.reduce((sum, { probe, e, h }) => sum + product(probe, e(sums, f), h(sums, f), 2) / 2, 0),
    );
  return {
    read(engine): FluxData {
      const flux = adoptArray({ type: "FluxDataArray", coords: { f: monitor.freqs }, values: fluxes(engine) });
      return { type: "FluxData", attrs: {}, monitor, flux };
    },
    pullback: {
      layouts: { flux: { outer: 1, parts: 1 } },
      arrays: (sums) => ({ flux: fluxes(sums) }),
      apply({ flux }, seeds, sums) {
        for (const [f, weight] of flux.entries()) {
          if (weight === 0) continue;
          for (const { probe, e, h } of faces) {
            const { byE, byH } = slopes(probe, e(sums, f), h(sums, f), weight / 2);
            e.pull(seeds, f, byE);
            h.pull(seeds, f, byH);
          }
        }
      },
    },
  };
}

export function fluxTimeObserver(monitor: FluxTimeMonitor, sim: Simulation, recording: Recording): Observer {
  const clock = timeSamples(sim, monitor);
  const faces = fluxProbes(sim, monitor).map((probe) => ({
    probe,
    traces: [recording.trace(probe.electric, clock), recording.trace(probe.magnetic, clock)],
  }));
  const next = (engine: Engine): ArrayLike<number> => {
    const sums: number[] = [];
    for (const { probe, traces } of faces) {
      const [electric, magnetic] = traces.map((trace) => realParts(trace(engine), recording.parts));
      const [ePoints, hPoints] = [pointsOf(probe.electric), pointsOf(probe.magnetic)];
      for (let n = 0; n * ePoints < electric.length; n++) {
        sums[n] = (sums[n] ?? 0) + product(probe, electric.subarray(n * ePoints), magnetic.subarray(n * hPoints), 1);
      }
    }
    return sums;
  };
  return historyObserver([reelOf(1, next)], clock, timeStep(sim), (t, [values]): FluxTimeData => {
    const flux = adoptArray({ type: "FluxTimeDataArray", coords: { t }, values });
    return { type: "FluxTimeData", attrs: {}, monitor, flux };
  });
}
