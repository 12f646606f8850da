import * as lw from "../../dist/index.js";

const freqs = [0.9 * lw.C_0, lw.C_0];
const pulse = (amplitude = 1) => lw.GaussianPulse({ freq0: lw.C_0, fwidth: lw.C_0 / 4, amplitude });
const both = (wall) => ({ plus: wall, minus: wall });
const glass = lw.Medium({ permittivity: 2.25 });
const box = (name, side, height = side) => lw.FluxMonitor({ name, size: [side, height, Infinity], freqs });

/** In 2D, or with no height in 1D. */
function flat({ size = [1.6, 1.6, 0], wall = lw.PML(), ...fields }) {
  const [x, y, z] = size.map((length) => both(length > 0 ? wall : lw.Periodic()));
  return lw.Simulation({
    size,
    grid_spec: lw.uniformGridSpec(0.025),
    boundary_spec: { x, y, z },
    run_time: 1e-13,
    ...fields,
  });
}

const solve = (simulation) => lw.run(simulation, { threads: 1 });
const altered = (result, changes) => new lw.SimulationData({ ...result, ...changes });

function expectDoubtToTravel(result, analyse) {
  const doubt = { severity: "warning", code: "fields_not_decayed", path: ["run_time"], message: "Short.", remedy: "" };
  expect(analyse(altered(result, { warnings: [doubt] })).warnings).toContain(doubt);
  expect(() => analyse(altered(result, { diverged: true }))).toThrow("diverged");
}

test.each([
  ["Ez", 1.6],
  ["Ex", 1.6],
  ["Hz", 1.6],
  ["Ez", 0],
])("%s in a uniform medium of height %f has a Purcell factor of 1", async (polarization, height) => {
  const sources = [lw.PointDipole({ polarization, source_time: pulse(3) })];
  const monitors = [box("box", 0.6, height ? 0.6 : Infinity)];
  const result = await solve(flat({ size: [1.6, height, 0], medium: glass, sources, monitors }));
  for (const factor of lw.purcellFactor(result, "box").factor.values()) expect(Math.abs(factor - 1)).toBeLessThan(0.03);
  expectDoubtToTravel(result, (each) => lw.purcellFactor(each, "box"));
  expect(() => lw.crossSections(result, { inside: "box", outside: "box" })).toThrow("one TFSF alone");
});

test("a rod's cross-sections do not depend on the wave's angle or amplitude", async () => {
  const rod = lw.Structure({
    geometry: lw.Cylinder({ radius: 0.2, length: Infinity }),
    medium: lw.mediumFromIndex(1.5, 0.1, lw.C_0),
  });
  const lit = (angle_theta, amplitude) => {
    const wave = { injection_axis: 0, direction: "+", angle_theta, pol_angle: Math.PI / 2 };
    const sources = [lw.TFSF({ size: [0.8, 0.8, Infinity], source_time: pulse(amplitude), ...wave })];
    return solve(
      flat({
        grid_spec: lw.uniformGridSpec(0.04),
        run_time: 5e-14,
        structures: [rod],
        sources,
        monitors: [box("inside", 0.6), box("outside", 1)],
      }),
    );
  };
  const [names, results] = [{ inside: "inside", outside: "outside" }, [await lit(0, 1), await lit(0.5, 2)]];
  const [straight, oblique] = results.map((result) => lw.crossSections(result, names));
  // The grid is not quite isotropic. A missing cos θ would show as 12%.
  for (const kind of ["scattering", "absorption", "extinction"]) {
    for (const f of freqs.keys()) expect(Math.abs(oblique[kind].at(f) / straight[kind].at(f) - 1)).toBeLessThan(0.02);
  }
  expect(() => lw.crossSections(results[0], { inside: "outside", outside: "inside" })).toThrow("not within");
  expectDoubtToTravel(results[0], (each) => lw.crossSections(each, names));
});

test("the TE11 mode of a square metal box fills half of it, with or without mirrors", async () => {
  const frequency = lw.C_0 / Math.SQRT2;
  const apodization = { start: 20 / frequency, end: 30 / frequency, width: 3 / frequency };
  const field = { size: [Infinity, Infinity, 0], freqs: [frequency], apodization };
  const monitors = [
    lw.FieldMonitor({ name: "yee", colocate: false, ...field }),
    lw.FieldMonitor({ name: "mixed", ...field }),
  ];
  const source_time = lw.GaussianPulse({ freq0: frequency, fwidth: frequency / 5 });
  const sources = [lw.PointDipole({ center: [0.3, 0.3, 0], polarization: "Hz", source_time })];
  for (const symmetry of [
    [0, 0, 0],
    [1, 1, 0],
  ]) {
    const cavity = { size: [1, 1, 0], wall: lw.PECBoundary(), run_time: 45 / frequency, shutoff: 0 };
    const result = await solve(flat({ ...cavity, symmetry, sources, monitors }));
    // |E|² = sin²x cos²y + cos²x sin²y has the mean ½ and the peak 1.
    expect(lw.modeVolume(result, "yee").volumes[0].volume).toBeCloseTo(0.5, 2);
    expect(() => lw.modeVolume(result, "mixed")).toThrow("colocate");
    expectDoubtToTravel(result, (each) => lw.modeVolume(each, "yee"));
  }
});

test("the bands of a uniform cell are the folded light line, and can be drawn", async () => {
  const sources = [lw.PointDipole({ polarization: "Ez", source_time: pulse() })];
  const monitors = [lw.FieldTimeMonitor({ name: "probe", center: [0.13, 0, 0], size: [0, 0, 0], interval: 4 })];
  const cell = flat({ size: [1, 0, 0], wall: lw.Periodic(), sources, monitors, run_time: 2e-13 });
  const bands = await lw.bandDiagram(cell, { path: [[0.2, 0, 0]], band: [0.5 * lw.C_0, 1.5 * lw.C_0], labels: ["K"] });
  expect(bands.points[0].resonances.map(({ frequency }) => frequency / lw.C_0)).toEqual([
    expect.closeTo(0.8, 2),
    expect.closeTo(1.2, 2),
  ]);
  expect((await lw.plot(bands)).svg()).toContain("K at 0");
  await expect(lw.bandDiagram(cell, { path: [[0, 0.5, 0]] })).rejects.toThrow("moves along y");
  await expect(lw.bandDiagram(cell, { path: [0.5] })).rejects.toThrow("Bloch vectors");
});
