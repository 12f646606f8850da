import { cpSync } from "node:fs";
import { ResultCache } from "../../dist/batch/cache.js";
import * as lw from "../../dist/index.js";
import { dipole } from "../runtime/simulations.js";
import { scratchFolder } from "../scratch.js";

const at = scratchFolder();

test("a batch's folder of version 1 gives its summary, its warnings and its result", async () => {
  cpSync(new URL("../fixtures/cache-v1", import.meta.url), at(), { recursive: true });
  const cache = await ResultCache.open(at());
  const [{ summary, warnings }, { simulation, data }] = [
    await cache.find("job"),
    await lw.loadResult(cache.pathOf("job")),
  ];
  expect(lw.equals(simulation, lw.Simulation(dipole({ run_time: 1e-14 })))).toBe(true);
  expect([summary.cells, summary.steps, data.length]).toEqual([32 ** 3, lw.numTimeSteps(simulation), 2]);
  expect(warnings.map(({ code }) => code)).toContain("fields_not_decayed");
});

// The keys of batches and servers, and the headers of checkpoints, hold hashes.
test("a simulation keeps the hash that stored files know it by", () => {
  expect(lw.hash(lw.Simulation(dipole()))).toBe("5c2c8060f4fc77f9d37ca57adee993af95989021e0f81c0aa230324235fe7b4a");
});
