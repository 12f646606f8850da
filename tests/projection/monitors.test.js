import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import * as lw from "../../dist/index.js";
import { abs, add, complex, div, mul, scale } from "../../dist/model/complex.js";
import { planRun } from "../../dist/plan/plan.js";
import { dipolePower, indexOf, linePower, wavenumber } from "../physics/formulas.js";
import { dipole, F0, mismatch, NAMES, on, peak, planeWave, solve, space } from "../physics/support.js";
import { electricElement } from "./green.js";

const freqs = [F0, 0.8 * F0];
const ANGLES = { theta: [0, 0.7, 1.6, 2.5], phi: [0.3, 2, 4.4] };
const angles = (name, size, changes) => lw.FieldProjectionAngleMonitor({ name, size, freqs, ...ANGLES, ...changes });
const resultOf = (simulation, solved) =>
  new lw.SimulationData({ ...solved, simulation, data: Object.values(solved.data) });

function pointsOf({ type, proj_distance: r, proj_axis, ...lists }) {
  const grid = (slow, fast, point) => slow.flatMap((a) => fast.map((b) => point(a, b)));
  if (type === "FieldProjectionCartesianMonitor")
    return grid(lists.x, lists.y, (x, y) => [x, y].toSpliced(proj_axis, 0, r));
  const directions = lists.theta
    ? grid(lists.theta, lists.phi, (t, p) => [Math.sin(t) * Math.cos(p), Math.sin(t) * Math.sin(p), Math.cos(t)])
    : grid(lists.ux, lists.uy, (u, v) => [u, v].toSpliced(proj_axis, 0, Math.sqrt(1 - u * u - v * v)));
  return directions.map((d) => d.map((x) => r * x));
}

/** All Cartesian components in one list, with H scaled to the size of E. */
const flattened = (data) =>
  Object.entries(lw.cartesianFields(data)).flatMap(([name, array]) =>
    array.toArray().map((z) => scale(z, name[0] === "H" ? lw.ETA_0 : 1)),
  );

/** The same list for a unit electric dipole. */
function dipoleFields(monitor, axis, center, { flat = -1, medium = {} } = {}) {
  const origin = monitor.custom_origin ?? monitor.center;
  const fields = pointsOf(monitor).flatMap((point) =>
    monitor.freqs.map((f) => {
      const index = indexOf(medium, f);
      const offset = point.map((x, n) => x + origin[n] - center[n]);
      return electricElement(scale(index, wavenumber(f)), axis, offset, flat).map((z, n) =>
        mul(z, div(complex(lw.ETA_0), n < 3 ? index : complex(1))),
      );
    }),
  );
  return [0, 1, 2, 3, 4, 5].flatMap((n) => fields.map((all) => all[n]));
}

// At 20 cells to the wavelength the grid's own phase error over the box is about 1%.
const TOLERANCE = 0.02;

