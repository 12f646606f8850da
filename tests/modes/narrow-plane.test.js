import { guide, modes, slabIndex } from "./support.js";

const slab = guide({ size: [6, 0], cores: [[6, [0.3, Infinity]]], dl: 0.01 });
const solved = (sim, width, spec) => modes(sim, { size: [width, Infinity], spec });
const shiftOf = ({ set }) => Number(set.warnings[0].message.match(/off by about ([\d.]+\d)/)[1]);

test.each([
  ["TE", 0.8, 0, 1],
  ["TM", 1.3, 1, 6],
])("a plane that cuts a slab's %s mode short says how far the index is off", (_, width, number, ratio) => {
  const narrow = solved(slab, width, { num_modes: number + 1 });
  expect(narrow.codes).toEqual(["mode_plane_narrow"]);
  const error = Math.abs(narrow.n[number] - slabIndex(6, 1, 0.3, { ratio }));
  // The estimate is of first order in the field at the edge.
  expect(Math.abs(shiftOf(narrow) / error - 1)).toBeLessThan(0.15);
});

test("a mirror does not change the estimate", () => {
  const half = guide({ size: [6, 0], cores: [[6, [0.3, Infinity]]], dl: 0.01, symmetry: [1, 0, 0] });
  expect(shiftOf(solved(half, 0.8))).toBeCloseTo(shiftOf(solved(slab, 0.8)), 3);
});

test("a plane that holds its modes gets no warning", () => {
  expect(solved(slab, 2.5, { num_modes: 2 }).codes).toEqual([]);
});
