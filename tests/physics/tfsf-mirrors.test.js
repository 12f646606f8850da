import * as lw from "../../dist/index.js";
import { python, withClient } from "../client.js";
import { scratchFolder } from "../scratch.js";
import { allFields, F0, mismatch, peak, probe, pulse, solve, space } from "./support.js";

const at = scratchFolder();
const box = (changes) =>
  lw.TFSF({
    size: [0.5, 0.5, 0.5],
    source_time: pulse({ fwidth: F0 / 4 }),
    direction: "+",
    injection_axis: 2,
    ...changes,
  });
const solid = (geometry, permittivity) => ({ geometry, medium: lw.Medium({ permittivity }) });
const structures = [
  solid(lw.Box({ center: [0, 0, -1.1], size: [Infinity, Infinity, 2] }), 2),
  solid(lw.Sphere({ radius: 0.12 }), 4),
];
const monitors = [probe("all", [0, -0.1, 0], { size: [0.7, 0, 0.7] })];
const scene = (source, more) =>
  space({ size: [0.8, 0.8, 0.8], structures, sources: [source], monitors, run_time: 3e-14, ...more });

test.each([
  [[-1, 1, 0], {}],
  [[1, 0, 0], { direction: "-", angle_theta: 0.4, angle_phi: Math.PI / 2 }],
])("with the symmetry %j, a scatterer on a substrate has the fields that it has without", (symmetry, changes) => {
  const [mirrored, whole] = [{ symmetry }, {}].map((more) => allFields(solve(scene(box(changes), more)), "all"));
  expect(mismatch(mirrored, whole)).toBeLessThan(1e-4);
});

test("a graded grid leaks nothing at normal incidence, and warns only at an angle", () => {
  const grid = lw.AutoGrid({ min_steps_per_wvl: 12 });
  const fine = lw.MeshOverrideStructure({ geometry: lw.Box({ size: [0.1, 0.1, 0.1] }), dl: [0.03, 0.03, null] });
  const graded = (changes) =>
    lw.Simulation({
      size: [0.9, 0.9, 0.9],
      run_time: 3e-14,
      symmetry: [0, 1, 0],
      grid_spec: { grid_x: grid, grid_y: grid, grid_z: grid, override_structures: [fine] },
      sources: [box(changes)],
      monitors: [probe("in", [0, 0, 0]), probe("out", [0.42, 0, 0], { size: [0, 0.8, 0.8] })],
    });
  const codes = (changes) => lw.warningsOf(graded(changes)).map(({ code }) => code);
  expect(codes({})).not.toContain("tfsf_nonuniform_grid");
  expect(codes({ angle_theta: 0.3 })).toContain("tfsf_nonuniform_grid");
  const result = solve(graded({}));
  expect(peak(allFields(result, "out"))).toBeLessThan(1e-4 * peak(allFields(result, "in")));
});

withClient(
  "the client opens a result with mirrors, a TFSF source and a corrected period",
  async () => {
    const grid = lw.UniformGrid({ dl: 0.05 });
    const simulation = lw.Simulation({
      size: [0.25, 0.25, 1],
      symmetry: [-1, 1, 0],
      run_time: 6e-14,
      boundary_spec: {
        x: { minus: lw.Periodic(), plus: lw.Periodic() },
        y: { minus: lw.Periodic(), plus: lw.Periodic() },
      },
      grid_spec: { grid_x: grid, grid_y: grid, grid_z: grid },
      sources: [box({ size: [Infinity, Infinity, 0.5] })],
      monitors: [lw.FieldMonitor({ name: "plane", size: [Infinity, Infinity, 0], freqs: [F0] })],
    });
    await lw.run(simulation, { output: at("result.hdf5") });
    expect(lw.equals((await lw.loadResult(at("result.hdf5"))).simulation, simulation)).toBe(true);
    const { flux, width } = python(new URL("read_plane.py", import.meta.url), at("result.hdf5"));
    // The wave carries 1 W/µm². Colocating E and H costs cos(kΔ/2).
    expect(Math.abs(flux / 0.25 ** 2 - 1)).toBeLessThan(0.02);
    expect(width).toBeCloseTo(0.25, 9);
  },
  60_000,
);
