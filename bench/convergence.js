/** How the error falls with the grid step, against exact solutions: node bench/convergence.js [flat|tilted|sphere] */
import * as lw from "../dist/index.js";
import { abs, add, cis, complex, div, mul, scale, sub } from "../dist/model/complex.js";
import { planRun } from "../dist/plan/plan.js";
import { Solver } from "../dist/solver/solver.js";

lw.setLogLevel("error");

const rms = (values) => Math.hypot(...values) / Math.sqrt(values.length);

function solve(fields) {
  const solver = new Solver(planRun(lw.Simulation(fields)), { threads: 1 });
  try {
    while (!solver.done) solver.advance();
    const { data, diverged } = solver.finish();
    if (diverged) throw new Error("A run diverged.");
    return data[0];
  } finally {
    solver.dispose();
  }
}

/** Two media with ε near 4 at a wavelength (µm). The second resonates at 0.4 of it, and owes all its contrast to that. */
function mediaAt(wavelength) {
  const resonance = (0.4 * wavelength) ** 2;
  return {
    lossless: { medium: lw.Medium({ permittivity: 4 }), eps: () => 4 },
    dispersive: {
      medium: lw.Sellmeier({ coeffs: [[2.5, resonance]] }),
      eps: (k) => 1 + 2.5 / (1 - resonance * (k / (2 * Math.PI)) ** 2),
    },
  };
}

// Layers of the medium and vacuum fill a periodic cell of 2 × 1 µm. Its lowest resonance has the wave vector (π, 0).

/** The share of a period that the medium fills, and where its layers start. No face then keeps its place in a cell. */
const LAYOUTS = [
  [0.37, 0.013],
  [0.419, 0.171],
  [0.463, 0.302],
  [0.531, 0.447],
];

/** The vacuum wavenumber of that resonance, from cos KΛ = cos k₁d₁ cos k₂d₂ − ½(p + 1/p) sin k₁d₁ sin k₂d₂. */
function exactResonance({ angle, period }, fill, eps, field) {
  const [along, across] = [Math.PI * Math.cos(angle), Math.PI * Math.sin(angle)];
  const excess = (k) => {
    // The wave travels within the medium, and decays at this rate in the vacuum, unless `decay` is imaginary.
    const [inside, decay] = [Math.sqrt(eps(k) * k ** 2 - along ** 2), along ** 2 - k ** 2];
    const [a, b] = [inside * fill * period, Math.sqrt(Math.abs(decay)) * (1 - fill) * period];
    const [even, odd] = decay > 0 ? [Math.cosh(b), Math.sinh(b)] : [Math.cos(b), Math.sin(b)];
    const p = inside / Math.sqrt(Math.abs(decay)) / (field === "Hz" ? eps(k) : 1);
    return Math.cos(a) * even - ((p - Math.sign(decay) / p) / 2) * Math.sin(a) * odd - Math.cos(across * period);
  };
  let low = 1;
  while (!(excess(low + 0.01) < 0)) low += 0.01;
  let high = low + 0.01;
  while (high - low > 1e-13) {
    const middle = (low + high) / 2;
    if (excess(middle) < 0) high = middle;
    else low = middle;
  }
  return low;
}

/** The frequency of a steady tone near `guess`, from the phase that it gains between two Gaussian windows. */
function toneOf(trace, guess) {
  const [times, values] = [trace.coords.t, Array.from(trace.values())];
  const middle = (times[0] + times.at(-1)) / 2;
  const [early, late] = [-1, 1].map((shift) =>
    times.reduce((sum, time, i) => {
      const periods = (time - middle) * guess;
      const window = Math.exp(-((periods - shift) ** 2) / 8);
      return add(sum, scale(cis(-2 * Math.PI * periods), window * values[i]));
    }, complex(0)),
  );
  const turn = div(late, early);
  return guess * (1 + Math.atan2(turn.imag, turn.real) / (4 * Math.PI));
}

function resonanceError(layers, field, { medium, eps, carrier = 1 }, steps, subpixel, [fill, start]) {
  const { angle, period } = layers;
  const exact = (lw.C_0 * exactResonance(layers, fill, eps, field)) / (2 * Math.PI);
  const structures = [-3, -2, -1, 0, 1, 2].map((layer) => {
    const box = lw.Box({ center: [0, (layer + start + fill / 2) * period, 0], size: [8, fill * period, 8] });
    return lw.Structure({ geometry: angle === 0 ? box : lw.rotate(box, -angle, 2), medium });
  });
  const source_time = lw.GaussianPulse({ freq0: carrier * exact, fwidth: exact / 8 });
  const point = { center: [0.1, 0.05, 0], size: [0, 0, 0] };
  const data = solve({
    size: [2, 1, 0],
    grid_spec: lw.uniformGridSpec(1 / steps),
    boundary_spec: lw.allSides(lw.Periodic()),
    structures,
    sources: [lw.PointDipole({ ...point, polarization: field, source_time })],
    monitors: [lw.FieldTimeMonitor({ ...point, name: "tone", fields: [field], start: 14 / exact, interval: 8 })],
    run_time: 38 / exact,
    shutoff: 0,
    subpixel,
  });
  return toneOf(data[field], exact) / exact - 1;
}