describe("a dipole in 3D", () => {
  const [size, center] = [
    [0.9, 0.83, 1],
    [0.05, -0.1, 0.025],
  ];
  const kinds = (far_field_approx, proj_distance) => {
    const shared = { size, freqs, far_field_approx, proj_distance };
    const across = [-0.6 * proj_distance, 0, 0.3 * proj_distance];
    const name = (kind) => `${far_field_approx ? "far" : "exact"} ${kind}`;
    return [
      angles(name("angles"), size, { ...shared, custom_origin: [0.1, 0, -0.2] }),
      lw.FieldProjectionCartesianMonitor({
        name: name("plane"),
        ...shared,
        proj_axis: 1,
        x: across,
        y: across.slice(1),
      }),
      lw.FieldProjectionKSpaceMonitor({
        name: name("k-space"),
        ...shared,
        proj_axis: 0,
        ux: [-0.5, 0, 0.7],
        uy: [0, 0.6],
      }),
    ];
  };
  const monitors = [
    ...kinds(true, 2000),
    ...kinds(false, 1.3),
    angles("opposite", size, { proj_distance: -2000 }),
    angles("thinned", size, { proj_distance: 2000, interval_space: [2, 1, 2] }),
  ];
  const faces = NAMES.flatMap((name, axis) =>
    [-1, 1].map((side) =>
      lw.FieldMonitor({
        name: name + (side > 0 ? "+" : "-"),
        center: on(axis, (side * size[axis]) / 2),
        size: size.with(axis, 0),
        freqs: freqs.toReversed(),
        colocate: false,
      }),
    ),
  );
  const names = faces.map(({ name }) => name);
  const simulation = space({
    size: [1.2, 1.2, 1.2],
    shutoff: 1e-8,
    sources: [dipole("Ez", center)],
    monitors: [
      ...monitors,
      ...faces,
      angles("box", size),
      angles("too far", size, { far_field_approx: false }),
      angles("open", size, { exclude_surfaces: ["y-"] }),
      angles("lid", size.with(1, 0), { center: faces[2].center, normal_dir: "-", custom_origin: [0, 0, 0] }),
      angles("inside", size, { far_field_approx: false, proj_distance: 0.15 }),
      lw.FieldProjectionKSpaceMonitor({ name: "corners", size, freqs: [F0], proj_axis: 2, ux: [0.8], uy: [0.6, 0.8] }),
    ],
  });
  const streamed = new Set();
  let data, result;
  beforeAll(() => {
    const onBatch = (solver) => streamed.size > 0 || solver.snapshot().forEach(({ type }) => streamed.add(type));
    const solved = solve(simulation, onBatch);
    [data, result] = [solved.data, resultOf(simulation, solved)];
  });

  test.each(monitors.map((monitor) => [monitor.name, monitor]))("%s has its amplitude and phase", (name, monitor) => {
    expect(mismatch(flattened(data[name]), dipoleFields(monitor, 2, center))).toBeLessThan(TOLERANCE);
  });

  test("the currents cancel inside the box", () => {
    expect(peak(flattened(data.inside)) / peak(dipoleFields(data.inside.monitor, 2, center))).toBeLessThan(TOLERANCE);
  });

  test("power and cross-section follow sin² θ", () => {
    const pattern = ANGLES.theta.flatMap((theta) =>
      ANGLES.phi.flatMap(() => freqs.map((f) => 1.5 * Math.sin(theta) ** 2 * dipolePower("E", f))),
    );
    expect(mismatch(lw.radarCrossSection(data.box).toArray(), pattern)).toBeLessThan(TOLERANCE);
    const density = pattern.map((value) => value / (4 * Math.PI * 1e12));
    expect(mismatch(lw.projectedPower(data.box).toArray(), density)).toBeLessThan(TOLERANCE);
    expect(peak(data.box.Er.toArray())).toBe(0);
  });

  test("an open box and its lid add up to the closed box", () => {
    const [open, lid, box] = [data.open, data.lid, data.box].map(flattened);
    expect(mismatch(open, box)).toBeGreaterThan(0.1);
    expect(
      mismatch(
        open.map((z, n) => add(z, lid[n])),
        box,
      ),
    ).toBeLessThan(1e-9);
    expect(data.open.projection_surfaces.map(({ monitor, normal_dir }) => monitor.name + normal_dir)).toEqual([
      "open_x--",
      "open_x++",
      "open_y++",
      "open_z--",
      "open_z++",
    ]);
  });

  test("an exact projection that reaches too far uses the far-field form", () => {
    expect(data["too far"].monitor.far_field_approx).toBe(true);
    expect(flattened(data["too far"])).toEqual(flattened(data.box));
  });

  test("k-space has its rim, and is empty beyond it", () => {
    const [rim, beyond] = lw.radarCrossSection(data.corners).toArray();
    expect(mismatch(rim, 1.5 * dipolePower("E", F0))).toBeLessThan(TOLERANCE);
    expect(beyond).toBe(0);
  });

  test("snapshots leave projections out", () => expect([...streamed]).toEqual(["FieldData"]));

  test("saved fields give the same as the run, also from a file", async () => {
    const folder = await mkdtemp(join(tmpdir(), "leapwave-"));
    await result.save(join(folder, "result.hdf5"));
    const loaded = await lw.loadResult(join(folder, "result.hdf5")).finally(() => rm(folder, { recursive: true }));
    for (const monitor of monitors.slice(0, 6)) {
      const projected = await lw.projectFields(loaded, names, monitor);
      expect(projected.Ephi.coords).toEqual(data[monitor.name].Ephi.coords);
      expect(mismatch(flattened(projected), flattened(loaded.get(monitor.name)))).toBeLessThan(1e-6);
    }
    const lid = await lw.projectFields(result, { name: "y-", normal_dir: "-" }, data.box.monitor);
    expect(mismatch(flattened(lid), flattened(data.lid))).toBeLessThan(1e-6);
  }, 30000);

  test.each([
    ["no surface", [], {}, {}, /no surface/],
    ["other data", "box", {}, {}, /not FieldData/],
    ["a bad normal", { name: "x-", normal_dir: "up" }, {}, {}, /normal_dir/],
    ["another frequency", "x-", { freqs: [2 * F0] }, {}, /no fields at/],
    ["an unknown option", "x-", {}, { thread: 2 }, /no option "thread"/],
    ["an aborted signal", "x-", {}, { signal: AbortSignal.abort() }, /interrupted/],
  ])("projecting afterwards refuses %s", async (_, near, changes, options, message) => {
    await expect(lw.projectFields(result, near, angles("far", size, changes), options)).rejects.toThrow(message);
  });

  test("two mirrors and a graded grid keep the pattern", () => {
    const monitor = angles("far", size, { proj_distance: 2000 });
    const dl = [0.05, 0.05, 0.045, 0.04, 0.04, 0.035, 0.035, 0.03, 0.03, 0.025, 0.025, 0.025];
    const graded = lw.CustomGrid({ dl: [0.05, 0.05, 0.05, 0.05, ...dl, ...dl.toReversed(), 0.05, 0.05, 0.05, 0.05] });
    const changes = { symmetry: [1, 0, -1], sources: [dipole("Ez", [0, 0.1, 0])], monitors: [monitor] };
    const grid_spec = lw.GridSpec({ grid_x: graded, grid_y: graded, grid_z: graded });
    const { far } = solve(space({ size: [1.2, 1.2, 1.2], shutoff: 1e-8, grid_spec, ...changes })).data;
    expect(mismatch(flattened(far), dipoleFields(monitor, 2, [0, 0.1, 0]))).toBeLessThan(TOLERANCE);
  }, 30000);
});

