import fc from "fast-check";
import { Box, PML } from "../../dist/index.js";
import { block, dipole, flux, periodicCell, pulse, summary, validate, wave, unextruded } from "./cases.js";

test.each([
  [{ run_time: "1e-12" }, "Remove the quotes."],
  [{ run_time: "1 ps" }, "times in s"],
  [{ runTime: 1 }, 'Did you mean "run_time"?'],
  [{ run_time: undefined }, "Unit: s."],
  [{ sources: dipole }, "square brackets"],
  [{ structures: [block({}, { epsilon: 2 })] }, 'Did you mean "permittivity"?'],
  [{ structures: [block({}, { permittivity: -5 })] }, "Drude"],
  [{ structures: [block({ size: ["inf", 1, 1] })] }, '"Infinity"'],
  [{ boundary_spec: { x: { plus: PML } } }, "Call it"],
  [{ boundary_spec: { x: { plus: "PML" } } }, '{"type": "PML"}'],
  [
    { sources: [{ ...dipole, source_time: { ...pulse, freq0: 1.55, fwidth: 0.2 } }], grid_spec: { wavelength: 1 } },
    "C_0",
  ],
])("mistake %# gives one error, with its remedy", (changes, advice) => {
  expect(validate(changes).errors.map(({ remedy }) => remedy)).toEqual([expect.stringContaining(advice)]);
});

test("a typed array will do for a list, and refused input is not frozen", () => {
  const { simulation } = validate({ monitors: [{ ...flux, freqs: new Float64Array([3e14]) }] });
  expect(simulation.monitors[0].freqs).toEqual([3e14]);
  const size = { x: 1 };
  expect(() => Box({ size })).toThrow(/Expected a list/);
  expect(Object.isFrozen(size)).toBe(false);
});

test("every finding about something present has its value", () => {
  const structures = [block({ center: [9, 0, 0] }), block({ center: [0.75, 0, 0] })];
  const { errors, warnings } = validate({
    structures,
    boundary_spec: unextruded,
    sources: [],
    monitors: [{ ...flux, size: [9, 9, 9] }],
  });
  expect(summary(errors)).toEqual(["no_sources sources", "outside_domain monitors/0"]);
  expect(warnings).toHaveLength(2);
  for (const { value } of [...errors, ...warnings]) expect(value).toBeDefined();
});

describe("a plane wave", () => {
  const errorsWith = (geometries) => {
    const structures = geometries.map((geometry) => ({ ...block(), geometry }));
    return summary(validate({ sources: [wave], boundary_spec: periodicCell, structures }).errors);
  };
  const box = (from, to) => ({ type: "Box", center: [(from + to) / 2, 0, 0], size: [to - from, 9, 0.2] });
  const slab = (vertices, axis = 2) => ({ type: "PolySlab", axis, vertices, slab_bounds: [-0.1, 0.1] });
  const slivers = {
    box: (x, width) => [box(x, x + width)],
    gap: (x, width) => [box(-3, x), box(x + width, 3)],
    diagonal: (x, width) => [
      slab([
        [x, -0.7],
        [x + width, -0.7],
        [0.9, 0.8],
        [-0.9, 0.9],
        [0.9 - 2 * width, 0.8 - width],
      ]),
    ],
    upright: (x, width) => [
      slab(
        [
          [x, -0.4],
          [x + width, -0.4],
          [0.95, 0.3],
        ],
        0,
      ),
    ],
    group: (x, width) => [{ type: "GeometryGroup", geometries: [box(-5, -4), box(x, x + width), box(4, 5)] }],
    slot: (x, width) => [
      { type: "ClipOperation", operation: "difference", geometry_a: box(-3, 3), geometry_b: box(x, x + width) },
    ],
  };

  test.each(Object.keys(slivers))("finds a thin %s", (kind) => {
    const cases = [fc.integer({ min: -800, max: 500 }), fc.constantFrom(1e-2, 1e-3, 1e-5)];
    fc.assert(
      fc.property(...cases, (x, width) => {
        expect(errorsWith(slivers[kind](x / 1000, width))).toEqual(["plane_not_homogeneous sources/0"]);
      }),
      { seed: 3, numRuns: 12 },
    );
  });

  test.each([
    ["boxes that abut", [box(-3, 0.1 + 0.2), box(0.3, 3)]],
    ["a box that touches its rim", [box(1, 3)]],
    [
      "a polygon that touches its rim",
      [
        slab([
          [1, -0.5],
          [2, 0],
          [1, 0.5],
        ]),
      ],
    ],
    ["a ball that touches it", [{ type: "Sphere", radius: 0.25, center: [0, 0, 0.25] }]],
    ["a rod that lies on it", [{ type: "Cylinder", axis: 0, radius: 0.25, length: 1, center: [0, 0, 0.25] }]],
  ])("accepts %s", (_, geometries) => expect(errorsWith(geometries)).toEqual([]));
});
