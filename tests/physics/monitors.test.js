/** Monitors of media, point clouds, surfaces and emission, against plane waves and the radiation of a dipole. */
import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { abs, complex, mul, scale } from "../../dist/model/complex.js";
import { BAND, block, difference, dipole, F0, mismatch, peak, planeWave, probe, pulse } from "./support.js";
import { plane, sheet, slab, solve, space } from "./support.js";

const cloud = (points) =>
  lw.DataArray.from({
    type: "PointDataArray",
    coords: { index: [...points.keys()], axis: [0, 1, 2] },
    values: points.flat(),
  });
const scattered = (count, reach) => {
  const coordinate = fc.noBias(fc.integer({ min: -1000, max: 1000 })).map((n) => (n * reach) / 1000);
  return fc.sample(fc.tuple(coordinate, coordinate, coordinate), { seed: 5, numRuns: count });
};
const periodic = { x: [lw.Periodic()], y: [lw.Periodic()] };
const lossy = lw.Medium({ permittivity: 4, conductivity: 0.01 });
const lossyAt = (f) => complex(4, 0.01 / (2 * Math.PI * f * lw.EPSILON_0));

test("monitors of media give ε + iσ/ωε0 inside a block, and 1 outside", () => {
  const points = cloud([
    [0.11, -0.07, 0.13],
    [0.11, -0.07, -0.33],
  ]);
  const { data } = solve(
    space({
      size: [0.4, 0.4, 1],
      walls: periodic,
      run_time: 1e-15,
      structures: [slab(2, 0.2, 0.4, lossy)],
      sources: [dipole("Ex")],
      monitors: [
        lw.MediumMonitor({ name: "grid", size: [0.2, 0.2, 0.8], freqs: BAND }),
        lw.PointCloudPermittivityMonitor({ name: "cloud", points, freqs: BAND }),
      ],
    }),
  );
  for (const axes of ["xx", "yy", "zz"]) {
    const at = (z) => data.grid[`eps_${axes}`].select({ x: 0, y: 0, z }, { method: "nearest" }).toArray();
    const expected = [...BAND.map(lossyAt), 1, 1, 1];
    expect(difference([...at(0.2), ...at(-0.3)], expected)).toBeLessThan(1e-5);
    expect(difference(data.cloud[`eps_${axes}`].toArray(), expected)).toBeLessThan(1e-5);
    expect(difference(data.grid[`mu_${axes}`].toArray(), 1)).toBe(0);
  }
});

describe("a cloud of points", () => {
  test("in a lossy medium sees the wave of a current sheet, with D = εE", () => {
    const places = scattered(30, 0.2);
    const fields = ["Ex", "Hy", "Dx"];
    const { data } = solve(
      space({
        size: [0.4, 0.4, 1],
        grid_spec: lw.GridSpec({
          ...Object.fromEntries(["x", "y"].map((axis) => [`grid_${axis}`, lw.UniformGrid({ dl: 0.1 })])),
          grid_z: lw.UniformGrid({ dl: 0.005 }),
        }),
        walls: periodic,
        medium: lossy,
        run_time: 4e-14,
        sources: [sheet("Ex", 2, -0.3)],
        monitors: [lw.PointCloudFieldMonitor({ name: "cloud", points: cloud(places), freqs: [F0], fields })],
      }),
    );
    const eps = lossyAt(F0);
    const [size, angle] = [Math.sqrt(abs(eps)), Math.atan2(eps.imag, eps.real) / 2];
    const [n, k] = [size * Math.cos(angle), size * Math.sin(angle)];
    // H = −(J/2) exp(i k0 (n + i k) d), and E = η0 H / (n + i k).
    const H = places.map(([, , z]) => {
      const phase = 2 * Math.PI * (z + 0.3);
      return scale(complex(Math.cos(n * phase), Math.sin(n * phase)), -Math.exp(-k * phase) / 2);
    });
    const E = H.map((h) => mul(h, scale(complex(n, -k), lw.ETA_0 / size ** 2)));
    const D = E.map((e) => mul(e, eps));
    expect(mismatch(data.cloud.Hy.toArray(), H)).toBeLessThan(5e-3);
    expect(mismatch(data.cloud.Ex.toArray(), E)).toBeLessThan(5e-3);
    expect(mismatch(data.cloud.Dx.toArray(), D)).toBeLessThan(5e-3);
  });

  test("on both sides of two mirrors sees what point monitors see without them", () => {
    const places = scattered(8, 0.35);
    const setting = { size: [0.8, 0.8, 0.8], dl: 0.1, run_time: 2e-14, sources: [dipole("Ex")] };
    const whole = solve(space({ ...setting, monitors: places.map((place, n) => probe(`${n}`, place)) }));
    const monitors = [lw.PointCloudFieldMonitor({ name: "cloud", points: cloud(places), freqs: [F0] })];
    const quarter = solve(space({ ...setting, symmetry: [-1, 1, 0], monitors }));
    for (const component of ["Ex", "Ey", "Ez", "Hy", "Hz"]) {
      const expected = places.flatMap((_, n) => whole.field(`${n}`, component));
      expect(mismatch(quarter.field("cloud", component), expected)).toBeLessThan(1e-4);
    }
  });
});

