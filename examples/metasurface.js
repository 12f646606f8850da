// The phase that a lattice of pillars gives to light, against their width. The cell is checked by the balance of
// energy, and against a uniform film where the pillars are thin or fill the cell.
import {
  allSides,
  autoGridSpec,
  Box,
  C_0,
  Cylinder,
  diffractionAmplitudes,
  DiffractionMonitor,
  diffractionPower,
  GaussianPulse,
  Medium,
  Periodic,
  PlaneWave,
  PML,
  run,
  Simulation,
  Structure,
} from "leapwave";
import { complex, div, norm, phase } from "./theory/complex.js";

const [wavelength, period, height] = [1, 0.32, 0.8];
const [glass, titania] = [1.45, 2.4];
// The last pillar is wider than the cell's diagonal, and so makes a film.
const diameters = [0, 0.06, 0.1, 0.14, 0.18, 0.22, 0.26, 0.3, 0.48];
const [sourceDepth, monitorHeight] = [0.4, 0.4];
const frequency = C_0 / wavelength;
const k = (2 * Math.PI) / wavelength;
const plane = [Infinity, Infinity, 0];

const made = (geometry, index) => Structure({ geometry, medium: Medium({ permittivity: index ** 2 }) });
const monitor = (name, z, normal_dir) =>
  DiffractionMonitor({ name, center: [0, 0, z], size: plane, freqs: [frequency], normal_dir });

const cell = (diameter) =>
  Simulation({
    center: [0, 0, height / 2],
    size: [period, period, height + 1.4],
    grid_spec: autoGridSpec({ min_steps_per_wvl: 40 }),
    boundary_spec: allSides(Periodic(), { z: PML() }),
    symmetry: [-1, 1, 0],
    structures: [
      made(Box({ center: [0, 0, -5], size: [Infinity, Infinity, 10] }), glass),
      ...(diameter > 0
        ? [made(Cylinder({ center: [0, 0, height / 2], radius: diameter / 2, length: height }), titania)]
        : []),
    ],
    sources: [
      PlaneWave({
        center: [0, 0, -sourceDepth],
        size: plane,
        direction: "+",
        source_time: GaussianPulse({ freq0: frequency, fwidth: frequency / 10 }),
      }),
    ],
    monitors: [monitor("reflected", -0.55, "-"), monitor("transmitted", height + monitorHeight, "+")],
    run_time: 1e-12,
    shutoff: 1e-7,
  });

/** The amplitude that a film on the glass transmits into the air, for 1 W. */
function film(index) {
  const delay = k * index * height;
  const mismatch = complex((glass + 1) * Math.cos(delay), -(glass / index + index) * Math.sin(delay));
  return div(complex(2 * Math.sqrt(glass)), mismatch);
}

/** The index of the film that the pillars amount to, if they do. For those far thinner than a wave it is Maxwell Garnett's. */
function filmIndex(diameter) {
  if (diameter > Math.SQRT2 * period) return titania;
  if (diameter > wavelength / 15) return undefined;
  const response = ((Math.PI / 4) * (diameter / period) ** 2 * (titania ** 2 - 1)) / (titania ** 2 + 1);
  return Math.sqrt((1 + response) / (1 - response));
}

/** The angle that is `radians` to within whole turns, and at most a radian below `floor`. */
const unwrapped = (radians, floor) => radians + 2 * Math.PI * Math.ceil((floor - 1 - radians) / (2 * Math.PI));
const rounded = (value) => Number(value.toFixed(3));

const rows = [];
let delay = 0;
for (const diameter of diameters) {
  const result = await run(cell(diameter));
  const [reflected, transmitted] = ["reflected", "transmitted"].map((name) => result.get(name, "DiffractionData"));
  const amplitude = diffractionAmplitudes(transmitted).select({ polarization: "p" }).item();
  const total = norm(amplitude) + diffractionPower(reflected).item();
  // Delays count from that of the bare glass.
  delay = unwrapped(phase(amplitude) - k * (glass * sourceDepth + height + monitorHeight), delay);
  const row = {
    "diameter (µm)": diameter,
    T: rounded(norm(amplitude)),
    "R + T": rounded(total),
    "delay (rad)": rounded(delay),
  };
  if (!(Math.abs(total - 1) < 0.003)) process.exitCode = 1;

  const index = filmIndex(diameter);
  if (index !== undefined) {
    const expected = unwrapped(phase(film(index)) - k * height, delay);
    Object.assign(row, { "film's T": rounded(norm(film(index))), "film's delay": rounded(expected) });
    if (!(Math.abs(delay - expected) < 0.03 && Math.abs(norm(amplitude) - norm(film(index))) < 0.01))
      process.exitCode = 1;
  }
  rows.push(row);
}
console.table(rows);
