import fc from "fast-check";
import {
  UNIT_CELL,
  between,
  box,
  cellAt,
  cells,
  cylinder,
  fractions,
  largestGap,
  pairs,
  polySlab,
  samples,
  sphere,
  volumeScene,
} from "./scenes.js";

const GRID = [cells(-1, 1, 10), cells(-1, 1, 8), cells(-1, 1, 12)];
const sum = (values) => values.reduce((total, value) => total + value, 0);
const volume = (structures) => (sum(fractions(volumeScene(structures), GRID)) * 8) / 960;
const real = (min, max) => fc.integer({ min: 0, max: 1e6 }).map((n) => min + ((max - min) * n) / 1e6);
const OFF_GRID = [0.013, -0.071, 0.042];

function ring(count, outer, inner) {
  const circle = (radius) =>
    Array.from({ length: count + 1 }, (_, n) => (2 * Math.PI * n) / count).map((angle) => [
      radius * Math.cos(angle),
      radius * Math.sin(angle),
    ]);
  return [...circle(outer), ...circle(inner).reverse()];
}

describe("fill fractions add up to the volume of", () => {
  test.each([
    ["a box", box(OFF_GRID, [0.77, 1.13, 0.05]), 0.77 * 1.13 * 0.05],
    ["an infinite box", box(OFF_GRID, [Infinity, 0.33, Infinity]), 4 * 0.33],
    ["a sphere", sphere(OFF_GRID, 0.8), (4 / 3) * Math.PI * 0.8 ** 3],
    ...[0, 1, 2].flatMap((axis) => [
      [`a cylinder along axis ${axis}`, cylinder(OFF_GRID, 0.7, 1.1, axis), Math.PI * 0.49 * 1.1],
      [
        `a triangle along axis ${axis}`,
        polySlab(pairs(-0.7, -0.5, 0.8, -0.5, 0.1, 0.9), [-0.3, 0.41], axis),
        1.05 * 0.71,
      ],
    ]),
    ["a ring with a slit", polySlab(ring(1000, 0.9, 0.6)), 2 * 500 * Math.sin(Math.PI / 500) * (0.81 - 0.36)],
  ])("%s", (_, geometry, expected) => {
    expect(Math.abs(volume([geometry]) / expected - 1)).toBeLessThan(5e-5);
  });

  test("two overlapping spheres", () => {
    const [radius, distance] = [0.6, 0.5];
    const lens = (Math.PI / 12) * (4 * radius + distance) * (2 * radius - distance) ** 2;
    const union = volume([sphere([-0.15, -0.2, 0.03], radius), sphere([0.15, 0.2, 0.03], radius)]);
    expect(union).toBeCloseTo((8 / 3) * Math.PI * radius ** 3 - lens, 4);
  });

  test("a polygon with a spike of no width through sample points", () => {
    const spiked = polySlab(pairs(0, 0, 1, 0, 3, 0, 1, 0, 0, 1));
    const line = cells(-0.5, 3.5, 4);
    expect(sum(fractions(volumeScene([spiked]), [line, line, UNIT_CELL[2]]))).toBeCloseTo(0.5, 6);
  });

  test("2,500 pillars", () => {
    const places = Array.from(cells(-1, 1, 50).at);
    const pillars = places.flatMap((x) => places.map((y) => cylinder([x, y, 0], 0.015, Infinity)));
    const found = fractions(volumeScene(pillars), [cells(-1, 1, 311), cells(-1, 1, 307), cells(-1, 1, 2)]);
    expect(sum(found) / found.length).toBeCloseTo((2500 * Math.PI * 0.015 ** 2) / 4, 4);
  });

  test("a box with a later hole, but not with an earlier one", () => {
    const [block, hole] = [box(OFF_GRID, [1.5, 1.5, 1]), [cylinder(OFF_GRID, 0.5, Infinity), 0]];
    expect(volume([block, hole])).toBeCloseTo(2.25 - Math.PI / 4, 4);
    expect(volume([hole, block])).toBeCloseTo(2.25, 6);
  });
});

