// The mode volume of a metal box in 2D, filled with a constant or a dispersive medium, checked against the exact mode.
import {
  C_0,
  FieldMonitor,
  GaussianPulse,
  Lorentz,
  Medium,
  modeVolume,
  PECBoundary,
  Periodic,
  PointDipole,
  run,
  Simulation,
  uniformGridSpec,
} from "leapwave";

const [width, height] = [1, 0.8];
// Ez = cos(πx / width) cos(πy / height) rings where f² ε(f) is the square of this.
const empty = (C_0 / 2) * Math.hypot(1 / width, 1 / height);
const [metal, open] = [PECBoundary(), Periodic()].map((wall) => ({ plus: wall, minus: wall }));

async function volumeOf(medium, frequency) {
  const period = 1 / frequency;
  const source_time = GaussianPulse({ freq0: frequency, fwidth: frequency / 10 });
  const apodization = { start: 40 * period, end: 50 * period, width: 5 * period };
  const simulation = Simulation({
    size: [width, height, 0],
    medium,
    grid_spec: uniformGridSpec(0.025),
    boundary_spec: { x: metal, y: metal, z: open },
    sources: [PointDipole({ polarization: "Ez", source_time })],
    monitors: [
      FieldMonitor({ name: "cavity", size: [Infinity, Infinity, 0], freqs: [frequency], colocate: false, apodization }),
    ],
    run_time: 75 * period,
    shutoff: 0,
  });
  return modeVolume(await run(simulation), "cavity").volumes[0].volume;
}

// With ε = 1 + Δε f0² / (f0² − f²), the oscillators hold energy too: V grows by (ε + ½ f dε/df) / ε.
const frequency = empty / Math.sqrt(3);
const [strength, resonance] = [1.5, 2 * frequency];
const cases = [
  { filling: "ε = 3", medium: Medium({ permittivity: 3 }), growth: 1 },
  { filling: "Lorentz, ε = 3 there", medium: Lorentz({ coeffs: [[strength, resonance, 0]] }), growth: 1 + 2 / 9 },
];

const rows = [];
for (const { filling, medium, growth } of cases) {
  const [found, exact] = [await volumeOf(medium, frequency), (growth * width * height) / 4];
  if (!(Math.abs(found / exact - 1) < 0.005)) process.exitCode = 1;
  rows.push({ filling, "volume (µm²)": Number(found.toFixed(4)), exact: Number(exact.toFixed(4)) });
}
console.table(rows);