describe("the surface of a conductor", () => {
  const box = { name: "surface", size: [0.2, 0.2, 0.3] };
  const outside = (field, axis) => field.values.select({ side: "outside", axis });
  const sizes = (field, axis) => outside(field, axis).abs().toArray();

  test("that reflects a plane wave carries twice its H, and none within", () => {
    const { data } = solve(
      space({
        size: [0.2, 0.2, 1],
        dl: 0.02,
        walls: periodic,
        run_time: 3e-14,
        structures: [slab(2, 1, 2, lw.PECMedium())],
        sources: [planeWave(2, -0.3)],
        monitors: [
          lw.SurfaceFieldMonitor({ ...box, freqs: [F0] }),
          lw.SurfaceFieldTimeMonitor({ ...box, name: "in time" }),
          lw.FieldTimeMonitor({ name: "near", center: [0, 0, -0.01], size: [0, 0, 0], fields: ["Hy"] }),
        ],
      }),
    );
    const { E, H, normal } = data.surface;
    // The wave carries 1 W through the cell.
    const incident = Math.sqrt(2 / (lw.ETA_0 * 0.2 ** 2));
    expect(mismatch(sizes(H, 1), 2 * incident)).toBeLessThan(0.02);
    expect(peak(H.values.select({ side: "inside" }).toArray())).toBe(0);
    expect(peak(E.values.toArray())).toBeLessThan(1e-4 * lw.ETA_0 * incident);
    expect(difference(normal.values.select({ axis: 2 }).toArray(), -1)).toBeLessThan(1e-6);
    expect(difference(normal.points.select({ axis: 2 }).toArray(), 0)).toBeLessThan(1e-3);
    const trace = outside(data["in time"].H, 1).selectIndex({ index: 0 });
    expect(mismatch(trace.toArray(), data.near.Hy.toArray())).toBeLessThan(0.03);
  });

  test("that guides a TEM wave has the wave's E across it", () => {
    const { data } = solve(
      space({
        size: [1, 0.2, 0.4],
        dl: 0.025,
        walls: { y: [lw.Periodic()], z: [lw.PECBoundary()] },
        run_time: 3e-14,
        structures: [block([0, 0, -1], [Infinity, Infinity, 2], lw.PECMedium())],
        sources: [sheet("Ez", 0, -0.3)],
        monitors: [lw.SurfaceFieldMonitor({ ...box, freqs: [F0] })],
      }),
    );
    expect(mismatch(sizes(data.surface.E, 2), lw.ETA_0 / 2)).toBeLessThan(0.01);
    expect(mismatch(sizes(data.surface.H, 1), 1 / 2)).toBeLessThan(0.01);
  });
});

test.each([
  [1.5, 0, 2],
  [1, 0.5, 1],
])("dipoles in an index of %d, seen at %d rad, emit n ω⁴ sin²ψ / (32 π² ε0 c³)", (n, angle_theta, amplitude) => {
  const wave = { direction: "+", injection_axis: 2, angle_theta, angular_spec: lw.FixedAngleSpec() };
  const emitters = { points: cloud(scattered(2, 0.1)), position_weights: [1, 2], store_position_indexes: [1] };
  const { data } = solve(
    space({
      size: [0.6, 0.6, 0.6],
      dl: 0.04 / n,
      medium: lw.Medium({ permittivity: n ** 2 }),
      run_time: 2.5e-14,
      sources: [lw.TFSF({ ...wave, size: [0.4, 0.4, 0.4], source_time: pulse({ amplitude }) })],
      monitors: [lw.DipoleEmissionMonitor({ name: "emission", ...emitters, freqs: [F0] })],
    }),
  );
  const broadside = (n * (2 * Math.PI * F0) ** 4) / (32 * Math.PI ** 2 * lw.EPSILON_0 * lw.C_0 ** 3);
  const one = [Math.cos(angle_theta) ** 2, 0, Math.sin(angle_theta) ** 2].map((share) => share * broadside);
  const three = one.map((value) => 3 * value);
  // Interpolation between points takes up to (k dl)² / 4 from the intensity.
  expect(mismatch(data.emission.radiation_intensity_at_positions.toArray(), one)).toBeLessThan(0.025);
  expect(mismatch(data.emission.radiation_intensity.toArray(), three)).toBeLessThan(0.025);
});

test("without colocated integration, the flux of stored fields is the one that the grid conserves", () => {
  const across = { ...plane(0, 0.3125), freqs: [F0] };
  const result = solve(
    space({
      size: [1, 0.5, 0],
      dl: 0.025,
      walls: { y: [lw.Periodic()] },
      run_time: 4e-14,
      structures: [block([0, 0, 0], [Infinity, 0.15, Infinity], { permittivity: 9 })],
      sources: [dipole("Ey", [-0.2, 0.03, 0])],
      monitors: [
        lw.FluxMonitor({ name: "flux", ...across }),
        lw.FieldMonitor({ name: "staggered", ...across, colocate: false, use_colocated_integration: false }),
        lw.FieldMonitor({ name: "colocated", ...across, colocate: false }),
      ],
    }),
  );
  const errorOf = (name) => mismatch(lw.fieldFlux(result.data[name], "x").toArray(), result.flux("flux"));
  expect(errorOf("staggered")).toBeLessThan(1e-5);
  expect(errorOf("colocated")).toBeGreaterThan(1e-3);
});

test("a medium monitor shows a perfect magnetic conductor in μ alone", () => {
  const { data } = solve(
    space({
      size: [0.4, 0.4, 1],
      walls: periodic,
      run_time: 1e-15,
      structures: [slab(2, 0.2, 0.4, lw.PMCMedium())],
      sources: [dipole("Ex", [0, 0, -0.2])],
      monitors: [lw.MediumMonitor({ name: "grid", size: [0.2, 0.2, 0.8], freqs: [F0] })],
    }),
  );
  const at = (name, z) => data.grid[name].select({ x: 0, y: 0, z }, { method: "nearest" }).toArray()[0].real;
  expect([at("mu_xx", 0.2), at("mu_xx", -0.3), at("eps_xx", 0.2)]).toEqual([-1e8, 1, 1]);
});
