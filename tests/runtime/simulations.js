export const F0 = 2.99792458e14;

const grid = { type: "UniformGrid", dl: 0.1 };
const plane = { center: [0.2, 0, 0], size: [0, Infinity, Infinity] };

/** A dipole in a small box of vacuum, as a file holds it. */
export function dipole(changes = {}) {
  const source_time = { type: "GaussianPulse", freq0: F0, fwidth: F0 / 4 };
  return {
    type: "Simulation",
    size: [0.8, 0.8, 0.8],
    run_time: 4e-14,
    grid_spec: { type: "GridSpec", grid_x: grid, grid_y: grid, grid_z: grid },
    sources: [{ type: "PointDipole", center: [0, 0, 0], polarization: "Ez", source_time }],
    monitors: [
      { type: "FluxMonitor", name: "flux", ...plane, freqs: [F0] },
      { type: "FieldTimeMonitor", name: "probe", center: [0.2, 0, 0], size: [0, 0, 0], fields: ["Ez"] },
    ],
    ...changes,
  };
}

/** Five million steps: a run that only ends by being stopped. */
export const endless = () => dipole({ run_time: 1e-9, shutoff: 0, monitors: [] });

/** Long enough to be caught half way on any machine. Each `variant` is another simulation with the same data. */
export const slow = (variant = 0) => dipole({ run_time: 1.3e-12, shutoff: 1e-40 * variant });
