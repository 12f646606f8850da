// The stepping rate of 1D and 2D grids and small periodic cells, each over that of a plain 3D grid. Complex fields count twice.
import * as lw from "../dist/index.js";
import { bestRates } from "./support.js";

const source_time = lw.GaussianPulse({ freq0: lw.C_0, fwidth: lw.C_0 / 10 });
const common = { grid_spec: lw.uniformGridSpec(0.02), shutoff: 0 };

function cell(nx, ny, angle_theta, run_time) {
  const size = [0.02 * nx, 0.02 * ny, 4];
  const plane = { size: [Infinity, Infinity, 0] };
  const source = lw.PlaneWave({
    ...plane,
    center: [0, 0, -1],
    direction: "+",
    source_time,
    angle_theta,
    angle_phi: ny > 0 ? 0.5 : 0,
  });
  const [x, y] = [0, 1].map((axis) => (size[axis] > 0 ? lw.blochFromSource(source, axis, size[axis]) : lw.Periodic()));
  const monitors = [lw.FluxMonitor({ ...plane, name: "t", center: [0, 0, 1], freqs: [lw.C_0] })];
  return lw.Simulation({
    ...common,
    size,
    run_time,
    sources: [source],
    monitors,
    boundary_spec: lw.allSides(lw.PML(), { x, y }),
  });
}

const sources = [lw.PointDipole({ polarization: "Ez", source_time })];
const cases = [["plain 3D", lw.Simulation({ ...common, size: [1.2, 1.2, 2.4], run_time: 1e-14, sources }), 1]];
for (const [nx, ny, run_time] of [
  [4, 4, 2e-12],
  [24, 24, 1e-13],
  [40, 0, 1e-12],
]) {
  cases.push(
    [`${nx} × ${ny || 1}, periodic`, cell(nx, ny, 0, run_time), 1],
    [`${nx} × ${ny || 1}, Bloch`, cell(nx, ny, 0.4, run_time), 2],
  );
}
for (const [name, shape, run_time] of [
  ["1D", [10, 0, 0], 4e-12],
  ["2D", [6, 4, 0], 1e-13],
  ["3 cells thick", [6, 4, 0.06], 3e-14],
]) {
  for (const turn of [0, 1, 2]) {
    const size = [0, 1, 2].map((axis) => shape[(axis + 3 - turn) % 3]);
    const periodic = size.flatMap((length, axis) => (length < 1 ? [["xyz"[axis], lw.Periodic()]] : []));
    const boundary_spec = lw.allSides(lw.PML(), Object.fromEntries(periodic));
    cases.push([
      `${name}, ${size.join(" × ")} µm`,
      lw.Simulation({ ...common, size, run_time, sources, boundary_spec }),
      1,
    ]);
  }
}
const rates = bestRates(cases.map(([, simulation]) => [simulation]));
console.table(
  cases.map(([name, , parts], n) => ({ cell: name, "over plain": Number(((parts * rates[n]) / rates[0]).toFixed(2)) })),
);
