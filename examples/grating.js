// The orders of a glass grating at oblique incidence, checked against coupled waves and the balance of energy.
import {
  allSides,
  blochFromSource,
  Box,
  C_0,
  diffractionAngles,
  DiffractionMonitor,
  diffractionOrders,
  diffractionPower,
  GaussianPulse,
  Medium,
  Periodic,
  PlaneWave,
  PML,
  run,
  Simulation,
  Structure,
  uniformGridSpec,
} from "leapwave";
import { gratingEfficiencies } from "./theory/coupled-waves.js";

const grating = { index: 1.5, period: 1.6, fill: 0.5, depth: 0.4, wavelength: 1, angle: (10 * Math.PI) / 180 };
const { index, period, fill, depth, wavelength, angle } = grating;
const frequency = C_0 / wavelength;
const plane = [Infinity, Infinity, 0];

const glass = (width, bottom, top) =>
  Structure({
    geometry: Box({ center: [0, 0, (bottom + top) / 2], size: [width, Infinity, top - bottom] }),
    medium: Medium({ permittivity: index ** 2 }),
  });
const monitor = (name, z, normal_dir) =>
  DiffractionMonitor({ name, center: [0, 0, z], size: plane, freqs: [frequency], normal_dir });

// The light comes from the air below, with E along the ridges.
const source = PlaneWave({
  center: [0, 0, -1],
  size: plane,
  direction: "+",
  angle_theta: angle,
  pol_angle: Math.PI / 2,
  source_time: GaussianPulse({ freq0: frequency, fwidth: frequency / 30 }),
});

const simulation = Simulation({
  size: [period, 0, 4],
  grid_spec: uniformGridSpec(0.0125),
  boundary_spec: allSides(Periodic(), { x: blochFromSource(source, 0, period), z: PML() }),
  structures: [glass(Infinity, 0, 10), glass(fill * period, -depth, 0)],
  sources: [source],
  // A monitor sees only the waves that travel its way, so the incident wave may pass through it.
  monitors: [monitor("reflected", -0.7, "-"), monitor("transmitted", 0.5, "+")],
  run_time: 1e-12,
});

const result = await run(simulation);
const theory = gratingEfficiencies(grating);

const rows = ["reflected", "transmitted"].flatMap((side) => {
  const data = result.get(side, "DiffractionData");
  const { theta, phi } = diffractionAngles(data);
  const power = diffractionPower(data);
  return diffractionOrders(data).x.map((order, n) => ({
    side,
    order,
    "angle (°)": (theta.at(n, 0, 0) * Math.cos(phi.at(n, 0, 0)) * 180) / Math.PI,
    leapwave: power.at(n, 0, 0),
    theory: theory[side].get(order),
  }));
});
const total = rows.reduce((sum, row) => sum + row.leapwave, 0);

const rounded = (key, value) => (typeof value === "number" ? Number(value.toFixed(4)) : value);
console.table(JSON.parse(JSON.stringify(rows, rounded)));
console.log(`The orders carry ${total.toFixed(4)} W of 1 W.`);
const errors = [total - 1, ...rows.map((row) => row.leapwave - row.theory)];
if (!errors.every((error) => Math.abs(error) < 0.002)) process.exitCode = 1;
