import * as lw from "../../dist/index.js";
import { abs, add, cis, complex, div, scale } from "../../dist/model/complex.js";
import { difference, F0, line, mismatch, planeWave, slab, solve, trace } from "./support.js";

const INDEX = 1.5;
const LENGTH = 2;
const K0 = 2 * Math.PI;
const PERIODS = 20;

/** The steady wave behind 2 µm of an index-matched medium, as a function that gives its amplitude at a frequency. */
function transmitted(changes, intensity = 1) {
  const source_time = lw.ContinuousWave({ freq0: F0, fwidth: F0 / 4, offset: 10, amplitude: Math.sqrt(intensity) });
  const { data } = solve(
    line(2, {
      medium: lw.Medium({ permittivity: INDEX ** 2 }),
      structures: [slab(2, 0.005, LENGTH, { permittivity: INDEX ** 2, ...changes })],
      sources: [planeWave(2, -1.5, { source_time })],
      monitors: [trace("t", [0, 0, 1.5], { start: 40 / F0, fields: ["Ex"] })],
      run_time: (40 + PERIODS) / F0,
    }),
  );
  const values = data.t.Ex.toArray();
  const window = (n) => Math.sin((Math.PI * n) / values.length) ** 2;
  return (f = F0) =>
    data.t.Ex.coords.t.map((t, n) => scale(cis(2 * Math.PI * f * t), window(n) * values[n])).reduce(add);
}

const plain = transmitted({})();
const nonlinear = (model, intensity) => {
  const ratio = div(transmitted({ nonlinear_spec: lw.NonlinearSpec({ models: [model] }) }, intensity)(), plain);
  return { power: abs(ratio) ** 2 / intensity, phase: Math.atan2(ratio.imag, ratio.real) };
};
/** The grid's own dispersion, at 67 cells to the wavelength, and terms of second order are each under half of this. */
const expectNear = (value, exact) => expect(Math.abs(value / exact - 1)).toBeLessThan(0.01);

const BEFORE = { attrs: { meaning_as_of: "2.7.8" } };

// A real field also makes a third harmonic, which takes a share of about the square of the added phase.
test.each([
  ["real", {}],
  ["complex", BEFORE],
])("with %s fields, a Kerr medium adds the phase k n2 I L", (_, meaning) => {
  const { power, phase } = nonlinear(lw.KerrNonlinearity({ n2: 2e-4, ...meaning }), 4);
  expectNear(phase, K0 * 2e-4 * 4 * LENGTH);
  expect(power).toBeCloseTo(1, 3);
});

test("only a model that keeps its old meaning takes a complex n2", () => {
  const n2 = complex(0, 1e-3);
  expect(() => nonlinear(lw.KerrNonlinearity({ n2 }), 4)).toThrow("must be real");
  expectNear(nonlinear(lw.KerrNonlinearity({ n2, ...BEFORE }), 4).power, 1 / (1 + 2 * K0 * 1e-3 * 4 * LENGTH));
});

test("chi3 acts on a wave as n2 = 3 chi3 / (4 eps0 c n²)", () => {
  const chi3 = (4 / 3) * 2e-4 * lw.EPSILON_0 * lw.C_0 * INDEX ** 2;
  expectNear(nonlinear(lw.NonlinearSusceptibility({ chi3 }), 4).phase, K0 * 2e-4 * 4 * LENGTH);
});

test.each([
  ["real", {}],
  ["complex", BEFORE],
])("with %s fields, two-photon absorption passes 1 / (1 + β I L)", (_, meaning) => {
  const { power } = nonlinear(lw.TwoPhotonAbsorption({ beta: 0.005, ...meaning }), 4);
  expectNear(1 / power - 1, 0.005 * 4 * LENGTH);
});

