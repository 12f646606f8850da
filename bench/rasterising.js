// The set-up time of large geometries, over the time of 1,000 steps of the same grid. The aim is a ratio below one.
import { availableParallelism } from "node:os";
import { C_0, DataArray, Simulation, allSides, uniformGridSpec } from "../dist/index.js";
import { summaryOf } from "./support.js";

const range = (count, make) => Array.from({ length: count }, (_, n) => make(n));

const pillars = () => ({
  type: "GeometryGroup",
  geometries: range(10_000, (n) => ({
    type: "Cylinder",
    center: [0.5 * (n % 100) - 24.75, 0.5 * Math.floor(n / 100) - 24.75, 0],
    radius: 0.15 + 0.05 * Math.sin(n),
    length: 0.62,
  })),
});

function ring(sidewall_angle) {
  const circle = (r) =>
    range(1000, (n) => [r * Math.cos((2 * Math.PI * n) / 999), r * Math.sin((2 * Math.PI * n) / 999)]);
  return {
    type: "PolySlab",
    vertices: [...circle(4), ...circle(3.5).reverse()],
    slab_bounds: [-0.11, 0.11],
    sidewall_angle,
  };
}

function torus(around = 400, across = 125) {
  const corner = (i, j) => {
    const [a, b] = [(2 * Math.PI * (i % around)) / around, (2 * Math.PI * (j % across)) / across];
    return [(1.5 + 0.6 * Math.cos(b)) * Math.cos(a), (1.5 + 0.6 * Math.cos(b)) * Math.sin(a), 0.6 * Math.sin(b)];
  };
  const quad = (i, j) => [
    corner(i, j),
    corner(i + 1, j),
    corner(i + 1, j + 1),
    corner(i, j),
    corner(i + 1, j + 1),
    corner(i, j + 1),
  ];
  const surface_mesh = DataArray.from({
    type: "TriangleMeshDataArray",
    coords: { face_index: range(2 * around * across, (n) => n), vertex_index: [0, 1, 2], axis: [0, 1, 2] },
    values: range(around, (i) => range(across, (j) => quad(i, j))).flat(3),
  });
  return { type: "TriangleMesh", mesh_dataset: { type: "TriangleMeshDataset", surface_mesh } };
}

const cases = {
  "10,000 pillars": [pillars, [50, 50, 1.5]],
  "2,000-vertex ring": [() => ring(0), [10, 10, 1.25]],
  "2,000-vertex ring, tilted walls": [() => ring(0.17), [10, 10, 1.25]],
  "100,000-triangle mesh": [torus, [5, 5, 5]],
};

// An argument picks the cases whose names hold it.
for (const [name, [geometry, size]] of Object.entries(cases)) {
  if (!name.includes(process.argv[2] ?? "")) continue;
  const simulation = Simulation({
    size,
    boundary_spec: allSides({ type: "Periodic" }),
    grid_spec: uniformGridSpec(0.05),
    structures: [{ geometry: geometry(), medium: { type: "Medium", permittivity: 4 } }],
    sources: [
      {
        type: "PointDipole",
        polarization: "Ez",
        source_time: { type: "GaussianPulse", freq0: C_0 / 1.5, fwidth: C_0 / 4 },
      },
    ],
    run_time: 1e-14,
    shutoff: 0,
  });
  const { cells, steps, seconds_setup, seconds_stepping } = summaryOf(simulation, { threads: availableParallelism() });
  const ratio = seconds_setup / ((1000 * seconds_stepping) / steps);
  console.log(`${name}, ${(cells / 1e6).toFixed(1)} million cells: ${ratio.toFixed(2)}`);
}
