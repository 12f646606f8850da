import { writeFile } from "node:fs/promises";
import { load, validateFile } from "../../dist/index.js";
import { block, dipole, simulation, summary } from "../checks/cases.js";
import { scratchFolder } from "../scratch.js";

const file = scratchFolder();
async function open(version, changes) {
  await writeFile(file("a.json"), JSON.stringify(simulation({ type: "Simulation", version, ...changes })));
  return validateFile(file("a.json"));
}

const plane = { name: "m", size: [1, 1, 0], freqs: [3e14] };
const modes = (spec, type = "ModeMonitor") => ({ type, ...plane, mode_spec: { type: "ModeSpec", ...spec } });
const slanted = {
  type: "PolySlab",
  vertices: [
    [0, 0],
    [0.5, 0],
    [0, 0.5],
  ],
  slab_bounds: [0, 0.1],
  sidewall_angle: 0.1,
};
const both = (wall) => ({ plus: wall, minus: wall });
const bloch = (imag) => ({ boundary_spec: { x: both({ type: "BlochBoundary", bloch_vec: { real: 0.2, imag } }) } });
const ranked = (...ranks) => ({ structures: ranks.map((priority) => ({ ...block(), type: "Structure", priority })) });
const periodic = both({ type: "Periodic" });
const override = { type: "MeshOverrideStructure", geometry: { type: "Box", size: [1, 1, 1] }, dl: [0.1, 0.1, 0.1] };

test.each([
  [
    "1.3.3",
    { pml_layers: [{ type: "PML", num_layers: 0 }, null, { type: "Absorber", num_layers: 9 }] },
    { boundary_spec: { x: periodic, y: periodic, z: both({ type: "Absorber", num_layers: 9 }) } },
  ],
  [
    "1.3.3",
    { grid_size: [0.1, [0.1, 0.2], 0.1] },
    { grid_spec: { grid_x: { dl: 0.1 }, grid_y: { type: "CustomGrid" } } },
  ],
  [
    "1.4.1",
    { structures: [{ ...block(), geometry: { ...slanted, length: 0.1, center: [0, 0, 0] } }] },
    { structures: [{ geometry: { reference_plane: "bottom" } }] },
  ],
  [
    "2.0.0",
    { structures: [{ ...block(), geometry: slanted }] },
    { structures: [{ geometry: { reference_plane: "middle" } }] },
  ],
  [
    "1.4.1",
    { monitors: [modes({ sort_by: "tm_fraction" }, "ModeFieldMonitor")] },
    { monitors: [{ type: "ModeSolverMonitor", colocate: false, mode_spec: { filter_pol: "tm", track_freq: null } }] },
  ],
  [
    "1.7.1",
    { monitors: [{ type: "Near2FarKSpaceMonitor", ...plane, fields: ["Ntheta"], u_axis: 2, ux: [0], uy: [0] }] },
    { monitors: [{ type: "FieldProjectionKSpaceMonitor", proj_axis: 2 }] },
  ],
  ["1.7.1", bloch(0), { courant: 0.9, boundary_spec: { x: both({ bloch_vec: 0.2 }), y: periodic } }],
  [
    "1.10.0",
    { sources: [dipole] },
    { courant: 0.99, sources: [{ interpolate: false }], boundary_spec: { z: periodic } },
  ],
  ["2.3.2", { monitors: [{ type: "FieldMonitor", ...plane }] }, { monitors: [{ colocate: false }] }],
  ["2.4.0rc1", { monitors: [{ type: "FieldMonitor", ...plane }] }, { monitors: [{ colocate: true }] }],
  [
    "2.8.4",
    { monitors: [{ ...modes({ precision: "auto" }), colocate: true }] },
    { monitors: [{ mode_spec: { precision: "double" } }] },
  ],
  [
    "2.10.0",
    {
      monitors: [
        modes({ track_freq: null, sort_spec: { sort_key: null, sort_order: "ascending", track_freq: "lowest" } }),
      ],
    },
    { monitors: [{ mode_spec: { track_freq: "lowest" } }] },
  ],
  [
    "2.9.0",
    {
      grid_spec: {
        override_structures: [{ ...override, shadow: true, drop_outside_sim: true, priority: 0, novelty: null }],
      },
    },
    { grid_spec: { override_structures: [override] } },
  ],
  ["2.9.0", ranked(-1, null, 2), { structures: [{}, {}, {}] }],
])("a file of version %s keeps its meaning (%#)", async (version, changes, expected) => {
  const { simulation: loaded, errors } = await open(version, changes);
  expect(errors).toEqual([]);
  expect(loaded).toMatchObject({ ...expected, version: "2.7.8" });
});

test.each([
  ["1.2.0", {}, "old_version version"],
  ["1.7.1", bloch(0.1), "out_of_range boundary_spec/x/plus/bloch_vec"],
  ["2.7.8", { grid_size: null }, "unknown_field grid_size"],
  ["2.9.0", ranked(1, null), "later_field structures/0/priority"],
  ["2.11.2", { monitors: [modes({ sort_spec: { sort_key: "k_eff" } })] }, "later_field monitors/0/mode_spec/sort_spec"],
])("a file of version %s is refused (%#)", async (version, changes, expected) => {
  expect(summary((await open(version, changes)).errors)).toContain(expected);
});

test("a part saved alone loses a later field only if no simulation could depend on it", async () => {
  await writeFile(file("a.yml"), "{type: Medium, permittivity: 2, viz_spec: {facecolor: red}}");
  expect((await load(file("a.yml"))).permittivity).toBe(2);
  await writeFile(file("a.yml"), "{type: PML, extrude_structures: true}");
  await expect(load(file("a.yml"))).rejects.toThrow(/extrude_structures.*later_field/);
});