test.each([
  ["real", {}],
  ["complex", BEFORE],
])("with %s fields, a monitor sees the carriers follow dN/dt = β I² / (2ħω) − N / τ", (_, meaning) => {
  const [beta, tau, intensity, width, peak] = [1e-5, 10 / F0, 4, 3 / F0, 15 / F0];
  const nonlinear_spec = lw.NonlinearSpec({ models: [lw.TwoPhotonAbsorption({ beta, tau, ...meaning })] });
  const source_time = lw.GaussianPulse({
    freq0: F0,
    fwidth: 1 / (2 * Math.PI * width),
    amplitude: Math.sqrt(intensity),
    remove_dc_component: false,
  });
  const monitor = (name, z) =>
    lw.AuxFieldTimeMonitor({ name, center: [0, 0, z], size: [0, 0, 0], fields: ["Nfx", "Nfy"], interval: 7 });
  const { data } = solve(
    line(2, {
      structures: [slab(2, 0, 1, { nonlinear_spec })],
      sources: [planeWave(2, -1, { source_time })],
      monitors: [monitor("inside", 0), monitor("outside", 1)],
      run_time: 40 / F0,
      shutoff: 0,
    }),
  );
  const times = data.inside.Nfx.coords.t;
  const rate = (t) =>
    (beta * (intensity * Math.exp(-(((t - peak - 1 / F0) / width) ** 2))) ** 2) / (2 * 6.62607015e-34 * F0);
  const step = times[1] - times[0];
  let density = 0;
  const exact = Array.from(times, (t) => (density = density * Math.exp(-step / tau) + step * rate(t - step / 2)));
  // A real field makes its carriers in two bursts to the cycle, which leave a ripple of 3%.
  expect(mismatch([...data.inside.Nfx.values()], exact)).toBeLessThan(meaning.attrs ? 0.01 : 0.04);
  expectNear([...data.inside.Nfx.values()].at(-1), exact.at(-1));
  expect(difference([...data.inside.Nfy.values(), ...data.outside.Nfx.values()], 0)).toBe(0);
});

test("free carriers of density τ β I² / (2ħω) absorb and shift the index", () => {
  const [beta, tau, intensity] = [1e-5, 5 / F0, 4];
  const density = (tau * beta * intensity ** 2) / (2 * 6.62607015e-34 * F0);
  const [c_e, c_h] = [-2e-3 / density, -1e-3 / density ** 0.8];
  const shifted = nonlinear(lw.TwoPhotonAbsorption({ beta, tau, c_e, c_h, e_h: 0.8 }), intensity);
  expectNear(shifted.phase, -K0 * 3e-3 * LENGTH);
  // With N proportional to I², dI/dz = −σ N I integrates to I / √(1 + 2 σ N L).
  const absorbed = nonlinear(lw.TwoPhotonAbsorption({ beta, tau, sigma: 0.1 / density }), intensity);
  expectNear(absorbed.power, 1 / Math.sqrt(1 + 0.2 * LENGTH));
});

describe("a medium modulated at a fifth of the carrier makes sidebands", () => {
  const tone = F0 / 5;
  const swing = (amplitude, space_modulation) => ({
    time_modulation: { freq0: tone, amplitude, phase: 0.4 },
    space_modulation,
  });
  const slip = Math.PI * 0.2 * INDEX * LENGTH;
  const overlap = Math.sin(slip) / slip;
  /** To first order, a sideband is half the change in the exponent, times the overlap of the phases along the medium. */
  const upperSideband = (changes) => div(transmitted(changes)(F0 + tone), plain);
  const exponent = (1.2 * K0 * 0.01 * LENGTH) / (2 * INDEX);

  test("of permittivity", () => {
    expectNear(abs(upperSideband({ modulation_spec: { permittivity: swing(0.01) } })), (exponent / 2) * overlap);
  });

  test("of conductivity, a quarter period from those of permittivity", () => {
    const conductivity = 0.01 * 1.2 * K0 * lw.C_0 * lw.EPSILON_0;
    const ratio = div(
      upperSideband({ modulation_spec: { conductivity: swing(conductivity) }, allow_gain: true }),
      upperSideband({ modulation_spec: { permittivity: swing(0.01) } }),
    );
    expect(abs(add(ratio, complex(0, -1)))).toBeLessThan(0.01);
  });

  test("in full, when the modulation travels with the wave", () => {
    const z = Array.from({ length: 201 }, (_, n) => -1.1 + 0.011 * n);
    const values = z.map((at) => 0.2 * K0 * INDEX * at);
    const phase = lw.DataArray.from({ type: "SpatialDataArray", coords: { x: [0], y: [0], z }, values });
    const modulation_spec = { permittivity: swing(0.01, { phase, interp_method: "linear" }) };
    expectNear(abs(upperSideband({ modulation_spec })), exponent / 2);
  });
});
