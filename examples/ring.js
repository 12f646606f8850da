// A 2D ring between two guides. Its resonances lie one free spectral range apart: c / (group index × circumference).
import {
  allSides,
  Box,
  C_0,
  Cylinder,
  FluxMonitor,
  GaussianPulse,
  Medium,
  ModeSolverMonitor,
  ModeSource,
  ModeSpec,
  Periodic,
  PML,
  run,
  Simulation,
  Structure,
  uniformGridSpec,
} from "leapwave";

const [radius, width, gap] = [2, 0.25, 0.25];
const [core, cladding] = [Medium({ permittivity: 2.8 ** 2 }), Medium({ permittivity: 1.44 ** 2 })];
const bus = radius + width + gap;
const freq0 = C_0 / 1.55;
const freqs = Array.from({ length: 201 }, (_, n) => freq0 * (0.92 + (0.16 * n) / 200));
const across = [0, 1.6, Infinity];

const disk = (size, medium) => Structure({ geometry: Cylinder({ radius: size, length: 1 }), medium });
const guide = (y) => Structure({ geometry: Box({ center: [0, y, 0], size: [Infinity, width, 1] }), medium: core });

const simulation = Simulation({
  size: [6, 7, 0],
  medium: cladding,
  grid_spec: uniformGridSpec(0.025),
  boundary_spec: allSides(PML(), { z: Periodic() }),
  structures: [disk(radius + width / 2, core), disk(radius - width / 2, cladding), guide(-bus), guide(bus)],
  sources: [
    ModeSource({
      center: [-2.7, -bus, 0],
      size: across,
      direction: "+",
      source_time: GaussianPulse({ freq0, fwidth: freq0 / 10 }),
      num_freqs: 5,
    }),
  ],
  monitors: [
    FluxMonitor({ name: "drop", center: [-2.7, bus, 0], size: across, freqs }),
    ModeSolverMonitor({
      name: "bend",
      center: [radius, 0, 0],
      size: [1.8, 0, Infinity],
      freqs: [freq0],
      mode_spec: ModeSpec({ bend_radius: radius, bend_axis: 1, group_index_step: true }),
    }),
  ],
  run_time: 1.5e-11,
});

const result = await run(simulation);
const dropped = result.get("drop", "FluxData").flux.abs().values();
const groupIndex = result.get("bend", "ModeSolverData").n_group_raw.item();

// The inverse of a Lorentzian is a parabola, so three samples place each peak.
const peaks = freqs.flatMap((f, n) => {
  const [before, here, after] = [n - 1, n, n + 1].map((k) => 1 / dropped[k]);
  if (!(here < before && here < after && dropped[n] > 0.2)) return [];
  return [f + ((freqs[1] - freqs[0]) * (before - after)) / (2 * (before - 2 * here + after))];
});

const expected = C_0 / (groupIndex * 2 * Math.PI * radius);
if (peaks.length < 3) process.exitCode = 1;
console.log(`The bent guide has a group index of ${groupIndex.toFixed(3)}.`);
console.table(
  peaks.slice(1).map((f, n) => {
    const spacing = f - peaks[n];
    // The grid slows the wave, and the couplers delay it, by 1 to 2% together.
    if (!(Math.abs(spacing / expected - 1) < 0.025)) process.exitCode = 1;
    return {
      "resonance (µm)": Number((C_0 / f).toFixed(4)),
      "from the last (THz)": Number((spacing / 1e12).toFixed(3)),
      "formula (THz)": Number((expected / 1e12).toFixed(3)),
    };
  }),
);
