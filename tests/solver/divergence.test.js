import * as lw from "../../dist/index.js";
import { block, dipole, F0, line, planeWave, probe, slab, solve, space } from "../physics/support.js";

const reportOf = ({ warnings }) => warnings.find(({ code }) => code === "diverged");

test("the report names the place, the structure and its gain", () => {
  const amplifier = {
    ...block([0.3, -0.2, 0.1], [0.3, 0.3, 0.3], { conductivity: -0.05, allow_gain: true }),
    name: "pump",
  };
  const structures = [block([-0.3, 0.3, 0], [0.2, 0.2, 0.2], { permittivity: 4 }), amplifier];
  const result = solve(
    space({ size: [1.2, 1.2, 1.2], structures, sources: [dipole("Ez")], monitors: [probe("p", [0, 0, 0])] }),
  );
  const { path, value, message, remedy } = reportOf(result);
  expect(path).toEqual(["structures", 1]);
  value.forEach((at, axis) => expect(Math.abs(at - amplifier.geometry.center[axis])).toBeLessThan(0.2));
  expect(message).toMatch(/outside the PML, at structure 1 "pump", whose medium is Medium/);
  expect(remedy).toMatch(/gain/);
  expect(result.summary.steps).toBeLessThan(result.plan.steps / 2);
  expect(result.log).toContain(message);
});

test("growth under a source that never ends is caught before it overflows", () => {
  const source_time = lw.ContinuousWave({ freq0: F0, fwidth: F0 / 4 });
  const structures = [slab(2, 0, 1, { conductivity: -0.02, allow_gain: true })];
  const result = solve(
    line(2, { structures, sources: [planeWave(2, -1, { source_time })], monitors: [probe("p", [0, 0, 1])] }),
  );
  expect(result.diverged).toBe(true);
  expect(result.field("p", "Ex").every(({ real }) => Number.isFinite(real))).toBe(true);
});

test("poles that amplify are named as the cause", () => {
  const active = lw.PoleResidue({
    poles: [
      [
        { real: -1e14, imag: -2e15 },
        { real: 0, imag: -1e15 },
      ],
    ],
  });
  const poles = solve(line(2, { structures: [slab(2, 0, 2, active)], sources: [planeWave(2, -1.5)] }));
  expect(reportOf(poles).remedy).toMatch(/passive fit/);
});

test("growth in a PML is laid to the structure that is carried through it", () => {
  const gain = block([0.25, 0, 0], [0.2, 0.2, 1], { conductivity: -0.05, allow_gain: true });
  const { warnings } = solve(space({ size: [0.8, 0.8, 0], dl: 0.1, structures: [gain], sources: [dipole("Ez")] }));
  expect(warnings.find(({ code }) => code === "diverged")).toMatchObject({
    path: ["structures", 0],
    remedy: expect.stringContaining("has gain"),
  });
});
