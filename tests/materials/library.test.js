import * as lw from "../../dist/index.js";
import { listMaterials, material, variantFor } from "../../dist/materials/library.js";
import { frequencyOfGain } from "../../dist/materials/passivity.js";
import { sqrt } from "../../dist/model/complex.js";
import { block, dipole, probe, space } from "../physics/support.js";

const indexAt = (medium, wavelength) => sqrt(lw.permittivityAt(medium, lw.C_0 / wavelength));

function distance(medium, wavelength, n, k = 0) {
  const { real, imag } = indexAt(medium, wavelength);
  return Math.hypot(real - n, imag - k) / Math.hypot(n, k);
}

test("every variant is named, cited, bounded and passive, and keeps the time step", () => {
  for (const { name, variant, range, poles, citation } of listMaterials()) {
    const medium = material(name, variant);
    expect(medium).toMatchObject({
      name: `${name}_${variant}`,
      frequency_range: [lw.C_0 / range[1], lw.C_0 / range[0]],
    });
    expect([medium.poles.length, frequencyOfGain(medium), medium.eps_inf >= 1]).toEqual([poles, undefined, true]);
    expect(citation).toMatch(/^[^<]{20,}$/);
  }
});

test("each material has one default", () => {
  const names = (list) => list.map(({ name }) => name);
  expect(names(listMaterials().filter((entry) => entry.default))).toEqual([...new Set(names(listMaterials()))]);
  expect(material("Au").name).toBe("Au_Olmon2012evaporated");
});

test.each([
  ["BK7", "Zemax", 0.58756, 1.5168, 0, 1e-5],
  ["SiO2", "Malitson", 1.55, 1.44402, 0, 1e-5],
  ["cSi", "Li1993_293K", 1.55, 3.4757, 0, 3e-4],
  ["Au", "JohnsonChristy1972", 0.6595, 0.14, 3.697, 0.03],
])("%s %s has its published index at %f µm", (name, variant, wavelength, n, k, tolerance) => {
  expect(distance(material(name, variant), wavelength, n, k)).toBeLessThan(tolerance);
});

const decibelsPerCm = (medium, wavelength) =>
  (4 * Math.PI * Math.abs(indexAt(medium, wavelength).imag) * 43429) / wavelength;

test.each([
  ["cSi", 1.26, 14],
  ["aSi", 1.1, 2],
  ["Ge", 2.5, 12],
  ["GaAs", 1, 10],
  ["InP", 1, 10],
  ["Si3N4", 0.4, 4],
  ["SiO2", 0.3, 3],
  ["FusedSilica", 0.3, 3],
  ["TiO2", 0.4, 1.69],
  ["Ta2O5", 0.65, 1.8],
  ["HfO2", 0.4, 2],
  ["H2O", 0.4, 0.7],
])("%s is transparent from %f to %f µm, by default and when chosen by wavelength", (name, shortest, longest) => {
  const chosen = material(name, variantFor(name, [shortest, longest]));
  expect(chosen.poles.every(([pole]) => pole.real === 0)).toBe(true);
  for (let wavelength = shortest; wavelength <= longest; wavelength *= 1.02)
    expect(decibelsPerCm(material(name), wavelength)).toBeLessThan(0.1);
});

test.each([
  ["cSi", undefined, 0.6, 3.94, 0.0199],
  ["cSi", undefined, 0.85, 3.641, 0.00361],
  ["Au", "JohnsonChristy1972", 0.7045, 0.13, 4.103],
])("%s %s has the published loss at %f µm", (name, variant, wavelength, n, k) => {
  const { real, imag } = indexAt(material(name, variant), wavelength);
  expect(Math.abs((real * imag) / (n * k) - 1)).toBeLessThan(0.07);
});

