/** Each target is fuzzed in a process of its own, whose heap and time are capped, so that a crash or a hang names its seed. */
import { spawnSync } from "node:child_process";
import { writeSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { EFFORT, generator, seeds } from "../seeded.js";

const HEAP_MEGABYTES = 512;
const SECONDS = 200 * EFFORT;

/** In the child. `attempt(dice)` resolves if the input was taken, and `isRefusal` says which failures are proper. */
export async function fuzz(count, attempt, isRefusal) {
  const tally = { taken: 0, refused: 0 };
  for (const seed of process.argv[3] ? [Number(process.argv[3])] : seeds(count)) {
    writeSync(1, `seed ${seed}\n`);
    try {
      await attempt(generator(104_729 * seed));
      tally.taken++;
    } catch (error) {
      if (!isRefusal(error)) throw error;
      tally.refused++;
    }
  }
  writeSync(1, JSON.stringify(tally));
}

/** In the test. `node SCRIPT TARGET SEED` repeats one case. */
export function expectToSurvive(script, target) {
  const args = [`--max-old-space-size=${HEAP_MEGABYTES}`, fileURLToPath(script), target];
  const { status, signal, stdout, stderr } = spawnSync(process.execPath, args, {
    encoding: "utf8",
    timeout: 1000 * SECONDS,
    killSignal: "SIGKILL",
    maxBuffer: 2 ** 28,
  });
  const last = stdout.trim().split("\n").at(-1);
  expect({ status, signal, stderr, last }).toEqual({
    status: 0,
    signal: null,
    stderr: "",
    last: expect.stringMatching(/^\{/),
  });
  // Damage that is always refused, or never, has not reached far.
  expect(Math.min(...Object.values(JSON.parse(last)))).toBeGreaterThan(0);
}