describe.each([0, 1, 2])("a line current in a plane across axis %i", (flat) => {
  const [size, center, proj_axis] = [on(flat, Infinity, 1), on(flat, 0, 0.1), (flat + 1) % 3];
  const circle = [0.2, 1.1, 2, 3];
  const around = [
    { theta: circle, phi: [Math.PI / 2, 1.5 * Math.PI] },
    { theta: circle, phi: [0, Math.PI] },
    { theta: [Math.PI / 2], phi: circle },
  ][flat];
  const lists = (values) => (flat < 3 - flat - proj_axis ? [[0], values] : [values, [0]]);
  const monitors = [true, false].flatMap((far_field_approx) => {
    const proj_distance = far_field_approx ? 2000 : 1.2;
    const shared = { size, freqs, far_field_approx, proj_distance };
    const [[x, y], [ux, uy]] = [lists([-proj_distance, 0.3]), lists([-0.7, 0, 0.4])];
    return [
      angles(`angles ${proj_distance}`, size, { ...shared, ...around }),
      lw.FieldProjectionCartesianMonitor({ name: `plane ${proj_distance}`, ...shared, proj_axis, x, y }),
      lw.FieldProjectionKSpaceMonitor({ name: `k-space ${proj_distance}`, ...shared, proj_axis, ux, uy }),
    ];
  });
  const run = (axis, medium, chosen) =>
    solve(
      space({
        size: on(flat, 0, 1.4),
        dl: 0.025,
        medium: lw.Medium(medium),
        sources: [dipole(`E${NAMES[axis]}`, center)],
        monitors: chosen,
      }),
    ).data;

  test.each([flat, proj_axis])("along axis %i it makes cylindrical waves", (axis) => {
    const data = run(axis, {}, monitors);
    for (const monitor of monitors) {
      expect(data[monitor.name].is_2d_simulation).toBe(true);
      expect(mismatch(flattened(data[monitor.name]), dipoleFields(monitor, axis, center, { flat }))).toBeLessThan(0.01);
    }
    if (axis !== flat) return;
    const widths = lw.radarCrossSection(data[monitors[0].name]).select({ f: F0 }).toArray();
    expect(mismatch(widths, linePower("E", F0))).toBeLessThan(0.01);
  });

  test("a lossy medium carries them", () => {
    const [medium, monitor] = [{ permittivity: 1.5, conductivity: 0.004 }, monitors[3]];
    const data = run(proj_axis, medium, [monitor])[monitor.name];
    expect(mismatch(flattened(data), dipoleFields(monitor, proj_axis, center, { flat, medium }))).toBeLessThan(0.01);
    expect(() => lw.radarCrossSection(data)).toThrow(/lossy/);
  });
});

