import * as lw from "../../dist/index.js";
import { div, scale } from "../../dist/model/complex.js";
import { dipoleField, dipolePower, linePower, phaseOf, sheetField, wavenumber } from "./formulas.js";
import { BAND, dipole, F0, fluxBox, line, mismatch, NAMES, on, probe, pulse, sheet, solve, space } from "./support.js";

const ratio = (a, b) => div(a[0], b[0]);

test.each(["Ez", "Hx"])("a dipole %s has the field and the power of a Hertzian dipole", (polarization) => {
  const monitors = [probe("p", [0, 0.4, 0]), fluxBox("near", [0.33, 0.41, 0.37]), fluxBox("far", [0.8, 0.8, 0.8])];
  const symmetry = polarization === "Ez" ? [1, 1, -1] : [1, -1, -1];
  const { field, flux } = solve(
    space({ size: [1, 1, 1], symmetry, sources: [dipole(polarization)], monitors, shutoff: 1e-8 }),
  );
  // Sharing the dipole between two points costs up to (k dl)² / 4 = 3% at 20 cells to the wavelength.
  expect(
    mismatch(
      flux("far"),
      BAND.map((f) => dipolePower(polarization[0], f)),
    ),
  ).toBeLessThan(0.03);
  expect(mismatch(field("p", polarization), dipoleField(polarization[0], F0, 0.4))).toBeLessThan(0.04);
  expect(mismatch(flux("near"), flux("far"))).toBeLessThan(1e-4);
});

describe.each([0, 1, 2])("axis %i", (axis) => {
  const next = NAMES[(axis + 1) % 3];

  test.each(["E", "H"])("in 1D, a sheet of %s current radiates −Z/2 both ways", (kind) => {
    const monitors = [probe("above", on(axis, 0.7)), probe("below", on(axis, -0.4))];
    const { field } = solve(line(axis, { sources: [sheet(kind + next, axis, 0.013)], monitors }));
    // Two interpolations of up to (k dl)² / 8 = 5e-4 each.
    expect(mismatch(field("above", kind + next), sheetField(kind, F0, 0.687))).toBeLessThan(2e-3);
    expect(mismatch(field("below", kind + next), sheetField(kind, F0, 0.413))).toBeLessThan(2e-3);
  });

  test.each([
    ["E", NAMES[axis], 1],
    ["H", NAMES[axis], 1],
    ["E", next, 0.5],
  ])("in 2D, a line of %s%s radiates %f Z k / 8", (kind, along, share) => {
    const monitors = [fluxBox("box", on(axis, Infinity, 0.5))];
    const { flux } = solve(space({ size: on(axis, 0, 0.8), dl: 0.025, sources: [dipole(kind + along)], monitors }));
    // (k dl)² / 4 = 0.7%.
    expect(
      mismatch(
        flux("box"),
        BAND.map((f) => share * linePower(kind, f)),
      ),
    ).toBeLessThan(0.01);
  });
});

test.each([
  ["Ez", [0.06, 0.04, Infinity]],
  ["Ez", [0.07, 0, 0.5]],
  ["Hz", [0.06, 0.04, Infinity]],
])("a total current %s of size %j radiates as a line of 1 A or 1 V", (polarization, size) => {
  const sources = [sheet(polarization, 0, 0, { size, current_amplitude_definition: "total" })];
  const { flux } = solve(
    space({ size: [0.8, 0.8, 0], dl: 0.025, sources, monitors: [fluxBox("box", [0.5, 0.5, Infinity])] }),
  );
  // A cross-section a × b lowers the power by k² (a² + b²) / 24.
  const form = (f) => 1 - (((2 * Math.PI * f) / lw.C_0) ** 2 * (size[0] ** 2 + size[1] ** 2)) / 24;
  expect(
    mismatch(
      flux("box"),
      BAND.map((f) => form(f) * linePower(polarization[0], f)),
    ),
  ).toBeLessThan(0.01);
});

test("a sheet with a broadband pulse has its exact field over two octaves", () => {
  const freqs = [0.3, 0.6, 1.2].map((share) => share * F0);
  const source_time = lw.BroadbandPulse({ freq_range: [freqs[0], freqs[2]] });
  const monitors = [probe("p", on(2, 0.3), { freqs })];
  const { field, codes } = solve(line(2, { sources: [sheet("Ex", 2, 0, { source_time })], monitors }));
  expect(
    mismatch(
      field("p", "Ex"),
      freqs.map((f) => sheetField("E", f, 0.3)),
    ),
  ).toBeLessThan(2e-3);
  expect(codes).toEqual([]);
});

const seen = (source, at = [0.8, 0, 0]) =>
  solve(space({ size: [2, 1, 0], sources: [source], monitors: [probe("p", at)] })).field("p", "Ez");

test("moving a dipole by 0.3 cell moves its phase by 0.3 k dl, unless it snaps", () => {
  const [home, moved] = [seen(dipole("Ez")), [0.015, 0, 0]];
  // Snapping would give 0 or 0.31 rad.
  expect(Math.abs(phaseOf(ratio(home, seen(dipole("Ez", moved)))) - 0.015 * wavenumber(F0))).toBeLessThan(0.003);
  expect(seen(dipole("Ez", moved, { interpolate: false }))).toEqual(home);
});

test("a thick sheet radiates d sinc(kd/2) times as much as a thin one", () => {
  const sources = [sheet("Ex", 2, 0, { size: [Infinity, Infinity, 0.333] })];
  const { field } = solve(line(2, { sources, monitors: [probe("p", [0, 0, 1])] }));
  const k = wavenumber(F0);
  expect(mismatch(field("p", "Ex"), scale(sheetField("E", F0, 1), (2 * Math.sin((k * 0.333) / 2)) / k))).toBeLessThan(
    2e-3,
  );
});

test("confine_to_bounds puts the whole current on the points inside the source", () => {
  const strip = (confine_to_bounds) =>
    lw.UniformCurrentSource({
      center: [0.015, 0, 0],
      size: [0.06, 0, 0],
      polarization: "Ez",
      source_time: pulse(),
      confine_to_bounds,
    });
  // Only the node at 0 lies between −0.015 and 0.045.
  const expected = scale(seen(dipole("Ez"))[0], 0.06);
  expect(mismatch(seen(strip(true)), expected)).toBeLessThan(1e-4);
  expect(mismatch(seen(strip(false)), expected)).toBeGreaterThan(0.05);
});

test("a thousand dipoles add up to the strip that they sample", () => {
  const sources = Array.from({ length: 1000 }, (_, n) => dipole("Ex", [0, 0, (n - 499.5) * 4e-4]));
  const field = (list) => solve(line(2, { sources: list, monitors: [probe("p", [0, 0, 1])] })).field("p", "Ex")[0];
  const strip = field([sheet("Ex", 2, 0, { size: [Infinity, Infinity, 0.4] })]);
  expect(mismatch(scale(field(sources), 4e-4), strip)).toBeLessThan(1e-3);
});
