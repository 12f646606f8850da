import { readFileSync } from "node:fs";
import * as lw from "../../dist/index.js";
import { scratchFolder } from "../scratch.js";

const at = scratchFolder();

/** S[output][input] has the real part 10·output + input, counted from 1, and the frequency in the imaginary part. */
function matrix(labels) {
  const f = [2e14, 1e14];
  const values = f.flatMap((hz) => labels.flatMap((_, i) => labels.flatMap((_, j) => [10 * i + j + 11, hz / 1e14])));
  const coords = { f, output: labels, input: labels };
  return { s: lw.DataArray.from({ type: "DataArray", coords, values, complex: true }) };
}

async function saved(labels, name) {
  await lw.saveSMatrix(matrix(labels), at(name));
  return readFileSync(at(name), "utf8").trimEnd().split("\n");
}

test.each([
  [1, [[11]]],
  [2, [[11, 21, 12, 22]]],
  [3, [1, 2, 3].map((row) => [1, 2, 3].map((column) => 10 * row + column))],
  [5, [10, 20, 30, 40, 50].flatMap((row) => [[row + 1, row + 2, row + 3, row + 4], [row + 5]])],
])(
  "Touchstone for %i ports has the standard's order, rising frequencies and conjugate values",
  async (count, lines) => {
    const text = await saved([..."abcde"].slice(0, count), `out.s${count}p`);
    const data = text.filter((line) => !/^[!#]/.test(line)).map((line) => line.trim().split(/ +/).map(Number));
    const block = (f) =>
      lines.map((line, n) => [...(n === 0 ? [f * 1e14] : []), ...line.flatMap((real) => [real, -f])]);
    expect(data).toEqual([...block(1), ...block(2)]);
    expect(text.filter((line) => line.startsWith("#"))).toEqual(["# Hz S RI R 50"]);
  },
);

test("a port's name stays inside its comment, in ASCII", async () => {
  expect(await saved(["é\n# GHz"], "out.s1p")).toContain("! Port[1] = \\u00e9\\u000a# GHz");
});

test("CSV has a row per element, with the values as they are", async () => {
  const lines = await saved(["a,1", "b"], "out.csv");
  expect(lines[0]).toBe("monitor,f (Hz),output,input,S_real,S_imag");
  expect(lines[2]).toBe('smatrix,200000000000000,"a,1",b,12,2');
  expect(lines).toHaveLength(9);
});

test.each(["out.s3p", "out.txt"])("%s is refused for two ports", async (name) => {
  await expect(saved(["a", "b"], name)).rejects.toThrow(".s2p");
});
