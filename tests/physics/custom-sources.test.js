/** Sources given as data, against uniform currents, the field of a current sheet, and the run that recorded them. */
import * as lw from "../../dist/index.js";
import { cis, complex, mul, scale } from "../../dist/model/complex.js";
import {
  allFields,
  block,
  DIRECTIONS,
  difference,
  F0,
  fluxPlane,
  line,
  mismatch,
  NAMES,
  plane,
  probe,
  pulse,
  solve,
  space,
} from "./support.js";

/** Samples of `valueAt`, which gives a complex number. */
function samples(valueAt, { x = [0], y = [0], z = [0] } = {}) {
  const values = x
    .flatMap((a) => y.flatMap((b) => z.map((c) => valueAt(a, b, c))))
    .flatMap(({ real, imag }) => [real, imag]);
  return lw.DataArray.from({ type: "ScalarFieldDataArray", coords: { x, y, z, f: [F0] }, values, complex: true });
}
const constant = (value, coords) => samples(() => complex(value), coords);
const source_time = pulse();

describe("a custom current", () => {
  const walls = Object.fromEntries(NAMES.map((name) => [name, [lw.PECBoundary()]]));
  const fieldsOf = (source) =>
    allFields(
      solve(
        space({
          size: [1, 1, 1],
          dl: 0.1,
          walls,
          run_time: 2e-14,
          sources: [source],
          monitors: [probe("p", [0.3, 0.2, -0.1])],
        }),
      ),
      "p",
    );

  test.each([
    ["Ex", [0, 0, 0], {}],
    ["Hy", [0, 0, 0], { interpolate: false }],
    ["Ez", [0.33, 0, 0.27], {}],
    ["Hx", [0.33, 0.41, 0.27], {}],
    ["Ey", [0.33, 0.41, 0.27], { confine_to_bounds: true }],
  ])("in %s of size %j, %j, equals a uniform one of its amplitude and phase", (polarization, size, options) => {
    const place = { center: [0.03, -0.06, 0.02], size, ...options };
    const current_dataset = { [polarization]: samples(() => scale(cis(0.7), 2), { x: [0.2, -0.2] }) };
    const uniform = lw.UniformCurrentSource({
      ...place,
      polarization,
      source_time: pulse({ amplitude: 2, phase: 0.7 }),
    });
    expect(
      mismatch(fieldsOf(lw.CustomCurrentSource({ ...place, source_time, current_dataset })), fieldsOf(uniform)),
    ).toBeLessThan(1e-3);
  });

  test("radiates the Fourier transform of its density, and is zero where it has no data", () => {
    // J = exp(ikz) over half a wavelength sends −η L/2 forward and nothing back.
    const z = Array.from({ length: 101 }, (_, n) => n / 200 - 0.25);
    const current_dataset = { Ex: samples((x, y, at) => cis(2 * Math.PI * at), { z }) };
    const source = lw.CustomCurrentSource({
      center: [0, 0, 0.3],
      size: [Infinity, Infinity, 1.5],
      source_time,
      current_dataset,
    });
    const result = solve(
      line(2, { sources: [source], monitors: [probe("ahead", [0, 0, 1.3]), probe("behind", [0, 0, -1])] }),
    );
    expect(mismatch(result.field("ahead", "Ex"), -lw.ETA_0 / 4)).toBeLessThan(3e-3);
    expect(difference(result.field("behind", "Ex"), 0) / (lw.ETA_0 / 4)).toBeLessThan(3e-3);
  });
});

