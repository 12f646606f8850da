// The bands of a Bragg stack, checked against its exact dispersion relation. An argument names a file for the plot.
import {
  allSides,
  bandDiagram,
  Box,
  C_0,
  FieldTimeMonitor,
  GaussianPulse,
  Medium,
  Periodic,
  plot,
  PointDipole,
  Simulation,
  Structure,
  uniformGridSpec,
} from "leapwave";

// The period is 1 µm, so a frequency over C_0 is in units of c / period.
const [index, thickness] = [2, 0.3];
const band = [0.05 * C_0, 0.95 * C_0];
const cell = Simulation({
  size: [1, 0, 0],
  grid_spec: uniformGridSpec(0.02),
  boundary_spec: allSides(Periodic()),
  structures: [
    Structure({
      geometry: Box({ size: [thickness, Infinity, Infinity] }),
      medium: Medium({ permittivity: index ** 2 }),
    }),
  ],
  sources: [
    PointDipole({
      center: [0.23, 0, 0],
      polarization: "Ez",
      source_time: GaussianPulse({ freq0: C_0 / 2, fwidth: C_0 / 4 }),
    }),
  ],
  monitors: [-0.37, 0.09].map((x) =>
    FieldTimeMonitor({ name: `at ${x}`, center: [x, 0, 0], size: [0, 0, 0], fields: ["Ez"], interval: 5 }),
  ),
  run_time: 80 / C_0,
});

const bands = await bandDiagram(cell, {
  path: [
    [0, 0, 0],
    [0.5, 0, 0],
  ],
  labels: ["Γ", "X"],
  steps: 5,
  band,
});
if (process.argv[2]) await (await plot(bands)).save(process.argv[2]);

// cos 2πk = cos a cos b − ½ (n + 1/n) sin a sin b, where a and b are the phases across the two layers.
function exactBands(k) {
  const mismatch = (f) => {
    const [a, b] = [index * thickness, 1 - thickness].map((path) => (2 * Math.PI * f * path) / C_0);
    return (
      Math.cos(a) * Math.cos(b) - ((index + 1 / index) / 2) * Math.sin(a) * Math.sin(b) - Math.cos(2 * Math.PI * k)
    );
  };
  const step = (band[1] - band[0]) / 1e5;
  return Array.from({ length: 1e5 }, (_, n) => band[0] + n * step).filter(
    (f) => mismatch(f) > 0 !== mismatch(f + step) > 0,
  );
}

const listed = (freqs) => freqs.map((f) => (f / C_0).toFixed(4)).join("  ");
console.table(
  bands.points.map(({ k: [k], resonances }) => {
    const [found, exact] = [resonances.map(({ frequency }) => frequency), exactBands(k)];
    if (found.length !== exact.length || !found.every((f, n) => Math.abs(f / exact[n] - 1) < 0.005))
      process.exitCode = 1;
    return { k: Number(k.toFixed(2)), "bands (c / period)": listed(found), exact: listed(exact) };
  }),
);
