import * as lw from "../../dist/index.js";
import {
  BAND,
  block,
  dipole,
  F0,
  fluxPlane,
  plane,
  planeWave,
  probe,
  pulse,
  space,
  trace,
} from "../physics/support.js";

export const HOSTILE = '<img src=x onerror="window.hacked=1">';

/** A short run with the common kinds of monitor. */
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

/** A short run with the monitors of media, carriers, beams, point clouds, and surfaces. Without a symmetry, emission too. */
export function rareKinds(symmetry) {
  const points = lw.DataArray.from({
    type: "PointDataArray",
    coords: { index: [0, 1], axis: [0, 1, 2] },
    values: [0.1, 0.2, 0.1, -0.2, -0.1, 0.15],
  });
  const [cut, around] = [{ size: [0, 0.6, 0.6] }, { center: [0, 0, -0.1], size: [0.5, 0.5, 0.4] }];
  const top = { center: [0, 0, 0.45], size: [1, 1, 0], freqs: BAND };
  const cloud = { points, freqs: BAND };
  const emitters = { ...cloud, position_weights: [1, 2], store_position_indexes: [1] };
  const wave = { direction: "+", injection_axis: 2, angular_spec: lw.FixedAngleSpec() };
  const nonlinear_spec = lw.NonlinearSpec({ models: [lw.TwoPhotonAbsorption({ beta: 1e-6, tau: 1e-12 })] });
  return space({
    size: [1.2, 1.2, 1.2],
    dl: 0.1,
    symmetry,
    run_time: 2.5e-14,
    structures: [
      block([0, 0, -0.1], [0.2, 0.2, 0.2], lw.PECMedium()),
      block([0, 0, 0.1], [0.2, 0.2, 0.2], { permittivity: 2, nonlinear_spec }),
    ],
    sources: [symmetry ? dipole("Ex", [0, 0, 0.3]) : lw.TFSF({ ...wave, size: [0.8, 0.8, 0.8], source_time: pulse() })],
    monitors: [
      lw.MediumMonitor({ name: "medium", ...cut, freqs: BAND }),
      lw.AuxFieldTimeMonitor({ name: "carriers", ...cut, fields: ["Nfx"], interval: 20 }),
      lw.GaussianOverlapMonitor({ name: "round", ...top, store_fields_direction: "+" }),
      lw.AstigmaticGaussianOverlapMonitor({ name: "astigmatic", ...top }),
      lw.ThinLensOverlapMonitor({ name: "lens", ...top, numerical_aperture: 0.5 }),
      lw.PointCloudFieldMonitor({ name: "cloud", ...cloud }),
      lw.PointCloudPermittivityMonitor({ name: "cloud of media", ...cloud }),
      ...(symmetry ? [] : [lw.DipoleEmissionMonitor({ name: "emission", ...emitters })]),
      lw.SurfaceFieldMonitor({ name: "surface", ...around, freqs: BAND }),
      lw.SurfaceFieldTimeMonitor({ name: "surface in time", ...around, interval: 20 }),
    ],
  });
}
