import { MessageChannel, receiveMessageOnPort } from "node:worker_threads";
import fc from "fast-check";
import { DataArray } from "../../dist/model/data-array.js";
import { fromWire, toWire } from "../../dist/model/wire.js";

const SEEDED = { seed: 1, numRuns: 60 };

/** A complex function that is linear along each axis, so interpolation reproduces it exactly. */
const trilinear = (x, y, z) => ({ real: 1 + 2 * x - y + x * y * z, imag: x * z - 3 * y });

function sampled(x, y, z) {
  const values = x.flatMap((a) => y.flatMap((b) => z.flatMap((c) => Object.values(trilinear(a, b, c)))));
  return DataArray.from({ type: "SpatialDataArray", coords: { z, y, x }, values, complex: true });
}

const flux = (f, values) => DataArray.from({ type: "FluxDataArray", coords: { f }, values });
const unsortedAxis = fc.uniqueArray(fc.integer({ min: -20, max: 20 }), { minLength: 2, maxLength: 5 });
const fraction = fc.double({ min: 0, max: 1, noNaN: true });

describe("construction", () => {
  test("takes the order of dimensions from the class, not from the coordinates", () => {
    const array = sampled([0, 1], [0, 1, 2], [5]);
    expect([array.dims, array.shape, array.size]).toEqual([["x", "y", "z"], [2, 3, 1], 6]);
    expect(array.at(1, -1, 0)).toEqual(trilinear(1, 2, 5));
  });

  test("shares nothing writable with its input or its readers", () => {
    const [f, values] = [[1, 2], Float32Array.of(3, 4)];
    const array = flux(f, values);
    f[0] = values[0] = array.values()[1] = 9;
    expect([array.coords.f, array.toArray(), array.storage]).toEqual([[1, 2], [3, 4], "Float32Array"]);
    expect([array, array.coords, array.coords.f, array.shape, array.dims].every(Object.isFrozen)).toBe(true);
  });

  test.each([
    [{ values: [1] }, /needs 2 numbers, but 1/],
    [{ complex: true }, /needs 4 numbers/],
    [{ coords: { t: [1, 2] } }, /needs the coordinates \(f\), but \(t\)/],
    [{ coords: { f: [1, "2"] } }, /list of numbers or a list of strings/],
    [{ type: "Flux" }, /not a class/],
    [{ values: [[1], [2]] }, /flat list/],
    [{ values: BigInt64Array.of(1n, 2n ** 53n + 1n) }, /Value 1 is not a number that a double can hold/],
  ])("refuses bad input %#", (change, message) => {
    const init = { type: "FluxDataArray", coords: { f: [1, 2] }, values: [1, 2], ...change };
    expect(() => DataArray.from(init)).toThrow(message);
  });
});

