import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { scale } from "../../dist/model/complex.js";
import {
  allFields,
  block,
  difference,
  dipole,
  fluxBox,
  fluxPlane,
  mismatch,
  NAMES,
  peak,
  planeWave,
  probe,
  pulse,
  solve,
  space,
  trace,
} from "./support.js";

const COMPONENTS = ["Ex", "Ey", "Ez", "Hx", "Hy", "Hz"];
const triple = (arbitrary) => fc.tuple(arbitrary, arbitrary, arbitrary);
const hundredths = (min, max) => fc.integer({ min, max }).map((n) => n / 100);
const component = fc.constantFrom(...COMPONENTS);
const thinPml = lw.PML({ num_layers: 6 });
const wall = fc.constantFrom(thinPml, lw.PECBoundary(), lw.PMCBoundary());
const wallPair = fc.oneof(fc.tuple(wall, wall), fc.constant([lw.Periodic()]));
const named = (pairs) => Object.fromEntries(pairs.map((pair, axis) => [NAMES[axis], pair]));
const check = (numRuns, ...parts) => fc.assert(fc.property(...parts), { seed: 7, numRuns, endOnFailure: true });

/** The loss lets closed domains ring down. */
const LOSSY = { dl: 0.1, medium: lw.Medium({ conductivity: 0.01 }), run_time: 6e-14, shutoff: 0 };
const ball = (center) =>
  lw.Structure({
    geometry: lw.Sphere({ center, radius: 0.17 }),
    medium: lw.Medium({ permittivity: 3, conductivity: 0.03 }),
  });

test("swapping a source and a probe changes nothing but the sign between E and H", () => {
  const place = triple(hundredths(-28, 28));
  check(10, triple(wallPair), component, place, component, place, (pairs, a, here, b, there) => {
    const coupling = (from, source, to, sensor) =>
      solve(
        space({
          ...LOSSY,
          size: [0.6, 0.7, 0.8],
          walls: named(pairs),
          structures: [ball([0.05, 0.1, 0])],
          sources: [dipole(from, source)],
          monitors: [probe("p", sensor)],
        }),
      ).field("p", to)[0];
    // Reciprocity is exact on the grid; the pulse's cut-off tail and float32 remain.
    expect(
      mismatch(scale(coupling(a, here, b, there), a[0] === b[0] ? 1 : -1), coupling(b, there, a, here)),
    ).toBeLessThan(1e-3);
  });
});

test("turning the axes in a cycle turns the fields and keeps the flux", () => {
  check(8, triple(wallPair), component, triple(hundredths(-20, 20)), (pairs, polarization, center) => {
    const [home, ...turned] = [0, 1, 2].map((turns) => {
      const turn = (list) => list.map((_, axis) => list[(axis + 3 - turns) % 3]);
      const rename = (name) => name[0] + NAMES[(NAMES.indexOf(name[1]) + turns) % 3];
      const { field, flux } = solve(
        space({
          ...LOSSY,
          size: turn([0.6, 0.7, 0.8]),
          walls: named(turn(pairs)),
          structures: [ball(turn([0.05, 0.1, -0.02]))],
          sources: [dipole(rename(polarization), turn(center))],
          monitors: [probe("p", turn([0.21, -0.13, 0.3])), fluxBox("box", turn([0.5, 0.55, 0.6]))],
        }),
      );
      return {
        flux: flux("box"),
        fields: COMPONENTS.map((name) => scale(field("p", rename(name))[0], name[0] === "H" ? lw.ETA_0 : 1)),
      };
    });
    for (const { fields, flux } of turned) {
      // Only the order of float32 sums differs.
      expect(mismatch(fields, home.fields)).toBeLessThan(1e-4);
      expect(mismatch(flux, home.flux)).toBeLessThan(1e-4);
    }
  });
});