describe("a slit under a plane wave", () => {
  const [width, phi] = [3, [0, 0.1, 0.25, 0.5, 0.9]];
  const slit = (name, changes) =>
    angles(name, [0, width, Infinity], { freqs: [F0], theta: [Math.PI / 2], phi, ...changes });
  const sim = (monitors) =>
    space({ size: [1, 4, 0], dl: 0.025, walls: { y: [lw.Periodic()] }, sources: [planeWave(0, -0.3)], monitors });
  let data;
  beforeAll(() => {
    const medium = lw.Medium({ permittivity: 4 });
    const endless = slit("endless", { size: [0, Infinity, Infinity], window_size: [0.5, 0] });
    ({ data } = solve(
      sim([slit("hard"), slit("soft", { window_size: [0.8, 0] }), endless, slit("glass", { medium })]),
    ));
  });

  /** A wave of 1 W over the 4 µm period has |E|² = η0 / 2. With E in the plane, M radiates as 1 and J as cos φ / n. */
  function pattern(length, share, index = 1) {
    const k = wavenumber(F0) * index;
    return phi.map((angle) => {
      let sum = 0;
      for (let s = 0.0005; s < 1; s += 0.001) {
        const window = s > 1 - share ? Math.exp(-7.5 * ((s - 1 + share) / share) ** 2) : 1;
        sum += 0.001 * length * window * Math.cos((k * Math.sin(angle) * s * length) / 2);
      }
      return Math.sqrt(((lw.ETA_0 / 2) * k) / (8e6 * Math.PI)) * Math.abs(sum) * (1 + Math.cos(angle) / index);
    });
  }

  test.each([
    ["hard", width, 0, 1],
    ["soft", width, 0.8, 1],
    ["endless", 4, 0.5, 1],
    ["glass", width, 0, 2],
  ])("%s gives the Fourier transform of its window", (name, ...shape) => {
    expect(mismatch(data[name].Ephi.toArray().map(abs), pattern(...shape))).toBeLessThan(0.003);
  });

  test("the estimate counts the transform", () => {
    const many = { phi: Array.from({ length: 1000 }, (_, n) => n / 1000), proj_distance: 100 };
    const [few, far, exact] = [{}, many, { ...many, far_field_approx: false }].map((more) =>
      planRun(sim([slit("s", more)])),
    );
    expect(far.work.parallel).toBeGreaterThan(few.work.parallel);
    expect(exact.work.parallel).toBeGreaterThan(far.work.parallel);
    expect(far.resultBytes).toBe(1000 * 6 * 16);
  });

  test("the plane of the domain, and a 1D domain, are refused", () => {
    expect(() => planRun(sim([slit("flat", { size: [0.4, 1, 0] })]))).toThrow(/plane of a 2D/);
    const line = space({ size: [1, 0, 0], sources: [planeWave(0, -0.3)], monitors: [slit("line")] });
    expect(() => planRun(line)).toThrow(/1D/);
  });
});
