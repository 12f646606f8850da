import * as lw from "../../dist/index.js";

const source_time = { type: "GaussianPulse", freq0: 3e14, fwidth: 3e13 };
const dipole = (x, polarization, phase = 0) => ({
  type: "PointDipole",
  center: [x, 0, 0],
  polarization,
  source_time: { ...source_time, phase },
});
const wave = (more) => ({
  type: "PlaneWave",
  center: [0, 0, -0.9],
  size: [Infinity, Infinity, 0],
  direction: "+",
  source_time,
  ...more,
});
const solid = (geometry, permittivity = 4) => ({ geometry, medium: { type: "Medium", permittivity } });
const block = (from, to, permittivity) =>
  solid({ type: "Box", center: [(from + to) / 2, 0, 0], size: [to - from, 0.4, 0.4] }, permittivity);
const polygon = (vertices) => solid({ type: "PolySlab", slab_bounds: [-0.1, 0.1], vertices });
const substrate = solid({ type: "Box", center: [0, 0, -0.3], size: [Infinity, Infinity, 0.4] }, 2);
const pillars = Array.from({ length: 400 }, (_, n) =>
  solid({
    type: "Cylinder",
    center: [0.09 * ((n % 20) - 9.5), 0.09 * (Math.floor(n / 20) - 9.5), 0],
    radius: 0.03,
    length: 0.2,
  }),
);
const grid = { type: "UniformGrid", dl: 0.04 };

function findings(fields) {
  const { errors, warnings } = lw.validateSimulation({
    size: [2, 2, 2],
    run_time: 1e-13,
    symmetry: [1, 0, 0],
    grid_spec: { grid_x: grid, grid_y: grid, grid_z: grid },
    sources: [dipole(0, "Ey")],
    ...fields,
  });
  return [...errors, ...warnings.filter(({ code }) => code.endsWith("symmetry"))].map(
    ({ code, path }) => `${code} ${path.at(-1)}`,
  );
}

test.each([
  ["a normal H dipole", { sources: [dipole(0, "Hx")] }],
  ["a dipole on the upper side alone", { sources: [dipole(0.3, "Ex")] }],
  ["a dipole and its image", { sources: [dipole(0.3, "Ex"), dipole(-0.3, "Ex", Math.PI)] }],
  [
    "a wave tilted within the mirror",
    { sources: [{ ...wave({ angle_theta: 0.3, angle_phi: Math.PI / 2 }), type: "GaussianBeam" }] },
  ],
  ["a block on the upper side alone", { structures: [substrate, block(0, 0.5)] }],
  ["one half drawn in two parts", { structures: [block(-0.5, -0.2), block(-0.2, 0), block(0, 0.5)] }],
  ["faces that differ by a nanometre", { structures: [block(-0.5, 0.501)] }],
  ["a block that leaves the domain on both sides", { structures: [block(-3, 7)] }],
  ["a hidden block", { structures: [block(-0.3, -0.1, 9), block(-0.5, 0.5)] }],
  ["many pillars", { structures: pillars }],
])("nothing is said of %s", (_, fields) => expect(findings(fields)).toEqual([]));

test.each([
  ["a dipole that cancels", [dipole(0, "Ex")], 0],
  ["a wave that cancels", [wave()], 0],
  ["a wave of both parities", [wave({ pol_angle: 1 })], 0],
  ["a beam off the mirror", [wave({ type: "GaussianBeam", center: [0.2, 0, -0.9], pol_angle: Math.PI / 2 })], 0],
  ["a beam tilted across it", [wave({ type: "GaussianBeam", angle_theta: 0.2, pol_angle: Math.PI / 2 })], 0],
  ["a dipole on the lower side alone", [dipole(0, "Ey"), dipole(-0.3, "Ey")], 1],
  ["an image of the wrong sign", [dipole(0.3, "Ex"), dipole(-0.3, "Ex")], 0],
])("%s is reported", (_, sources, index) => expect(findings({ sources })).toEqual([`source_lacks_symmetry ${index}`]));

test.each([
  ["a block off the mirror", [substrate, block(-0.2, 0.4)], 1],
  ["a block on the lower side alone", [block(-0.5, -0.2)], 0],
  ["an image of another medium", [block(-0.5, -0.2), block(0.2, 0.5, 5)], 1],
  [
    "a taper",
    [
      polygon([
        [-0.5, -0.1],
        [0.5, -0.2],
        [0.5, 0.2],
        [-0.5, 0.1],
      ]),
    ],
    0,
  ],
  ["one missing pillar of many", pillars.toSpliced(43, 1), 55],
])("%s is reported", (_, structures, index) =>
  expect(findings({ structures })).toEqual([`structure_lacks_symmetry ${index}`]),
);

test("a TFSF wave may not travel across a mirror", () => {
  const box = (injection_axis) =>
    wave({ type: "TFSF", center: [0, 0, 0], size: [1, 1, 1], injection_axis, pol_angle: Math.PI / 2 });
  expect(findings({ sources: [box(2)] })).toEqual([]);
  expect(findings({ sources: [box(0)] })).toContain("tfsf_placement 0");
});
