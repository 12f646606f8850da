// The scattering and absorption cross-sections of a lossy sphere, checked against Mie's series.
import {
  allSides,
  C_0,
  crossSections,
  FluxMonitor,
  GaussianPulse,
  indexAt,
  mediumFromIndex,
  PML,
  run,
  Simulation,
  Sphere,
  Structure,
  TFSF,
  uniformGridSpec,
} from "leapwave";
import { mieCrossSections } from "./theory/sphere.js";

const radius = 0.25;
const medium = mediumFromIndex(2, 0.1, C_0);
const wavelengths = [0.8, 0.9, 1, 1.1, 1.25, 1.4];
const freqs = wavelengths.map((wavelength) => C_0 / wavelength);
const cube = (side) => [side, side, side];

// The wave exists only inside the source's box, so what leaves that box was scattered.
const simulation = Simulation({
  size: cube(1.6),
  grid_spec: uniformGridSpec(0.02),
  boundary_spec: allSides(PML()),
  structures: [Structure({ geometry: Sphere({ radius }), medium })],
  sources: [
    TFSF({
      size: cube(0.72),
      injection_axis: 2,
      direction: "+",
      source_time: GaussianPulse({ freq0: C_0, fwidth: 0.2 * C_0 }),
    }),
  ],
  monitors: [
    FluxMonitor({ name: "inside", size: cube(0.6), freqs }),
    FluxMonitor({ name: "outside", size: cube(0.88), freqs }),
  ],
  run_time: 2e-13,
});

const { scattering, absorption } = crossSections(await run(simulation), { inside: "inside", outside: "outside" });

const rounded = (value) => Number(value.toFixed(4));
console.table(
  wavelengths.map((wavelength, n) => {
    const index = indexAt(medium, freqs[n]);
    const exact = mieCrossSections({ real: index.n, imag: index.k }, radius, wavelength);
    const ratios = [scattering.at(n) / exact.scattering, absorption.at(n) / exact.absorption];
    if (!ratios.every((ratio) => Math.abs(ratio - 1) < 0.03)) process.exitCode = 1;
    return {
      "wavelength (µm)": wavelength,
      "scattering (µm²)": rounded(scattering.at(n)),
      "Mie scattering": rounded(exact.scattering),
      "absorption (µm²)": rounded(absorption.at(n)),
      "Mie absorption": rounded(exact.absorption),
    };
  }),
);
