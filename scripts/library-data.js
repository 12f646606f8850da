/** Reads a folder of refractiveindex.info files and its index.json, which maps material → variant → file and range. */
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { readOpticalData } from "../dist/io/optical-data.js";
import { checkedSamples } from "../dist/materials/fit-input.js";

/** Errors under this count as equal. */
const NEGLIGIBLE = 1e-4;

/** The target of a variant that Tidy3D does not have. */
const USUAL_TARGET = { poles: 8, error: 0.02 };

/** Yields each variant with its points in range, and the pole count and error that its fit must not exceed. */
export async function* variantsIn(folder) {
  const index = JSON.parse(readFileSync(join(folder, "index.json"), "utf8"));
  for (const [name, variants] of Object.entries(index)) {
    for (const [variant, { data: file, wavelengths_um: range, tidy3d }] of Object.entries(variants)) {
      const data = await readOpticalData(join(folder, file), { range });
      const target = tidy3d
        ? { poles: tidy3d.poles, error: Math.max(tidy3d.error, NEGLIGIBLE), rounded: tidy3d.error > NEGLIGIBLE }
        : USUAL_TARGET;
      yield { name, variant, range, tidy3d, target, citation: data.citation, samples: checkedSamples(data, range) };
    }
  }
}

/** The index gives errors to two significant digits, so they are compared to two. */
export const meets = ({ poles, error }, target) =>
  poles.length <= target.poles && Number(error.toPrecision(target.rounded ? 2 : 15)) <= target.error;
