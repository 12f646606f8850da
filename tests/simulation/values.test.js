import { execFileSync } from "node:child_process";
import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { block, dipole, flux, simulation, summary } from "../checks/cases.js";

const { copy, equals, hash } = lw;
const SEEDED = { seed: 7, numRuns: 60 };
const between = (min, max) => fc.double({ min, max, noNaN: true });

const structures = fc.array(
  fc
    .tuple(between(-2, 2), between(1, 2), fc.dictionary(fc.constantFrom("a", "attrs"), fc.array(fc.integer())))
    .map(([x, permittivity, attrs]) => ({ ...block({ center: [x, 0, 0] }, { permittivity, attrs }), attrs })),
  { minLength: 1, maxLength: 4 },
);

/** Few distinct values, so that equal pairs are common. */
const arrays = fc
  .record({
    values: fc.array(fc.constantFrom(0, -0, 0.5, NaN), { minLength: 2, maxLength: 2 }),
    Storage: fc.constantFrom(Float32Array, Float64Array),
    start: fc.constantFrom(0, -0, -1),
    complex: fc.boolean(),
  })
  .map(({ values, Storage, start, complex }) =>
    lw.DataArray.from({
      type: "TimeDataArray",
      coords: { t: complex ? [start] : [start, 1] },
      values: Storage.from(values),
      complex,
    }),
  );

function attrsIn(value) {
  if (typeof value !== "object" || value === null) return [];
  return Object.entries(value).flatMap(([key, child]) =>
    key === "attrs" ? [child, ...Object.values(child)] : attrsIn(child),
  );
}

function reversed(value) {
  if (Array.isArray(value)) return value.map(reversed);
  if (typeof value !== "object" || value === null) return value === 0 ? -0 : value;
  return Object.fromEntries(
    Object.entries(value)
      .map(([key, child]) => [key, reversed(child)])
      .reverse(),
  );
}

const errorsOf = (work) => {
  try {
    work();
  } catch ({ diagnostics }) {
    return diagnostics;
  }
  return [];
};

describe("equality and the hash", () => {
  test("agree on data arrays, present or absent", () => {
    const holders = fc.option(arrays).map((values) => ({ type: "TimeDataset", values }));
    const agree = fc.property(holders, holders, (a, b) => (hash(a) === hash(b)) === equals(a, b));
    fc.assert(agree, { ...SEEDED, numRuns: 1500 });
  });

  test("ignore key order, the sign of zero and attrs", () => {
    fc.assert(
      fc.property(structures, (structures) => {
        const sim = lw.Simulation(simulation({ structures }));
        const other = { ...reversed(sim), attrs: { note: 1 } };
        expect([equals(sim, other), hash(other)]).toEqual([true, hash(sim)]);
      }),
      SEEDED,
    );
  });

  test("tell custom media apart by any one sample, and by shape", () => {
    const medium = (values, x = [0, 1, 2], y = [0, 1]) =>
      lw.CustomMedium({
        permittivity: lw.DataArray.from({ type: "SpatialDataArray", coords: { x, y, z: [0] }, values }),
      });
    const flat = Array(6).fill(2);
    const media = [
      medium(flat),
      medium(flat, [0, 1], [0, 1, 2]),
      ...flat.map((_, i) => medium(flat.with(i, 2 + 1e-15))),
    ];
    expect(new Set(media.map(hash)).size).toBe(media.length);
    expect(media.filter((other) => equals(other, medium(flat)))).toEqual([media[0]]);
  });

  test("are the same in another process", () => {
    const script = `import * as lw from "${new URL("../../dist/index.js", import.meta.url)}"; console.log(lw.hash(lw.BoundarySpec()))`;
    expect(String(execFileSync(process.execPath, ["--input-type=module", "-e", script])).trim()).toBe(
      hash(lw.BoundarySpec()),
    );
  });
});

