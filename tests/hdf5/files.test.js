import { execFileSync, spawnSync } from "node:child_process";
import { lstatSync, readdirSync, readFileSync, symlinkSync, writeFileSync } from "node:fs";
import fc from "fast-check";
import * as h5wasm from "h5wasm/node";
import { VALUES_DATASET } from "../../dist/formats/hdf5/library.js";
import { readHdf5 } from "../../dist/formats/hdf5/read.js";
import { SLICE_BYTES, slicesOf } from "../../dist/formats/hdf5/slices.js";
import { product } from "../../dist/model/blocks.js";
import { writeHdf5 } from "../../dist/formats/hdf5/write.js";
import { STORAGE_TYPES } from "../../dist/model/data-array-types.js";
import { DataArray } from "../../dist/model/data-array.js";
import { given } from "../programs.js";
import { scratchFolder } from "../scratch.js";

const at = scratchFolder();
const range = (length) => Array.from({ length }, (_, index) => index);
const bytesOf = (array) => Buffer.from(array.values().buffer);

function spatial(shape, storage, complex) {
  const number = storage.startsWith("Big") ? BigInt : Number;
  const values = new STORAGE_TYPES[storage](product(shape) * (complex ? 2 : 1));
  for (let i = 0; i < values.length; i++) values[i] = number(storage.startsWith("Float") ? i / 3 : i);
  const [x, y, z] = shape.map((length) => range(length).map((index) => index / 7));
  return DataArray.from({ type: "SpatialDataArray", coords: { x, y, z }, values, complex });
}

async function expectRoundTrip(array) {
  await writeHdf5(at("a.hdf5"), { data: [{ array }] });
  const copy = (await readHdf5(at("a.hdf5"))).data[0].array;
  expect({ ...copy }).toEqual({ ...array });
  expect(bytesOf(copy).equals(bytesOf(array))).toBe(true);
}

/** Opens the file with h5wasm's own high-level interface, which shares no code with our reader and writer. */
async function directly(mode, use) {
  await h5wasm.ready;
  const file = new h5wasm.File(at("a.hdf5"), mode);
  try {
    return use(file);
  } finally {
    file.close();
  }
}

function byHand(datasets) {
  return directly("w", (file) => {
    file.create_dataset({ name: "JSON_STRING", data: '{"flux": "FluxD' });
    file.create_dataset({ name: "JSON_STRING_1", data: 'ataArray", "name": "TimeDataArray"}' });
    const group = file.create_group("flux");
    for (const dataset of datasets) group.create_dataset(dataset);
  });
}

test("slices cover every array once, in order and within the limit", () => {
  const shapes = fc.array(fc.integer({ min: 0, max: 6 }), { minLength: 1, maxLength: 4 });
  const property = fc.property(shapes, fc.integer({ min: 1, max: 50 }), (shape, limit) => {
    let next = 0;
    for (const { offset, count, start, length } of slicesOf(shape, limit)) {
      const flat = (position) => position.reduce((sum, index, axis) => sum * shape[axis] + index, 0);
      const last = offset.map((index, axis) => index + count[axis] - 1);
      expect([start, flat(offset), flat(last) + 1, product(count)]).toEqual([next, next, next + length, length]);
      expect(length <= limit && last.every((index, axis) => index < shape[axis])).toBe(true);
      next += length;
    }
    expect(next).toBe(product(shape));
  });
  fc.assert(property, { seed: 2 });
});

describe("round trips", () => {
  test.each(Object.keys(STORAGE_TYPES))("%s", (storage) => expectRoundTrip(spatial([2, 3, 4], storage, false)));
  test("complex doubles", () => expectRoundTrip(spatial([2, 1, 3], "Float64Array", true)));
  test("an empty array", () => expectRoundTrip(spatial([2, 0, 3], "Float32Array", true)));

  test("an array whose rows are each larger than a slice", async () => {
    const shape = [2, 601, 881];
    expect(8 * shape[1] * shape[2]).toBeGreaterThan(SLICE_BYTES);
    await expectRoundTrip(spatial(shape, "Float32Array", true));
  });

  test("text longer than one dataset, with a surrogate pair across the cut", async () => {
    const log = `a${"😀".repeat(2 ** 23)}`;
    await writeHdf5(at("a.hdf5"), { log });
    expect(await directly("r", (file) => file.keys())).toEqual(["JSON_STRING", "JSON_STRING_1"]);
    expect((await readHdf5(at("a.hdf5"))).log === log).toBe(true);
  });
});

