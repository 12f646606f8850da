// The Purcell factor of a dipole that lies parallel to a mirror, checked against the theory of images.
import {
  C_0,
  FluxMonitor,
  GaussianPulse,
  PECBoundary,
  PML,
  PointDipole,
  purcellFactor,
  run,
  Simulation,
  uniformGridSpec,
} from "leapwave";

const height = 0.32;
const wavelengths = [0.9, 1, 1.2, 1.4, 1.7, 2];
const open = { plus: PML(), minus: PML() };
const center = [0, 0, height];

const simulation = Simulation({
  center: [0, 0, 0.48],
  size: [1.12, 1.12, 0.96],
  symmetry: [-1, 1, 0],
  grid_spec: uniformGridSpec(0.04),
  boundary_spec: { x: open, y: open, z: { plus: PML(), minus: PECBoundary() } },
  sources: [
    PointDipole({ center, polarization: "Ex", source_time: GaussianPulse({ freq0: 0.8 * C_0, fwidth: 0.25 * C_0 }) }),
  ],
  monitors: [
    FluxMonitor({
      name: "box",
      center,
      size: [0.4, 0.4, 0.4],
      freqs: wavelengths.map((wavelength) => C_0 / wavelength),
    }),
  ],
  run_time: 1e-13,
});

const { factor } = purcellFactor(await run(simulation), "box");

console.table(
  wavelengths.map((wavelength, n) => {
    // The phase from the dipole to its image.
    const x = (4 * Math.PI * height) / wavelength;
    const exact = 1 - 1.5 * (Math.sin(x) / x + Math.cos(x) / x ** 2 - Math.sin(x) / x ** 3);
    if (!(Math.abs(factor.at(n) / exact - 1) < 0.02)) process.exitCode = 1;
    return {
      "wavelength (µm)": wavelength,
      "Purcell factor": Number(factor.at(n).toFixed(4)),
      exact: Number(exact.toFixed(4)),
    };
  }),
);
