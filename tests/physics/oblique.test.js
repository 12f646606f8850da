import * as lw from "../../dist/index.js";
import { cis, div, scale } from "../../dist/model/complex.js";
import {
  BAND,
  difference,
  DIRECTIONS,
  dipole,
  F0,
  fluxPlane,
  mismatch,
  NAMES,
  on,
  planeWave,
  probe,
  pulse,
  slab,
  solve,
  space,
  trace,
} from "./support.js";

const PERIOD = 0.06;
const signOf = (direction) => (direction === "+" || direction > 0 ? 1 : -1);

/** A cell 3 µm long with Bloch walls that suit its source. */
function cell(axis, source, fields) {
  const across = [0, 1, 2].filter((other) => other !== axis);
  const walls = Object.fromEntries(
    across.map((a) => [NAMES[a], [lw.blochFromSource(source, a, PERIOD, fields.medium)]]),
  );
  return space({ size: on(axis, 3, PERIOD), dl: 0.02, walls, sources: [source], shutoff: 1e-9, ...fields });
}

test.each(DIRECTIONS)("along axis %i, %s, an oblique wave has 1 W, its polarisation and its phase", (axis, way) => {
  const [sign, theta, phi, pol] = [signOf(way), 0.5, 2.1, 0.7];
  const angles = { angle_theta: theta, angle_phi: phi, pol_angle: pol, source_time: pulse({ fwidth: F0 / 12 }) };
  const source = planeWave(axis, -0.013 * sign, { direction: sign > 0 ? "+" : "-", ...angles });
  const local = (u, v, w) => [u, v].toSpliced(axis, 0, w);
  const at = local(0.02, -0.01, 0.2 * sign);
  const monitors = [fluxPlane("ahead", axis, sign), fluxPlane("behind", axis, -sign), probe("p", at)];
  const { flux, field } = solve(cell(axis, source, { monitors, medium: lw.Medium({ permittivity: 1.44 }) }));
  expect(difference(flux("ahead"), sign)).toBeLessThan(1e-3);
  expect(difference(flux("behind"), 0)).toBeLessThan(1e-6);

  const [cos, sin] = [Math.cos, Math.sin];
  const k = local(sin(theta) * cos(phi), sin(theta) * sin(phi), cos(theta)).map(
    (part) => sign * 1.2 * 2 * Math.PI * part,
  );
  const p = local(cos(theta) * cos(phi), cos(theta) * sin(phi), -sin(theta));
  const s = local(-sin(phi), cos(phi), 0);
  const size = Math.sqrt((2 * lw.ETA_0) / (1.2 * cos(theta) * PERIOD ** 2));
  const phase = cis(k.reduce((sum, part, a) => sum + part * (at[a] - source.center[a]), 0));
  const exact = NAMES.map((_, a) => scale(phase, size * (cos(pol) * p[a] + sin(pol) * s[a])));
  // Interpolation and the grid's dispersion, at 42 cells to the wavelength.
  expect(
    mismatch(
      NAMES.map((name) => field("p", `E${name}`)[0]),
      exact,
    ),
  ).toBeLessThan(5e-3);
});

test.each(["s", "p"])(
  "at each frequency, %s light reflects by Fresnel's law for the angle that the fixed k gives",
  (kind) => {
    const source = planeWave(2, -0.8, {
      angle_theta: 0.9,
      pol_angle: kind === "s" ? Math.PI / 2 : 0,
      source_time: pulse({ fwidth: F0 / 8 }),
    });
    const freqs = [0.95, 1, 1.1, 1.2].map((share) => share * F0);
    const monitors = [fluxPlane("r", 2, -1.2, { freqs }), fluxPlane("t", 2, 1, { freqs })];
    const simulation = cell(2, source, { dl: 0.01, structures: [slab(2, 5.003, 10, { permittivity: 4 })], monitors });
    const exact = freqs.map((f) => {
      const [first, second] = [1, 4].map(
        (eps) => Math.sqrt(eps - ((Math.sin(0.9) * F0) / f) ** 2) / (kind === "p" ? eps : 1),
      );
      return ((first - second) / (first + second)) ** 2;
    });
    // A fifth of the carrier's amplitude lies at the cutoff, and lingers.
    const { flux } = solve(simulation);
    expect(
      difference(
        flux("r"),
        exact.map((r) => -r),
      ),
    ).toBeLessThan(5e-3);
    expect(
      difference(
        flux("t"),
        exact.map((r) => 1 - r),
      ),
    ).toBeLessThan(5e-3);
  },
);

test("the field repeats with the Bloch phase, and a dipole beside the wall reaches across it", () => {
  const run = (x) => {
    const monitors = [probe("near", [x, 0.3, 0]), probe("row", [0, 0.3, 0], { size: [0.4, 0, 0] })];
    const walls = { x: [lw.BlochBoundary({ bloch_vec: 0.3 })] };
    return solve(space({ size: [0.4, 1, 0], walls, sources: [dipole("Ex", [x, 0, 0])], monitors, run_time: 1e-13 }));
  };
  const [beside, inside] = [run(0.19), run(0.04)];
  const [first, last] = [-0.2, 0.2].map((x) => beside.data.row.Ey.interpolate({ x }).item());
  expect(difference(div(last, first), cis(0.6 * Math.PI))).toBeLessThan(1e-5);
  // The two are three cells apart.
  expect(mismatch(beside.field("near", "Ex"), inside.field("near", "Ex"))).toBeLessThan(1e-4);
});

test("time monitors give the real wave of a complex run", () => {
  const source = planeWave(2, -0.5, {
    angle_theta: 0.3,
    pol_angle: Math.PI / 2,
    source_time: pulse({ fwidth: F0 / 20 }),
  });
  const monitors = [trace("t", [0, 0, 0], { fields: ["Ey"] }), probe("f", [0, 0, 0], { freqs: BAND.slice(1, 2) })];
  const { field } = solve(cell(2, source, { monitors }));
  const { real, imag } = field("f", "Ey")[0];
  expect(Math.max(...field("t", "Ey")) / Math.hypot(real, imag)).toBeCloseTo(1, 1);
});

test("a Bloch wall comes from the source's angles and medium", () => {
  const source = planeWave(1, 0, { direction: "-", angle_theta: 0.4, angle_phi: Math.PI / 2 });
  expect(lw.blochFromSource(source, 2, 3, lw.Medium({ permittivity: 4 })).bloch_vec).toBeCloseTo(
    -6 * Math.sin(0.4),
    12,
  );
  expect(lw.blochFromSource(source, 0, 3).bloch_vec).toBe(0);
  expect(() => lw.blochFromSource(source, 1, 3)).toThrow("not 1");
});
