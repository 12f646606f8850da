// A quarter-wave coating on silicon, built in code and checked against the thin-film formula.
import {
  allSides,
  autoGridSpec,
  Box,
  C_0,
  FluxMonitor,
  GaussianPulse,
  Medium,
  Periodic,
  PlaneWave,
  PML,
  run,
  Simulation,
  Structure,
} from "leapwave";

const wavelength = 1.55;
const silicon = 3.48;
const coating = Math.sqrt(silicon);
const thickness = wavelength / (4 * coating);
const wavelengths = [1.2, 1.35, 1.55, 1.75, 2];
const plane = [Infinity, Infinity, 0];

const layer = (index, bottom, top) =>
  Structure({
    geometry: Box({ center: [0, 0, (bottom + top) / 2], size: [Infinity, Infinity, top - bottom] }),
    medium: Medium({ permittivity: index ** 2 }),
  });

const simulation = Simulation({
  size: [0, 0, 4],
  grid_spec: autoGridSpec({ min_steps_per_wvl: 60 }),
  boundary_spec: allSides(Periodic(), { z: PML() }),
  structures: [layer(silicon, -10, 0), layer(coating, 0, thickness)],
  sources: [
    PlaneWave({
      center: [0, 0, 1],
      size: plane,
      direction: "-",
      source_time: GaussianPulse({ freq0: C_0 / wavelength, fwidth: (0.2 * C_0) / wavelength }),
    }),
  ],
  monitors: [
    FluxMonitor({ name: "reflected", center: [0, 0, 1.5], size: plane, freqs: wavelengths.map((w) => C_0 / w) }),
  ],
  run_time: 1e-12,
});

const result = await run(simulation);
const reflected = result.get("reflected", "FluxData").flux.values();

console.table(
  wavelengths.map((w, n) => {
    const mismatch = ((silicon - 1) * Math.cos((Math.PI / 2) * (wavelength / w))) ** 2;
    const exact = mismatch / (4 * silicon + mismatch);
    if (Math.abs(reflected[n] - exact) > 0.002) process.exitCode = 1;
    return { "wavelength (µm)": w, leapwave: Number(reflected[n].toFixed(4)), formula: Number(exact.toFixed(4)) };
  }),
);
