import * as lw from "../../dist/index.js";
import { block, pulse, slab, space } from "../physics/support.js";

const glass = lw.Medium({ permittivity: 2 });
const ball = (center) => lw.Structure({ geometry: lw.Sphere({ center, radius: 0.1 }), medium: glass });
const periodic = { x: [lw.Periodic()], y: [lw.Periodic()] };

function isCrossed(structures, { box = [1, 1, 1], ...fields } = {}) {
  const source = lw.TFSF({ size: box, injection_axis: 2, direction: "+", source_time: pulse() });
  const simulation = space({ size: [2, 2, 2], structures, sources: [source], ...fields });
  return lw.warningsOf(simulation).some(({ code }) => code === "tfsf_crossed");
}

test.each([
  ["a ball in a side", [ball([0.45, 0.2, 0.1])]],
  ["a ball in the entry", [ball([0.1, 0, -0.45])]],
  ["a ball in the exit", [ball([0.1, 0, 0.55])]],
  ["a guide through two sides", [block([0, 0, 0], [Infinity, 0.2, 0.2], glass)]],
  ["a film that ends inside", [block([-1, 0, 0.2], [2, Infinity, 0.01], glass)]],
  ["a wall that covers one side", [block([1, 0, 0], [1.4, Infinity, 0.6], glass)]],
  ["a ball in a side in 2D", [ball([0.45, 0, 0.1])], { size: [2, 0, 2], box: [1, Infinity, 1] }],
])("%s crosses a TFSF box", (_, structures, fields = {}) => {
  expect(isCrossed(structures, fields)).toBe(true);
});

test.each([
  ["a ball inside, on layers", [slab(2, -1, 1.6, glass), slab(2, -0.15, 0.1, { permittivity: 4 }), ball([0, 0, 0])]],
  ["a ball outside a corner", [ball([0.58, 0.58, 0])]],
  ["a layer that ends on the entry", [slab(2, -1, 1, glass)]],
  ["a ball that a layer hides", [ball([0.5, 0, 0]), slab(2, 0, 0.4, { permittivity: 4 })]],
  ["a layer given above a mirror", [block([5, 0, 0], [10, Infinity, 0.2], glass)], { symmetry: [-1, 0, 0] }],
  ["a grating in a box with no sides", [ball([1, 0, 0])], { walls: periodic, box: [Infinity, Infinity, 1] }],
])("%s does not", (_, structures, fields = {}) => {
  expect(isCrossed(structures, fields)).toBe(false);
});