// From the published Sellmeier formulas, and for silicon the slope of Li's table.
test.each([
  ["cSi", 3.6],
  ["Si3N4", 2.04],
  ["FusedSilica", 1.4626],
])("the default %s has a group index of %f at 1.55 µm", (name, expected) => {
  const [below, n, above] = [1.549, 1.55, 1.551].map((wavelength) => indexAt(material(name), wavelength).real);
  expect(Math.abs((n - (1.55 * (above - below)) / 0.002) / expected - 1)).toBeLessThan(3e-3);
});

test("a band needs fewer poles, and is the medium's new range", () => {
  const gold = material("Au", "RakicLorentzDrude1998");
  const narrow = material("Au", "RakicLorentzDrude1998", { range: [1.5, 1.6] });
  expect([narrow.poles.length, narrow.frequency_range]).toEqual([1, [lw.C_0 / 1.6, lw.C_0 / 1.5]]);
  const { real, imag } = indexAt(gold, 1.55);
  expect(distance(narrow, 1.55, real, imag)).toBeLessThan(0.01);
});

test("a band picks a lossless variant that covers it, and one outside the variant is refused", () => {
  const silicon = material("cSi", undefined, { range: [1.26, 1.36] });
  expect(silicon.poles.map(([pole]) => pole.real)).toEqual([0]);
  expect(() => material("cSi", "Green2008", { range: [1.5, 1.6] })).toThrow(/0.25 to 1.45 µm.*Green2008_Li1993/);
});

test("a narrow band of silica takes its pole in the ultraviolet, which is safe in a PML", () => {
  const { poles } = material("SiO2", undefined, { range: [1.5, 1.6] });
  expect(poles).toHaveLength(1);
  expect(Math.abs(poles[0][0].imag) / (2 * Math.PI)).toBeGreaterThan(lw.C_0 / 1.5);
});

test("LiNbO3 has its extraordinary index along the optic axis", () => {
  const { xx, yy, zz } = material("LiNbO3", undefined, { opticAxis: "y" });
  expect([xx, yy, zz]).toEqual(["o", "e", "o"].map((ray) => material("LiNbO3", `Zelmon_${ray}`)));
  expect(indexAt(xx, 1.55).real).toBeCloseTo(2.211, 3);
  expect(indexAt(yy, 1.55).real).toBeCloseTo(2.138, 2);
  expect(() => material("LiNbO3")).toThrow(/opticAxis is missing/);
  expect(() => material("Au", undefined, { opticAxis: "z" })).toThrow(/only for LiNbO3/);
});

test.each([
  ["SiO2", "Palik_Lossless", /not public.*"Malitson"/],
  ["cSi", "Palik_Lossless", /not public.*"Li1993_293K"/],
  ["cSi", "Palik_Lossy", /not public.*"Green2008_Li1993"/],
  ["Si3N4", "Horiba", /not public.*"Luke2015Sellmeier"/],
  ["Sapphire", "Horiba", /nearest is "Al2O3", variant "Malitson_o"/],
  ["Au", "JohnsonChristie1972", /nearest is "JohnsonChristy1972"/],
  ["sio2", undefined, /nearest is "SiO2"/],
  ["Si", undefined, /nearest is "cSi"/],
  ["MoS2", undefined, /Use one of Ag, Al/],
  ["constructor", undefined, /no material/],
])("%s %s names what to use instead", (name, variant, message) => {
  expect(() => material(name, variant)).toThrow(message);
});

test("recording outside a material's range warns", () => {
  const codes = (medium) => {
    const structures = [block([0, 0, 0], [0.5, 0.5, 0.5], medium)];
    const sim = space({ size: [2, 2, 2], structures, sources: [dipole("Ez")], monitors: [probe("p", [0, 0, 0])] });
    return lw.warningsOf(sim).map(({ code }) => code);
  };
  const level = lw.setLogLevel("error");
  expect(codes(material("Ge"))).toContain("medium_frequency_range");
  expect(codes(material("SiO2"))).not.toContain("medium_frequency_range");
  lw.setLogLevel(level);
});
