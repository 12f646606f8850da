import * as lw from "../../dist/index.js";
import { complex } from "../../dist/model/complex.js";
import { block, difference, dipole, F0, mismatch, slab, solve, space } from "./support.js";

const monitor = (size, changes) => lw.PermittivityMonitor({ name: "eps", size, freqs: [F0], ...changes });
const record = (fields) => solve(space({ sources: [dipole("Ex")], run_time: 1e-16, dl: 0.1, ...fields })).data.eps;
const at = (array, z) => array.select({ z }, { method: "nearest" }).toArray();

test("an interface shows the mean along it and the harmonic mean across it", () => {
  const data = record({
    size: [0, 0, 2],
    structures: [slab(2, 0, 0.66, { permittivity: 5 })],
    monitors: [monitor([0, 0, 1])],
  });
  expect(difference(at(data.eps_xx, 0), 5)).toBe(0);
  expect(difference(at(data.eps_yy, 0.3), 0.8 * 5 + 0.2)).toBeLessThan(1e-6);
  expect(difference(at(data.eps_zz, -0.35), 1 / (0.3 / 5 + 0.7))).toBeLessThan(1e-6);
});

test("dispersive, conducting and PEC components follow their own laws at each frequency", () => {
  const freqs = [F0, 2 * F0];
  const medium = lw.AnisotropicMedium({
    xx: lw.Lorentz({ eps_inf: 2, coeffs: [[8, 3 * F0, 0]] }),
    yy: lw.Medium({ permittivity: 3, conductivity: 2 * Math.PI * F0 * lw.EPSILON_0 }),
    zz: lw.PECMedium(),
  });
  const data = record({
    size: [0, 0, 2],
    structures: [slab(2, 0, 1, medium)],
    monitors: [monitor([0, 0, 0], { freqs })],
  });
  expect(mismatch(data.eps_xx.toArray(), [2 + 72 / 8, 2 + 72 / 5])).toBeLessThan(1e-6);
  expect(mismatch(data.eps_yy.toArray(), [complex(3, 1), complex(3, 0.5)])).toBeLessThan(1e-6);
  expect(difference(data.eps_zz.toArray(), -1e8)).toBe(0);
});

test("symmetry changes nothing, and the points are those of a field monitor", () => {
  const region = { center: [-0.1, 0.05, 0.02], size: [0.9, 0.8, 0], interval_space: [2, 1, 1] };
  const fields = {
    size: [1.2, 1.2, 1.2],
    structures: [lw.Structure({ geometry: lw.Sphere({ radius: 0.37 }), medium: lw.Medium({ permittivity: 6 }) })],
    monitors: [monitor(region.size, region), lw.FieldMonitor({ name: "e", ...region, freqs: [F0], colocate: false })],
  };
  const { eps, e } = solve(space({ ...fields, sources: [dipole("Ex")], run_time: 1e-16, dl: 0.1 })).data;
  const halved = record({ ...fields, symmetry: [-1, 1, 1] });
  expect(eps.grid_expanded).toEqual(e.grid_expanded);
  for (const axis of "xyz") {
    const key = `eps_${axis}${axis}`;
    expect(eps[key].coords).toEqual(e[`E${axis}`].coords);
    expect(mismatch(halved[key].toArray(), eps[key].toArray())).toBeLessThan(3e-3);
  }
});

test("beyond a periodic edge lies the other end of the period", () => {
  const { eps_zz } = record({
    size: [1, 0, 0],
    walls: { x: [lw.Periodic()] },
    structures: [block([0.4, 0, 0], [0.2, Infinity, Infinity], { permittivity: 3 })],
    monitors: [monitor([Infinity, 0, 0])],
  });
  expect(difference(eps_zz.toArray(), [3, 2, 1, 1, 1, 1, 1, 1, 1, 2, 3, 2])).toBeLessThan(1e-6);
});

describe("ContourPathAveraging", () => {
  const subpixel = lw.SubpixelSpec({ dielectric: lw.ContourPathAveraging() });

  test("is the polarised average at an interface along the grid", () => {
    const structures = [slab(2, 0, 0.66, { permittivity: 5 })];
    const data = record({ size: [0, 0, 2], subpixel, structures, monitors: [monitor([0, 0, 1])] });
    expect(difference(at(data.eps_yy, 0.3), 0.8 * 5 + 0.2)).toBeLessThan(1e-6);
    expect(difference(at(data.eps_zz, -0.35), 1 / (0.3 / 5 + 0.7))).toBeLessThan(1e-6);
  });

  test.each([0.3, 0.7, 1.2])("is D over its face, divided by E along its edge, at a tilt of %f", (angle) => {
    // ε is 5 where n · r < 0.013.
    const [nx, ny] = [Math.cos(angle), Math.sin(angle)];
    const half = lw.rotate(lw.Box({ center: [0.013 - 5, 0, 0], size: [10, 10, 10] }), angle, 2);
    const structures = [lw.Structure({ geometry: half, medium: lw.Medium({ permittivity: 5 }) })];
    const { eps_xx } = record({ size: [2, 2, 0], subpixel, structures, monitors: [monitor([0.6, 0.6, 0])] });
    const expected = [...eps_xx.coords.x].flatMap((x) =>
      [...eps_xx.coords.y].map((y) => {
        const depth = 0.013 - nx * x - ny * y;
        const [edge, face] = [nx, ny].map((n) => Math.min(1, Math.max(0, 0.5 + depth / (0.1 * n))));
        const own = depth > 0 ? 5 : 1;
        return (nx ** 2 * own + ny ** 2 * (1 + 4 * face)) / (ny ** 2 + nx ** 2 * own * (1 - 0.8 * edge));
      }),
    );
    expect(difference(eps_xx.toArray(), expected)).toBeLessThan(1e-5);
  });
});
