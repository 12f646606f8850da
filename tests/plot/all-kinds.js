import * as lw from "../../dist/index.js";
import { BAND, block, F0, fluxPlane, plane, planeWave, probe, space, trace } from "../physics/support.js";

export const HOSTILE = '<img src=x onerror="window.hacked=1">';

/** A short run with every kind of monitor. */
export function allKinds() {
  const [freqs, angles] = [BAND, [0, 0.3, 0.6, 0.9, 1.2]];
  const [top, across] = [
    { ...plane(2, 0.6), freqs },
    { center: [0, 0, 0], size: [0, 1.2, 1], freqs, mode_spec: { num_modes: 2 } },
  ];
  const near = { ...top, size: [1, 1, 0], normal_dir: "+" };
  return space({
    size: [1.2, 1.2, 2],
    dl: 0.06,
    walls: { x: [lw.Periodic()], y: [lw.Periodic()] },
    attrs: { [HOSTILE]: HOSTILE },
    structures: [block([0, 0, 0], [Infinity, 0.5, 0.3], { name: HOSTILE, permittivity: 4 })],
    sources: [planeWave(2, -0.7)],
    run_time: 2.5e-14,
    monitors: [
      fluxPlane(HOSTILE, 2, 0.6),
      lw.FluxTimeMonitor({ name: "flux in time", ...plane(2, 0.6), interval: 2 }),
      probe("volume", [0, 0, 0], { size: [1, 1, 1.6], freqs }),
      trace("trace", [0, 0, 0.5], { interval: 2 }),
      trace("movie", [0, 0, 0], { size: [0, Infinity, 2], interval: 20 }),
      lw.PermittivityMonitor({ name: "permittivity", size: [0, 1, 1], freqs: [F0] }),
      lw.ModeMonitor({ name: "amplitudes", ...across }),
      lw.ModeSolverMonitor({ name: "modes", ...across }),
      lw.DiffractionMonitor({ name: "orders", ...top }),
      lw.FieldProjectionAngleMonitor({ name: "angles", ...near, theta: angles, phi: [0, 1.5] }),
      lw.FieldProjectionCartesianMonitor({
        name: "screen",
        ...near,
        proj_axis: 2,
        proj_distance: 5,
        x: angles,
        y: angles,
      }),
      lw.FieldProjectionKSpaceMonitor({
        name: "directions",
        ...near,
        proj_axis: 2,
        ux: [-0.4, -0.2, 0, 0.2, 0.4],
        uy: [-0.4, -0.2, 0, 0.2, 0.4],
      }),
    ],
  });
}