describe("symmetry", () => {
  const brick = block([0, 0, 0], [0.33, 0.27, 0.35], { permittivity: 3, conductivity: 0.03 });
  const monitors = [
    probe("everything", [0, 0, 0], { size: [Infinity, Infinity, Infinity], interval_space: [2, 2, 2] }),
    probe("on a plane", [0, 0, 0], { size: [0, 0.5, 0.5] }),
    probe("mirrored", [-0.2, -0.2, -0.2], { size: [0.2, 0.1, 0.2], colocate: false }),
    trace("in time", [-0.13, 0.1, -0.22], { interval: 5 }),
    fluxBox("box", [0.5, 0.5, 0.5]),
    fluxPlane("below", 2, -0.27, { center: [-0.1, 0.05, -0.27], size: [0.4, 0.3, 0] }),
  ];

  function compare(fields, symmetry, whole = fields.sources) {
    const base = { ...LOSSY, size: [0.8, 0.8, 0.8], structures: [brick], monitors, ...fields };
    const [full, reduced] = [solve(space({ ...base, sources: whole })), solve(space({ ...base, symmetry }))];
    expect(reduced.summary.cells * 2 ** symmetry.filter(Boolean).length).toBe(full.summary.cells);
    // The same equations, rounded differently.
    for (const { name, type } of monitors) {
      const read = (result) => (type === "FluxMonitor" ? result.flux(name) : allFields(result, name));
      const floor = type === "FluxMonitor" ? peak(full.flux("box")) : peak(allFields(full, "everything")) / 100;
      expect(difference(read(reduced), read(full))).toBeLessThan(1e-4 * Math.max(floor, peak(read(full))));
    }
  }

  test("a dipole on all three planes gives the fields of the full run, with an eighth of the cells", () => {
    compare({ sources: [dipole("Ez")] }, [1, 1, -1]);
  });

  test("so it does inside a sphere that the planes cut", () => {
    const sphere = lw.Structure({ geometry: lw.Sphere({ radius: 0.17 }), medium: brick.medium });
    compare({ sources: [dipole("Ez")], structures: [sphere] }, [1, 1, -1]);
  });

  test("two mirrors in a periodic cell keep a plane wave", () => {
    compare({ sources: [planeWave(2, -0.3)], walls: { x: [lw.Periodic()], y: [lw.Periodic()] } }, [-1, 1, 0]);
  });

  test("a dipole off the planes stands for itself and its images", () => {
    const sides = triple(fc.constantFrom(thinPml, lw.PECBoundary(), lw.PMCBoundary(), lw.Periodic()));
    check(
      10,
      triple(fc.constantFrom(-1, 0, 1)),
      sides,
      component,
      triple(hundredths(2, 22)),
      (symmetry, walls, name, center) => {
        const images = [0, 1, 2].reduce(
          (list, axis) => {
            // A mirror flips E along its normal, and H across it.
            const parity = symmetry[axis] * ((name[1] === NAMES[axis]) === (name[0] === "E") ? -1 : 1);
            const mirrored = list.map(({ at, sign }) => ({ at: at.with(axis, -at[axis]), sign: sign * parity }));
            return parity === 0 ? list : [...list, ...mirrored];
          },
          [{ at: center, sign: 1 }],
        );
        const sources = images.map(({ at, sign }) =>
          dipole(name, at, { source_time: pulse({ phase: sign > 0 ? 0 : Math.PI }) }),
        );
        compare({ sources: [sources[0]], walls: named(walls.map((side) => [side])) }, symmetry, sources);
      },
    );
  });

  test("a source that lies only on the mirrored side is reported", () => {
    const sources = [dipole("Ez", [0.2, 0, 0]), dipole("Ez", [-0.2, 0, 0])];
    const { warnings } = solve(space({ size: [1, 1, 0], symmetry: [1, 0, 0], sources }));
    expect(warnings).toMatchObject([{ code: "source_without_effect", path: ["sources", 1] }]);
  });
});
