import * as lw from "../../dist/index.js";
import { listMaterials, material } from "../../dist/materials/library.js";
import { block, dipole, pulse, solve, space, trace } from "../physics/support.js";

/** The last two have a pole without loss in the infrared, and above it a band of negative ε. */
const CLEAR = [
  ...listMaterials().filter(({ variant }) => variant.includes("PMLStable")),
  { name: "SiO2", variant: "Malitson", left: 1e-3 },
  { name: "Si3N4", variant: "Luke2015Sellmeier", left: 1e-3 },
];

test.each(CLEAR)("a slab of $name $variant that runs through the PML rings down", ({ name, variant, left = 5e-7 }) => {
  const source_time = pulse({ freq0: lw.C_0 / 0.7, fwidth: lw.C_0 / 3 });
  const { diverged, codes, data } = solve(
    space({
      size: [1, 1.2, 0],
      dl: 0.04,
      run_time: 1.6e-11,
      shutoff: 0,
      structures: [block([0, 0, 0], [Infinity, 0.3, Infinity], material(name, variant))],
      sources: ["Ey", "Ez"].map((polarization) => dipole(polarization, [0.1, 0.07, 0], { source_time })),
      monitors: [trace("edge", [0.45, 0.1, 0], { fields: ["Hz", "Hx"], interval: 7 })],
    }),
  );
  expect(diverged).toBe(false);
  expect(codes).not.toContain("pml_amplified");
  for (const component of ["Hz", "Hx"]) {
    const sizes = data.edge[component].toArray().flat(Infinity).map(Math.abs);
    // Single precision leaves under 1e-7 of the peak; a pole without loss rings on above that.
    expect(Math.max(...sizes.slice(-500))).toBeLessThan(left * Math.max(...sizes));
  }
});