describe("a copy", () => {
  test("is what building the changed input gives, warnings included, and shares no attrs", () => {
    fc.assert(
      fc.property(structures, fc.nat(), between(1, 20), (structures, choice, permittivity) => {
        const index = choice % structures.length;
        const sim = lw.Simulation(simulation({ structures }));
        const before = JSON.stringify(sim);
        const changed = copy(sim, `structures/${index}/medium`, { permittivity });
        const edited = { ...structures[index], medium: { ...structures[index].medium, permittivity } };
        const built = lw.Simulation(simulation({ structures: structures.with(index, edited) }));
        expect(JSON.stringify(changed)).toBe(JSON.stringify(built));
        expect(summary(lw.warningsOf(changed))).toEqual(summary(lw.warningsOf(built)));
        expect(hash(changed) === hash(sim)).toBe(permittivity === structures[index].medium.permittivity);
        expect(JSON.stringify(sim)).toBe(before);
        const originals = new Set(attrsIn(sim));
        expect(attrsIn(changed).filter((attrs) => originals.has(attrs))).toEqual([]);
      }),
      SEEDED,
    );
  });

  const sheet = lw.Structure(block({ size: [0.5, 0.5, 0] }));
  const sim = lw.Simulation(simulation({ structures: [block(), sheet], monitors: [flux], grid_spec: {} }));

  test("shares what holds no attrs, and is frozen", () => {
    const { geometry } = copy(sim, { run_time: 2e-12 }).structures[0];
    expect(geometry.size).toBe(sim.structures[0].geometry.size);
    expect(Object.isFrozen(geometry)).toBe(true);
  });

  test("moves the warnings of a part with it", () => {
    const paths = (value) => lw.warningsOf(value).map(({ code, path }) => [code, ...path.slice(0, 2)]);
    expect(paths(sim)).toEqual([["zero_thickness", "structures", 1]]);
    expect(paths(copy(sim, { structures: sim.structures.toReversed() }))).toEqual([
      ["zero_thickness", "structures", 0],
    ]);
  });

  test("works out derived values afresh", () => {
    const step = lw.timeStep(sim);
    const faster = copy(sim, "sources/0/source_time", { freq0: 4 * dipole.source_time.freq0 });
    expect(lw.timeStep(faster)).toBeLessThan(step / 2);
    expect(lw.timeStep(copy(sim, { courant: 0.495 })) / step).toBeCloseTo(0.5, 12);
  });

  test("replaces a part of another type or a number, and resets a field", () => {
    expect(copy(sim, "structures/0/medium", lw.PEC).structures[0].medium.type).toBe("PECMedium");
    expect(copy(sim, "size/2", 3).size).toEqual([2, 2, 3]);
    expect(copy(lw.Medium({ permittivity: 2 }), { permittivity: undefined }).permittivity).toBe(1);
  });

  test.each([
    ["monitors/0", { center: [0, 0, 5] }, "outside_domain monitors/0"],
    ["structures/1/medium", { permittivity: 0 }, "out_of_range structures/1/medium/permittivity"],
    ["structures/1/medium", { conductivity: -1 }, "gain_not_allowed structures/1/medium/conductivity"],
    ["structures/2/medium", {}, "bad_copy structures/2"],
    ["structure/0", {}, "bad_copy structure"],
    ["size/0/x", 1, "bad_copy size/0/x"],
  ])("at %s with %j is refused", (path, changes, expected) => {
    expect(summary(errorsOf(() => copy(sim, path, changes)))).toEqual([expected]);
  });
});

test.each([[() => 1], [new Date(0)], [NaN], [1n], [undefined]])(
  "attrs that hold %p are refused, even if set later",
  (note) => {
    const expected = ["bad_attrs structures/0/attrs/notes/0"];
    const given = simulation({ structures: [{ ...block(), attrs: { notes: [note] } }] });
    expect(summary(lw.validateSimulation(given).errors)).toEqual(expected);
    const sim = lw.Simulation(simulation({ structures: [block()] }));
    sim.structures[0].attrs.notes = [note];
    expect(summary(lw.validateSimulation(sim).errors)).toEqual(expected);
    expect(summary(errorsOf(() => copy(sim)))).toEqual(expected);
  },
);

test("a box from bounds has those corners, and a half-infinite or reversed one is refused", () => {
  const { center, size } = lw.boxFromBounds([-1, -Infinity, 2], [3, Infinity, 2]);
  expect([center, size]).toEqual([
    [1, 0, 2],
    [4, Infinity, 0],
  ]);
  for (const low of [-Infinity, 4, NaN, "0"])
    expect(() => lw.boxFromBounds([0, low, 0], [1, 1, 1])).toThrow(/along y.*lower corner/s);
});
