import * as lw from "../../dist/index.js";
import { block, plane, solve, space } from "./support.js";

// The TM mode of a thin silicon slab changes its width fast with frequency.
test.each([0.1, 0.2])("a default mode source sends 1 W over two widths of a pulse %f of its carrier wide", (share) => {
  const freq0 = lw.C_0 / 1.55;
  const freqs = [-2, -1.3, -0.5, 0, 0.7, 2].map((widths) => freq0 * (1 + widths * share));
  const source_time = lw.GaussianPulse({ freq0, fwidth: share * freq0 });
  const simulation = space({
    size: [1.6, 8, 0],
    dl: 0.0275,
    symmetry: [0, -1, 0],
    medium: lw.Medium({ permittivity: 2.07 }),
    structures: [block([0, 0, 0], [Infinity, 0.22, Infinity], { permittivity: 12.1 })],
    sources: [lw.ModeSource({ ...plane(0, -0.4), direction: "+", source_time })],
    monitors: [lw.ModeMonitor({ name: "out", ...plane(0, 0.4), freqs, mode_spec: {} })],
  });
  const { amps } = solve(simulation).data.out;
  for (const f of freqs) {
    const { real, imag } = amps.select({ direction: "+", f, mode_index: 0 }).item();
    expect(Math.abs(real ** 2 + imag ** 2 - 1)).toBeLessThan(3e-3);
  }
});