describe("selection", () => {
  test("one coordinate drops its dimension, and a list keeps it in the order asked", () => {
    const line = sampled([0, 1, 2], [3, 4], [5, 6]).select({ y: 4, x: [2, 0], z: 5 });
    expect([line.dims, line.coords]).toEqual([["x"], { x: [2, 0] }]);
    expect(line.toArray()).toEqual([trilinear(2, 4, 5), trilinear(0, 4, 5)]);
  });

  test("an exact match forgives rounding and nothing more", () => {
    const array = flux([0.1, 0.3], [1, 2]);
    expect(array.select({ f: 0.1 + 0.2 }).item()).toBe(2);
    expect(() => array.select({ f: 0.300001 })).toThrow(/f has no coordinate 0.300001: it has 0.1, 0.3.*nearest/);
  });

  test("works on text coordinates", () => {
    const coords = { direction: ["+", "-"], f: [1], mode_index: [0, 1] };
    const amps = DataArray.from({ type: "ModeAmpsDataArray", coords, values: [1, 2, 3, 4] });
    expect(amps.select({ direction: "-", mode_index: 0 }).item()).toBe(3);
    expect(() => amps.interpolate({ direction: 0 })).toThrow(/numeric/);
  });

  test("nearest agrees with a search of every coordinate", () => {
    const property = fc.property(unsortedAxis, fc.double({ min: -30, max: 30, noNaN: true }), (f, wanted) => {
      const found = flux(f, f).select({ f: wanted }, { method: "nearest" }).item();
      expect(Math.abs(found - wanted)).toBe(Math.min(...f.map((value) => Math.abs(value - wanted))));
    });
    fc.assert(property, SEEDED);
  });

  test("by index, by coordinate and element by element agree", () => {
    const property = fc.property(unsortedAxis, unsortedAxis, unsortedAxis, fc.nat(), (x, y, z, pick) => {
      const [i, j, k] = [x, y, z].map((axis) => pick % axis.length);
      const array = sampled(x, y, z);
      const expected = trilinear(x[i], y[j], z[k]);
      expect(array.at(i, j, k)).toEqual(expected);
      expect(array.selectIndex({ y: j - y.length, z: k, x: i }).item()).toEqual(expected);
      expect(array.select({ z: z[k], x: x[i], y: y[j] }).item()).toEqual(expected);
    });
    fc.assert(property, SEEDED);
  });

  test("mistakes are named", () => {
    const array = sampled([0, 1], [0], [0]);
    expect(() => array.select({ f: 1 })).toThrow(/no dimension "f": the array has \(x, y, z\)/);
    expect(() => array.selectIndex({ x: 2 })).toThrow(/not a position along x/);
    expect(() => array.at(0)).toThrow(/one index for each/);
    expect(() => array.item()).toThrow(/Select along x first/);
  });
});

describe("interpolation", () => {
  test("is exact for a trilinear function on any unsorted grid", () => {
    const axes = fc.tuple(unsortedAxis, unsortedAxis, unsortedAxis);
    const property = fc.property(axes, fc.tuple(fraction, fraction, fraction), (grid, shares) => {
      const [x, y, z] = grid.map((axis, a) => Math.min(...axis) + shares[a] * (Math.max(...axis) - Math.min(...axis)));
      const found = sampled(...grid)
        .interpolate({ x, y, z })
        .item();
      expect(found.real).toBeCloseTo(trilinear(x, y, z).real, 6);
      expect(found.imag).toBeCloseTo(trilinear(x, y, z).imag, 6);
    });
    fc.assert(property, SEEDED);
  });

  test("does not round integers, and does not extrapolate", () => {
    const array = flux([0, 1], Int32Array.of(0, 1));
    expect(array.interpolate({ f: [0.25] }).toArray()).toEqual([0.25]);
    for (const f of [-0.1, 1.1]) expect(() => array.interpolate({ f })).toThrow(/outside the data, which span 0 to 1/);
  });
});

test("real, imag, abs and angle", () => {
  const z = DataArray.from({ type: "FreqDataArray", coords: { f: [1, 2] }, values: [3, 4, 0, -2], complex: true });
  expect([z.real(), z.imag(), z.abs(), z.angle()].map((part) => part.toArray())).toEqual([
    [3, 0],
    [4, -2],
    [5, 2],
    [Math.atan2(4, 3), -Math.PI / 2],
  ]);
  expect(flux([1], [-2]).angle().item()).toBe(Math.PI);
});

test("a value crosses a message port with its arrays, frozen but for attrs", () => {
  const array = flux([1, 2], BigInt64Array.of(3n, 4n));
  const { port1, port2 } = new MessageChannel();
  port1.postMessage(toWire({ size: [Infinity], parts: [{ array }, {}], attrs: { notes: [] } }));
  const copy = fromWire(receiveMessageOnPort(port2).message);
  port1.close();
  expect(copy).toEqual({ size: [Infinity], parts: [{ array }, {}], attrs: { notes: [] } });
  expect(copy.parts[0].array.toArray()).toEqual([3, 4]);
  expect([copy, copy.parts[0], copy.attrs, copy.attrs.notes].map(Object.isFrozen)).toEqual([true, true, false, false]);
});