/** Averaging weighs the media at the pulse's carrier, so one case moves the carrier a fifth below the resonance. */
const layerMedia = (field) => ({
  ...mediaAt(3),
  ...(field === "Hz" && { "dispersive, detuned": { ...mediaAt(3).dispersive, carrier: 0.8 } }),
});

const layeredCases = (layers) =>
  ["Ez", "Hz"].flatMap((field) =>
    Object.entries(layerMedia(field)).map(([kind, material]) => ({
      label: `${field === "Ez" ? "E along" : "E across"}, ${kind}`,
      errors: (steps, subpixel) =>
        LAYOUTS.map((layout) => resonanceError(layers, field, material, steps, subpixel, layout)),
    })),
  );

// An electric dipole at the centre of a sphere, at wavelengths near 1 µm.

const RADII = [0.271, 0.303, 0.337];
const FREQS = [0.9, 1, 1.1].map((share) => share * lw.C_0);

/** The power is η0 k²/12π over |ψ(mx) ξ′(x) − ψ′(mx) ξ(x)/m|², with the Riccati–Bessel functions of order one. */
function exactPower(k, radius, eps) {
  const [m, x] = [Math.sqrt(eps(k)), k * radius];
  const y = m * x;
  const [psi, psiSlope] = [Math.sin(y) / y - Math.cos(y), Math.cos(y) / y + Math.sin(y) * (1 - 1 / y ** 2)];
  const [xi, xiSlope] = [mul(cis(x), complex(-1, -1 / x)), mul(cis(x), complex(1 / x, 1 / x ** 2 - 1))];
  return (lw.ETA_0 * k ** 2) / (12 * Math.PI) / abs(sub(scale(xiSlope, psi), scale(xi, psiSlope / m))) ** 2;
}

function powerErrors({ medium, eps }, steps, subpixel, radius) {
  const source_time = lw.GaussianPulse({ freq0: lw.C_0, fwidth: lw.C_0 / 5 });
  const { flux } = solve({
    size: [1.25, 1.25, 1.25],
    symmetry: [1, 1, -1],
    grid_spec: lw.uniformGridSpec(1 / steps),
    boundary_spec: lw.allSides(lw.PML()),
    structures: [lw.Structure({ geometry: lw.Sphere({ radius }), medium })],
    sources: [lw.PointDipole({ polarization: "Ez", source_time })],
    monitors: [lw.FluxMonitor({ name: "out", size: [1, 1, 1], freqs: FREQS })],
    run_time: 1e-13,
    shutoff: 1e-10,
    subpixel,
  });
  return flux.toArray().map((power, i) => power / exactPower((2 * Math.PI * FREQS[i]) / lw.C_0, radius, eps) - 1);
}

const STUDIES = {
  flat: { steps: [8, 16, 32, 64], cases: layeredCases({ angle: 0, period: 1 }) },
  tilted: { steps: [8, 16, 32, 64], cases: layeredCases({ angle: Math.atan(1 / 2), period: 2 / Math.sqrt(5) }) },
  sphere: {
    steps: [16, 24, 32, 48, 64, 96],
    cases: Object.entries(mediaAt(1)).map(([label, material]) => ({
      label,
      errors: (steps, subpixel) => RADII.flatMap((radius) => powerErrors(material, steps, subpixel, radius)),
    })),
  },
};

/** The least-squares slope of log error against log step. */
function orderOf(steps, errors) {
  const centred = (values) => {
    const logs = values.map(Math.log);
    return logs.map((log) => log - logs.reduce((a, b) => a + b) / logs.length);
  };
  const [x, y] = [centred(steps), centred(errors)];
  return -x.reduce((sum, value, i) => sum + value * y[i], 0) / Math.hypot(...x) ** 2;
}

const printRow = (...cells) => console.log(`| ${cells.join(" | ")} |`);

for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(STUDIES)) {
  if (!Object.hasOwn(STUDIES, name)) throw new Error(`Name one of ${Object.keys(STUDIES).join(", ")}.`);
  const { steps, cases } = STUDIES[name];
  const headings = ["Case", "Averaging", ...steps.map((count) => `1/${count} µm`), "Order", "Last halving"];
  console.log(`\n${name}: rms relative error\n`);
  printRow(...headings);
  printRow(...headings.map(() => "---"));
  for (const { label, errors } of cases) {
    for (const subpixel of [true, false]) {
      const sizes = steps.map((count) => rms(errors(count, subpixel)));
      const last = Math.log2(sizes[steps.indexOf(steps.at(-1) / 2)] / sizes.at(-1));
      const orders = [orderOf(steps, sizes), last].map((order) => order.toFixed(1));
      printRow(label, subpixel ? "on" : "off", ...sizes.map((size) => size.toExponential(1)), ...orders);
    }
  }
}