describe("the fraction of one cell", () => {
  const fraction = (geometry, cell = UNIT_CELL) => fractions(volumeScene([geometry]), cell)[0];

  test("is the product of overlaps for a box", () => {
    const extent = fc.tuple(real(-0.8, 0.3), real(0.01, 1));
    const overlap = ([low, size]) => Math.max(0, Math.min(0.5, low + size) - Math.max(-0.5, low));
    fc.assert(
      fc.property(fc.tuple(extent, extent, extent), (extents) => {
        const geometry = between(
          extents.map(([low]) => low),
          extents.map(([low, size]) => low + size),
        );
        expect(fraction(geometry)).toBeCloseTo(
          extents.map(overlap).reduce((a, b) => a * b),
          6,
        );
      }),
      { seed: 1 },
    );
  });

  test("counts a sphere that is smaller than the cell", () => {
    for (const radius of [0.05, 0.2, 0.45]) {
      expect(Math.abs(fraction(sphere([0.03, -0.02, 0.04], radius)) - (4 / 3) * Math.PI * radius ** 3)).toBeLessThan(
        3e-4,
      );
    }
  });

  test("is within 1e-3 of a sum of chords through a sphere", () => {
    const lines = cells(-0.5, 0.5, 150).at;
    fc.assert(
      fc.property(real(0.3, 6), real(0, Math.PI), real(0, 6.3), real(-0.6, 0.6), (radius, theta, phi, offset) => {
        const direction = [Math.sin(theta) * Math.cos(phi), Math.sin(theta) * Math.sin(phi), Math.cos(theta)];
        const center = direction.map((part) => part * (radius + offset));
        const [u, v, w] = center.map(Math.abs).sort((a, b) => a - b);
        let expected = 0;
        for (const a of lines) {
          for (const b of lines) {
            const half = Math.sqrt(Math.max(0, radius * radius - (a - u) * (a - u) - (b - v) * (b - v)));
            expected += Math.max(0, Math.min(0.5, w + half) - Math.max(-0.5, w - half)) / 22500;
          }
        }
        expect(Math.abs(fraction(sphere(center, radius)) - expected)).toBeLessThan(1e-3);
      }),
      { seed: 2, numRuns: 40 },
    );
  });

  test("is within 1e-3 of the mean of its parts where oblique surfaces cross", () => {
    const point = fc.tuple(real(-1.5, 1.5), real(-1.5, 1.5), real(-1.5, 1.5));
    const axis = fc.integer({ min: 0, max: 2 });
    const geometry = fc.oneof(
      fc.tuple(point, real(0.3, 2)).map((args) => sphere(...args)),
      fc.tuple(point, real(0.3, 2), real(0.3, 3), axis).map((args) => cylinder(...args)),
      fc.tuple(point, point, axis).map(([a, b, along]) => polySlab(pairs(...a, ...b), [-0.3, 2], along)),
    );
    const parts = Array(3).fill(cells(-0.5, 0.5, 6));
    fc.assert(
      fc.property(fc.noBias(fc.tuple(geometry, geometry, geometry)), ([first, cover, last]) => {
        const spec = volumeScene([first, [cover, 2], last]);
        expect(Math.abs(fractions(spec, UNIT_CELL)[0] - sum(fractions(spec, parts)) / 216)).toBeLessThan(1e-3);
      }),
      { seed: 7, numRuns: 40 },
    );
  });

  test("is an area or a length where the cell has no width", () => {
    const ball = volumeScene([sphere([0, 0, 0], 0.9)]);
    const section = fractions(ball, [GRID[0], GRID[1], samples([0.4], 0)]);
    expect((sum(section) * 4) / 80).toBeCloseTo(Math.PI * (0.81 - 0.16), 4);
    const chord = fractions(ball, [GRID[0], samples([0.3], 0), samples([0.4], 0)]);
    expect(sum(chord) * 0.2).toBeCloseTo(2 * Math.sqrt(0.81 - 0.25), 6);
  });

  test("includes a face that lies in the plane of a cell without width", () => {
    const outline = pairs(-0.2, -1, 0.1, -1, 0.1, 0, -0.2, 0);
    for (const geometry of [between([-0.2, -1, 0], [0.1, 0, 0]), polySlab(outline, [0, 0])]) {
      expect(fraction(geometry, cellAt([0, 0, 0], [1, 0, 0]))).toBeCloseTo(0.3, 6);
    }
  });
});

describe("on a periodic axis", () => {
  const periods = [[-1, 1], [-1, 1], null];

  test("a cell on an end takes half from just inside the other end", () => {
    const spec = volumeScene([between([0.9, -5, -5], [3, 5, 5])], { periods });
    const found = fractions(spec, [samples([-1, 1], 0.4), samples([-1], 0.4), samples([0], 0.4)]);
    expect(largestGap(found, [0.25, 0.25])).toBeLessThan(1e-7);
  });

  test("what sticks out of the period is not repeated", () => {
    const spec = volumeScene([between([0.5, -5, -5], [1.5, 5, 5])], { periods });
    expect(fractions(spec, cellAt([-0.8, 0, 0], [0.4, 0.4, 0.4]))).toEqual([0]);
  });

  test.each([
    ["cylinders", (x, y) => cylinder([x, y, 0], 0.55, 0.3)],
    ["spheres", (x, y) => sphere([x, y, 0], 0.55)],
    ["polygons", (x, y) => polySlab(pairs(x - 0.5, y - 0.3, x + 0.6, y - 0.1, x, y + 0.5))],
  ])("four %s on the corners make one whole", (_, shapeAt) => {
    const corners = [shapeAt(-1, -1), shapeAt(1, -1), shapeAt(-1, 1), shapeAt(1, 1)];
    const near = (x) => samples([x - 0.2, x, x + 0.2, x + 0.4, x + 0.6], 0.2);
    const wrapped = fractions(volumeScene(corners, { periods }), [near(-1), near(-1), GRID[2]]);
    const whole = fractions(volumeScene([shapeAt(0, 0)]), [near(0), near(0), GRID[2]]);
    expect(largestGap(wrapped, whole)).toBeLessThan(1e-4);
  });
});