describe("a custom field", () => {
  const launched = (axis, field_dataset, component) => {
    const source = lw.CustomFieldSource({ ...plane(axis, 0.003), source_time, field_dataset });
    const monitors = [1, -1].map((side) => probe(`${side}`, plane(axis, 0.003 + side).center));
    const result = solve(line(axis, { sources: [source], monitors }));
    return monitors.flatMap(({ name }) => result.field(name, component));
  };

  test.each(DIRECTIONS)("reproduces a plane wave along axis %i, %s", (axis, direction) => {
    const sign = direction === "+" ? 1 : -1;
    const [e, h] = [`E${NAMES[(axis + 2) % 3]}`, `H${NAMES[(axis + 1) % 3]}`];
    const fields = launched(axis, { [e]: constant(1), [h]: constant(-sign / lw.ETA_0) }, e);
    expect(difference(fields, sign > 0 ? [1, 0] : [0, 1])).toBeLessThan(2e-3);
  });

  test("sends half of E each way when it has no H", () => {
    expect(difference(launched(2, { Ex: constant(1) }, "Ex"), [0.5, -0.5])).toBeLessThan(2e-3);
  });
});

describe("sourceFromField", () => {
  const fields = (name, at, changes) => lw.FieldMonitor({ name, ...plane(2, at), freqs: [F0], ...changes });
  const scene = { size: [8, 0, 3], run_time: 1.2e-13, shutoff: 1e-8 };
  const beam = lw.GaussianBeam({
    ...plane(2, -1.2),
    direction: "+",
    source_time,
    waist_radius: 0.8,
    pol_angle: 0.6,
    angle_theta: 0.2,
  });
  const behind = fluxPlane("behind", 2, -1.3, { freqs: [F0] });

  test.each([
    ["on the nodes", 0, {}, 0.01],
    ["between them", 0.013, {}, 0.02],
    ["on the points of each component", 0, { colocate: false }, 1e-3],
  ])("relays a beam inside a slab guide, recorded %s", (_, at, options, tolerance) => {
    const guide = (from) => [block([0.4, 0, from + 5], [0.5, Infinity, 10], { permittivity: 1.3 })];
    const recorder = fields("exit", at, { freqs: [0.9 * F0, F0], ...options });
    const first = solve(
      space({ ...scene, structures: guide(-0.8), sources: [beam], monitors: [recorder, fields("end", 1)] }),
    );
    const source = lw.sourceFromField(first.data.exit, {
      source_time,
      center: [0, 0, at - 0.5],
      frequency: F0,
      name: "relay",
    });
    const second = solve(
      space({ ...scene, structures: guide(-2), sources: [source], monitors: [fields("end", 0.5), behind] }),
    );
    expect(source.name).toBe("relay");
    expect(mismatch(allFields(second, "end"), allFields(first, "end"))).toBeLessThan(tolerance);
    expect(difference(second.flux("behind"), 0)).toBeLessThan(1e-5);
  });

  test("relays under symmetry, with the amplitude and phase of the new pulse", () => {
    const symmetric = { ...scene, symmetry: [1, 0, 0] };
    const upright = lw.copy(beam, { angle_theta: 0, pol_angle: Math.PI / 2 });
    const first = solve(space({ ...symmetric, sources: [upright], monitors: [fields("exit", 0), fields("end", 1)] }));
    const source = lw.sourceFromField(first.data.exit, { source_time: pulse({ amplitude: 2, phase: 1 }) });
    const second = solve(space({ ...symmetric, sources: [source], monitors: [fields("end", 1)] }));
    const expected = first.field("end", "Ey").map((value) => mul(value, scale(cis(1), 2)));
    expect(mismatch(second.field("end", "Ey"), expected)).toBeLessThan(1e-3);
  });

  test("says what it needs", () => {
    const data = { type: "FieldData", monitor: fields("exit", 0, { freqs: [F0, 2 * F0] }), Ex: constant(1) };
    expect(() => lw.sourceFromField(data, { source_time })).toThrow(/option frequency/);
    expect(() => lw.sourceFromField({ ...data, symmetry: [1, 0, 0] }, { source_time })).toThrow(/one side of a mirror/);
    expect(() => lw.sourceFromField({ type: "FluxData" }, { source_time })).toThrow(/FieldMonitor/);
  });
});