test("the layout is Tidy3D's", async () => {
  const coords = { direction: ["+", "-"], f: [2e14], mode_index: [0] };
  const amps = DataArray.from({
    type: "ModeAmpsDataArray",
    coords,
    values: Float32Array.of(1, 2, 3, 4),
    complex: true,
  });
  await writeHdf5(at("a.hdf5"), { size: [Infinity, -Infinity], data: [{ amps }] });
  await directly("r", (file) => {
    const header = { size: ["Infinity", "-Infinity"], data: [{ amps: "ModeAmpsDataArray" }] };
    expect(JSON.parse(file.get("JSON_STRING").value)).toEqual(header);
    const [values, direction, f, mode] = [VALUES_DATASET, ...amps.dims].map((name) => file.get(`data/0/amps/${name}`));
    expect([values.dtype.flat(), values.shape, values.value.flat()]).toEqual([
      ["r", "<f", "i", "<f"],
      [2, 1, 1],
      [1, 2, 3, 4],
    ]);
    expect([direction.value, f.dtype, mode.dtype]).toEqual([["+", "-"], "<d", "<q"]);
  });
  expect((await readHdf5(at("a.hdf5"))).data[0].amps.coords).toEqual(coords);
});

describe("reading", () => {
  test("joins the JSON, numbers a dimension without coordinates, and leaves a name that has no data", async () => {
    await byHand([{ name: VALUES_DATASET, data: [0.5, 1.5] }]);
    const { flux, name } = await readHdf5(at("a.hdf5"));
    expect([flux.coords.f, flux.toArray(), name]).toEqual([[0, 1], [0.5, 1.5], "TimeDataArray"]);
  });

  test.each([
    [[], /no values over \(f\)/],
    [[{ name: VALUES_DATASET, data: ["a"] }], /neither real nor complex/],
    [
      [
        { name: VALUES_DATASET, data: [1, 2] },
        { name: "f", data: [1] },
      ],
      /2 values along f, but coordinates of shape \(1\)/,
    ],
  ])("gives the path of a malformed array %#", async (datasets, message) => {
    await byHand(datasets);
    const diagnostics = [{ code: "damaged_file", path: ["flux"], message: expect.stringMatching(message) }];
    await expect(readHdf5(at("a.hdf5"))).rejects.toMatchObject({ code: "invalid", diagnostics });
  });

  test("refuses a small file that declares a huge array", async () => {
    await byHand([{ name: VALUES_DATASET, data: [0.5], maxshape: [null], chunks: [1] }]);
    await directly("a", (file) => file.get(`flux/${VALUES_DATASET}`).resize([1e9]));
    await expect(readHdf5(at("a.hdf5"))).rejects.toMatchObject({ code: "too_large" });
  });

  test("a file cut short anywhere gets a one-line error, and the next file still opens", async () => {
    await expectRoundTrip(spatial([5, 5, 5], "Float64Array", false));
    const whole = readFileSync(at("a.hdf5"));
    for (let length = 0; length < whole.length; length += 499) {
      writeFileSync(at("cut.hdf5"), whole.subarray(0, length));
      const message = expect.stringMatching(/^The HDF5 file cannot be read: .{5,200}$/);
      await expect(readHdf5(at("cut.hdf5"))).rejects.toMatchObject({ code: "invalid", diagnostics: [{ message }] });
    }
    await expectRoundTrip(spatial([1, 2, 3], "Float32Array", false));
  });
});

describe("writing", () => {
  test("a failure part-way leaves the earlier file whole, and nothing else", async () => {
    writeFileSync(at("a.hdf5"), "earlier");
    let calls = 0;
    const checkpoint = () => {
      if (++calls === 3) throw new Error("no room");
    };
    const writing = writeHdf5(at("a.hdf5"), { array: spatial([2, 2, 2], "Float32Array") }, { checkpoint });
    await expect(writing).rejects.toMatchObject({ code: "io", message: expect.stringContaining("no room") });
    expect([readdirSync(at()), readFileSync(at("a.hdf5"), "utf8")]).toEqual([["a.hdf5"], "earlier"]);
  });

  test("a missing folder, or a folder as the name, is explained", async () => {
    await expect(writeHdf5(at("none", "a.hdf5"), {})).rejects.toThrow(/folder does not exist/);
    await expect(writeHdf5(at(), {})).rejects.toThrow(/it is a folder/);
  });

  test("a symbolic link is written through", async () => {
    writeFileSync(at("target.hdf5"), "earlier");
    symlinkSync(at("target.hdf5"), at("link.hdf5"));
    await writeHdf5(at("link.hdf5"), { new: true });
    expect([lstatSync(at("link.hdf5")).isSymbolicLink(), await readHdf5(at("target.hdf5"))]).toEqual([
      true,
      { new: true },
    ]);
  });
});

const hasH5py = spawnSync("/usr/bin/python3", ["-c", "import h5py"]).status === 0;

given(hasH5py)("a file cannot draw its values from another file (needs h5py)", async () => {
  writeFileSync(at("private"), Buffer.from(Float64Array.of(1, 2).buffer));
  const script = `
import h5py
with h5py.File("borrower.hdf5", "w") as file:
    file["JSON_STRING"] = '{"flux": "FluxDataArray"}'
    file.create_dataset("flux/__xarray_dataarray_variable__", (2,), "f8", external=[("${at("private")}", 0, 16)])`;
  execFileSync("/usr/bin/python3", ["-c", script], { cwd: at() });
  await expect(readHdf5(at("borrower.hdf5"))).rejects.toMatchObject({ diagnostics: [{ code: "damaged_file" }] });
});
