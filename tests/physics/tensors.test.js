import * as lw from "../../dist/index.js";
import { add, cis, complex, div, mul, scale, sqrt, sub } from "../../dist/model/complex.js";
import {
  DIRECTIONS,
  difference,
  dipole,
  F0,
  line,
  NAMES,
  on,
  peak,
  planeWave,
  probe,
  slab,
  solve,
  space,
  trace,
} from "./support.js";

const THICKNESS = 0.4;
const lossOf = (conductivity) => conductivity / (2 * Math.PI * F0 * lw.EPSILON_0);

/** The transmission of a film in vacuum, over that of the vacuum it replaces. */
function film(permittivity) {
  const n = sqrt(permittivity);
  const r = div(sub(n, complex(1)), add(n, complex(1)));
  const pass = scale(cis(2 * Math.PI * n.real * THICKNESS), Math.exp(-2 * Math.PI * n.imag * THICKNESS));
  const echo = mul(mul(r, r), mul(pass, pass));
  return mul(div(mul(sub(complex(1), mul(r, r)), pass), sub(complex(1), echo)), cis(-2 * Math.PI * THICKNESS));
}

/** The tensor with these principal values, turned by `angle` from axis p towards axis q. */
function turned(values, p, q, angle) {
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const tensor = values.map((value, axis) => on(axis, value));
  tensor[p][p] = values[p] * cos ** 2 + values[q] * sin ** 2;
  tensor[q][q] = values[p] * sin ** 2 + values[q] * cos ** 2;
  tensor[p][q] = tensor[q][p] = (values[p] - values[q]) * cos * sin;
  return tensor;
}

/** The two tangential fields behind a plate, over the incident one, which lies along the first. */
function jones(axis, fields) {
  const tangents = [0, 1, 2].filter((other) => other !== axis);
  const behind = (structures) => {
    const monitors = [probe("p", on(axis, 1))];
    const { field } = solve(line(axis, { dl: 0.005, structures, sources: [planeWave(axis, -1)], monitors }));
    return tangents.map((tangent) => field("p", `E${NAMES[tangent]}`)[0]);
  };
  const [incident] = behind([]);
  return behind([slab(axis, 0.0025, THICKNESS, lw.FullyAnisotropicMedium(fields))]).map((value) =>
    div(value, incident),
  );
}

// At 100 cells to the wavelength in the plate, the grid's phase error is 1e-3.
test.each([...new Set(DIRECTIONS.map(([axis]) => axis))])("a turned, lossy wave plate across axis %i", (axis) => {
  const [p, q] = [0, 1, 2].filter((other) => other !== axis);
  const [permittivity, conductivity, angle] = [[2.25, 4, 3], [0.002, 0.008, 0.004], 0.5];
  const [first, second] = [p, q].map((a) => film(complex(permittivity[a], lossOf(conductivity[a]))));
  const [cos, sin] = [Math.cos(angle), Math.sin(angle)];
  const exact = [add(scale(first, cos ** 2), scale(second, sin ** 2)), scale(sub(first, second), cos * sin)];
  const fields = { permittivity: turned(permittivity, p, q, angle), conductivity: turned(conductivity, p, q, angle) };
  expect(difference(jones(axis, fields), exact)).toBeLessThan(2e-3);
});

test("an optic axis tilted towards the beam leaves the index √(εxx − εxz² / εzz)", () => {
  const eps = turned([2.25, 3, 4], 0, 2, 0.7);
  const exact = [film(complex(eps[0][0] - eps[0][2] ** 2 / eps[2][2])), 0];
  // The coupling is missing from half a cell at each face.
  expect(difference(jones(2, { permittivity: eps }), exact)).toBeLessThan(5e-3);
});

test("an antisymmetric conductivity turns the polarisation, as Faraday found", () => {
  const gyration = 0.005;
  const [left, right] = [1, -1].map((sign) => film(complex(3 - sign * lossOf(gyration))));
  const exact = [scale(add(left, right), 0.5), mul(complex(0, 0.5), sub(left, right))];
  const conductivity = [on(1, gyration), on(0, -gyration), on(0, 0)];
  expect(difference(jones(2, { permittivity: turned([3, 3, 3], 0, 1, 0), conductivity }), exact)).toBeLessThan(2e-3);
});

test("a lossless tensor ball in a closed, graded cell neither gains nor loses", () => {
  const permittivity = [
    [6, 4, 2],
    [4, 6, 2],
    [2, 2, 3],
  ];
  const cell = space({
    size: [0.6, 0.5, 0.55],
    walls: { x: [lw.PECBoundary()], y: [lw.Periodic()], z: [lw.PMCBoundary()] },
    structures: [
      {
        geometry: lw.Sphere({ radius: 0.22, center: [0.1, 0.1, 0.1] }),
        medium: lw.FullyAnisotropicMedium({ permittivity }),
      },
    ],
    sources: [dipole("Ez", [0.03, 0.02, -0.1])],
    monitors: [trace("t", [0.1, 0, 0], { size: [0.3, 0, 0], interval: 5, fields: ["Ex"] })],
    run_time: 2e-12,
  });
  const { data, diverged } = solve(lw.copy(cell, { grid_spec: lw.autoGridSpec({ min_steps_per_wvl: 8 }) }));
  const times = data.t.Ex.coords.t;
  const [early, late] = [times.slice(0, times.length / 2), times.slice(times.length / 2)].map((t) =>
    peak(data.t.Ex.select({ t }).toArray()),
  );
  expect(diverged).toBe(false);
  expect(late / early).toBeGreaterThan(0.75);
  expect(late / early).toBeLessThan(1.33);
});
