import { DataArray } from "../../dist/model/data-array.js";
import { equals } from "../../dist/model/equality.js";
import { shapeOf } from "../../dist/model/schemas/component.js";
import * as build from "../../dist/index.js";
import { block, flux, simulation } from "../checks/cases.js";

function unfrozen(value, path = "") {
  if (typeof value !== "object" || value === null || path.endsWith("/attrs")) return [];
  return [
    ...(Object.isFrozen(value) ? [] : [path]),
    ...Object.entries(value).flatMap(([key, child]) => unfrozen(child, `${path}/${key}`)),
  ];
}

test("a value is frozen throughout, and its input is left alone", () => {
  const structure = { ...block(), medium: { type: "PoleResidue", poles: [[-1e12, { real: 0, imag: 1e12 }]] } };
  const sim = build.Simulation(simulation({ structures: [structure], monitors: [flux], grid_spec: {} }));
  expect(unfrozen(sim)).toEqual([]);
  expect(sim.structures[0].medium).toMatchObject({
    type: "PoleResidue",
    poles: [
      [
        { real: -1e12, imag: 0 },
        { real: 0, imag: 1e12 },
      ],
    ],
  });
  expect(Object.isFrozen(structure.geometry.size)).toBe(false);
});

test("attrs can change, belong to one value, and have no part in equality", () => {
  const [first, second] = [build.Boundary(), build.Boundary()];
  first.plus.attrs.note = "mine";
  expect([first.minus.attrs, second.plus.attrs]).toEqual([{}, {}]);
  expect(equals(first, second)).toBe(true);
  expect(equals(first, build.Boundary({ plus: build.PML({ num_layers: 13 }) }))).toBe(false);
});

test("equality covers the samples and coordinates of data arrays", () => {
  const array = (t, values) => DataArray.from({ type: "TimeDataArray", coords: { t }, values });
  const others = [array([0, 1], [1, 2]), array([0, 1], [1, 3]), array([0, 2], [1, 2])];
  expect(others.map((other) => equals(array([0, 1], [1, 2]), other))).toEqual([true, false, false]);
});

test("infinity may be spelt as in files", () => {
  expect(build.Box({ size: ["Infinity", Infinity, 0] }).size).toEqual([Infinity, Infinity, 0]);
});

test("a builder throws all its errors", () => {
  const diagnostics = [["radius"], ["center", 2]].map((path) => expect.objectContaining({ path }));
  expect(() => build.Sphere({ radius: -1, center: [0, 0, "up"] })).toThrow(
    expect.objectContaining({ code: "invalid", diagnostics: expect.arrayContaining(diagnostics) }),
  );
});

test("every field has a description", () => {
  const fields = Object.keys(build).flatMap((tag) =>
    Object.entries(shapeOf(tag)).map(([key, schema]) => [`${tag}.${key}`, schema]),
  );
  expect(fields.length).toBeGreaterThan(400);
  expect(fields.filter(([, schema]) => !schema.meta()?.description).map(([name]) => name)).toEqual([]);
});
