/** Mode simulations beside Tidy3D's local solver, which staircases, on the same grid. */
import * as lw from "../../dist/index.js";
import { python, withClient } from "../client.js";
import { block } from "../physics/support.js";
import { scratchFolder } from "../scratch.js";
import { F } from "./support.js";

const path = scratchFolder();
const band = (count) => Array.from({ length: count }, (_, n) => F * (0.95 + (0.1 * n) / (count - 1)));
const core = (medium = { permittivity: 12 }) => block([0, 0.013, 0.011], [20, 0.9, 0.25], medium);
const sorted = (sort_spec) => ({ mode_spec: { num_modes: 4, sort_spec } });
const sampled = (type, method, fields, reduce_data = false) => ({
  freqs: band(7),
  mode_spec: { num_modes: 2, interp_spec: { sampling_spec: { type, ...fields }, method, reduce_data } },
});

const CASES = {
  plain: { freqs: band(3), mode_spec: { num_modes: 2, group_index_step: true } },
  staggered: { colocate: false, use_colocated_integration: false, direction: "-" },
  someFields: { fields: ["Ey", "Hz"] },
  lossy: { structures: [core({ permittivity: 12, conductivity: 0.03 })], conjugated_dot_product: false },
  polarised: { mode_spec: { num_modes: 4, filter_pol: "tm" } },
  filtered: sorted({ filter_key: "TE_fraction", filter_reference: 0.5, keep_modes: "filtered" }),
  nearest: sorted({ sort_reference: 2, keep_modes: 3 }),
  rising: sorted({ sort_order: "ascending", filter_key: "n_eff", filter_order: "under", filter_reference: 2.6 }),
  area: sorted({ sort_key: "mode_area" }),
  transverseE: sorted({ sort_key: "wg_TE_fraction" }),
  transverseH: sorted({ sort_key: "wg_TM_fraction" }),
  boxed: sorted({ sort_key: "fill_fraction_box", bounding_box: { center: [0, 0.4, 0], size: [1, 0.3, 0.3] } }),
  linear: sampled("UniformSampling", "linear", { num_points: 2 }),
  cubic: sampled("CustomSampling", "cubic", { freqs: [0.94, 0.97, 1.02, 1.06].map((share) => share * F) }),
  reduced: sampled("ChebSampling", "poly", { num_points: 3 }, true),
};

withClient(
  "results open in the client unchanged, and hold the modes that it finds, in its order",
  async () => {
    for (const [name, fields] of Object.entries(CASES)) {
      const simulation = lw.ModeSimulation({
        size: [4, 4, 2],
        plane: { size: [0, 2.9, 1.7] },
        grid_spec: lw.uniformGridSpec(0.1),
        subpixel: false,
        structures: [core()],
        freqs: [F],
        mode_spec: { num_modes: 2 },
        ...fields,
      });
      await lw.save(simulation, path(`${name}.json`));
      await lw.solveModes(simulation, { output: path(`${name}.hdf5`) });
    }
    const found = python(new URL("against_client.py", import.meta.url), path());
    expect(Object.keys(found).sort()).toEqual(Object.keys(CASES).sort());
    const faulty = Object.entries(found).filter(
      ([, { warnings, unchanged, shapes, components, index, group = 0, norm = 0, overlap = 0 }]) =>
        warnings.length > 0 ||
        !unchanged ||
        [shapes, components].some(([ours, theirs]) => String(ours) !== String(theirs)) ||
        !(index < 1e-5 && group < 1e-4 && norm < 1e-5 && overlap < 1e-5),
    );
    expect(faulty).toEqual([]);
  },
  300_000,
);
