// The modes of a silicon strip, with no stepping, and a slab of the same layer checked against its formula.
import {
  autoGridSpec,
  Box,
  C_0,
  GaussianPulse,
  Medium,
  ModeSolverMonitor,
  ModeSource,
  Periodic,
  Simulation,
  solveModes,
  Structure,
} from "leapwave";

const [wavelength, silicon, oxide, thickness] = [1.55, 3.48, 1.444, 0.22];
const frequency = C_0 / wavelength;

/** A guide along x. One of infinite width is a slab, which needs no cells along y. */
function waveguide(width, min_steps_per_wvl) {
  const source_time = GaussianPulse({ freq0: frequency, fwidth: frequency / 10 });
  return Simulation({
    size: [1, width === Infinity ? 0 : 3.5, 3],
    medium: Medium({ permittivity: oxide ** 2 }),
    structures: [
      Structure({
        geometry: Box({ size: [Infinity, width, thickness] }),
        medium: Medium({ permittivity: silicon ** 2 }),
      }),
    ],
    sources: [ModeSource({ name: "input", size: [0, 3, 2.5], source_time, direction: "+" })],
    grid_spec: autoGridSpec({ min_steps_per_wvl }),
    boundary_spec: width === Infinity ? { y: { minus: Periodic(), plus: Periodic() } } : {},
    run_time: 1e-12,
  });
}

const plane = ModeSolverMonitor({
  name: "modes",
  size: [0, 3, 2.5],
  freqs: [frequency],
  mode_spec: { num_modes: 2, group_index_step: true },
});
const strip = await solveModes(waveguide(0.5, 16), plane);
console.table(
  strip.summary.map(({ n_eff, n_group, te_fraction, area }) => ({
    "effective index": Number(n_eff.toFixed(4)),
    "group index": Number(n_group.toFixed(3)),
    "TE fraction": Number(te_fraction.toFixed(3)),
    "area, µm²": Number(area.toFixed(3)),
  })),
);

// The slab's TE mode has tan(κ d / 2) = γ / κ, where κ is its wavenumber across the core and γ its decay outside.
let [low, high] = [oxide, silicon];
while (high - low > 1e-9) {
  const index = (low + high) / 2;
  const [kappa, gamma] = [silicon ** 2 - index ** 2, index ** 2 - oxide ** 2].map(
    (square) => ((2 * Math.PI) / wavelength) * Math.sqrt(square),
  );
  if ((kappa * thickness) / 2 > Math.atan2(gamma, kappa)) low = index;
  else high = index;
}
const [slab] = (await solveModes(waveguide(Infinity, 60), "input")).summary;
console.log(`The slab's index is ${slab.n_eff.toFixed(4)}, and theory gives ${low.toFixed(4)}.`);
process.exitCode = Math.abs(slab.n_eff - low) < 2e-3 ? 0 : 1;
