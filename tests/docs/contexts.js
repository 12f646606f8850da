/** The names and files that the manual's examples take for granted, by page. Each function runs in the page's folder. */
import { writeFileSync } from "node:fs";
import * as lw from "../../dist/index.js";
import { CORE } from "../layout/support.js";
import { block, space } from "../physics/support.js";
import { range } from "../seeded.js";

const freqs = [1.93e14, 2e14];
const source_time = lw.GaussianPulse({ freq0: 2e14, fwidth: 4e13 });
const across = (name, z) => ({ name, center: [0, 0, z], size: [Infinity, Infinity, 0], freqs });

/** A grating under a plane wave, with a monitor of each name that the pages use. */
const simulation = space({
  size: [1.8, 0.6, 2.4],
  dl: 0.1,
  walls: { x: [lw.Periodic()], y: [lw.Periodic()] },
  structures: [block([0, 0, 0], [0.6, 0.4, 0.4], { permittivity: 4 })],
  sources: [lw.PlaneWave({ center: [0, 0, -1], size: [Infinity, Infinity, 0], direction: "+", source_time })],
  monitors: [
    ...[across("transmitted", 0.5), across("top", 0.7), across("bottom", -0.7)].map(lw.FluxMonitor),
    ...["plane", "exit", "aperture"].map((name) => lw.FieldMonitor({ ...across(name, 0.5), size: [1.8, 0.6, 0] })),
    lw.FieldMonitor(across("field", 0)),
    lw.FieldTimeMonitor({ name: "probe", size: [0, 0, 0], interval: 2 }),
    ...["port", "modes"].map((name) => lw.ModeSolverMonitor({ ...across(name, 0), mode_spec: {} })),
  ],
  run_time: 1e-13,
});

const wavelengths = range(9).map((n) => 0.4 + n / 20);
const film = {
  wavelengths,
  n: wavelengths.map((at) => Math.sqrt(1 + 1 / (1 - 0.01 / at ** 2))),
  k: wavelengths.map(() => 0),
};

async function saved() {
  await lw.save(simulation, "simulation.json");
  return { simulation, result: await lw.run(simulation, { output: "result.hdf5" }) };
}

/** The splitter's own stack would take minutes over all the pages. */
function coarseStack() {
  const stack = {
    layers: [{ layer: CORE, z: [0, 0.22], medium: 3.48 }],
    cladding: 1.444,
    wavelengths: [1.55],
    steps_per_wavelength: 6,
  };
  for (const name of ["soi.stack.json", "examples/soi.stack.json"]) writeFileSync(name, JSON.stringify(stack));
}

export const CONTEXTS = {
  "README.md": coarseStack,
  "beams.md": () => ({ simulation, source_time }),
  "convergence.md": saved,
  "diffraction.md": async () => ({
    result: await lw.run(lw.copy(simulation, { monitors: [lw.DiffractionMonitor(across("transmitted", 0.5))] })),
  }),
  async "far-fields.md"() {
    await lw.run(simulation, { output: "lens.hdf5" });
    const open = lw.copy(simulation, { size: [1.4, 1.4, 2.4], boundary_spec: {} });
    return { simulation: open, freqs, theta: [0, 1], phi: [0], x: [0, 1], y: [0] };
  },
  async "files.md"() {
    await lw.save(simulation, "ring.json");
    await lw.run(lw.copy(simulation, "monitors/0/name", "through"), { output: "ring.result.hdf5" });
  },
  "fitting.md": () =>
    writeFileSync(
      "film.csv",
      ["wavelength (nm),n,k", ...wavelengths.map((at, n) => `${Math.round(1000 * at)},${film.n[n]},0`)].join("\n"),
    ),
  "from-tidy3d.md": saved,
  "geometry.md"() {
    const faces = ["0 0 0,0 1 0,1 0 0", "0 0 0,1 0 0,0 0 1", "1 0 0,0 1 0,0 0 1", "0 0 0,0 0 1,0 1 0"];
    writeFileSync(
      "lens.stl",
      `solid\n${faces.map((face) => `facet normal 0 0 0\nvertex ${face.replaceAll(",", "\nvertex ")}\nendfacet\n`).join("")}endsolid`,
    );
  },
  "library-of-materials.md": () => film,
  "library.md": saved,
  "model.md": () => ({ sim: simulation }),
  async "modes.md"() {
    const { structures, grid_spec } = simulation;
    const section = lw.ModeSimulation({ size: [1.8, 1.8, 0], structures, grid_spec, mode_spec: {}, freqs });
    await lw.save(section, "section.json");
    return { ...(await saved()), section, signal: new AbortController().signal };
  },
  "results.md": saved,
  "s-parameters.md": coarseStack,
  "server.md": saved,
};
