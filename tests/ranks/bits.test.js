/** Seeded cases give the bits of one process. compare.js runs them, and cases.js says what they are. */
import { fileURLToPath } from "node:url";
import { given } from "../programs.js";
import { EFFORT } from "../seeded.js";
import { SPECIAL } from "./cases.js";
import { canMakeCluster } from "./launchers.js";
import { forEachMpi, MPICH, OPEN_MPI, runIn } from "./support.js";

const COMPARE = fileURLToPath(new URL("compare.js", import.meta.url));

/** `ranks` is how many must have stepped at least one of the cases. */
function expectSameBits(start, ranks, kind, { first = 0, count, threads = 1 }) {
  const { status, stdout, stderr } = runIn(undefined, [
    ...start,
    process.execPath,
    COMPARE,
    kind,
    first,
    count,
    threads,
  ]);
  expect({ status, stderr: status === 0 ? "" : stderr }).toEqual({ status: 0, stderr: "" });
  const cases = stdout.match(/^\{.*/gm).map((line) => JSON.parse(line));
  expect(cases).toHaveLength(count);
  expect(cases.filter(({ split, alone }) => split !== alone).map(({ seed }) => seed)).toEqual([]);
  expect(Math.max(...cases.map((each) => each.ranks))).toBe(ranks);
  return cases;
}

forEachMpi((launcher, test) => {
  const first = launcher === MPICH ? 0 : 10_000;
  test.each([
    [2, 1],
    [3, 3],
    [5, 2],
  ])("random engines on %i ranks of %i threads, which take their state from one process", (ranks, threads) => {
    expectSameBits(launcher.here(ranks), ranks, "engine", { first: first + 1000 * ranks, count: 50 * EFFORT, threads });
  });

  given(launcher.installed && canMakeCluster()).each(["10gbit", "1gbit"])("the same across links of %s", (rate) => {
    expectSameBits(launcher.across(3, rate), 3, "engine", { first, count: 20 * EFFORT, threads: 2 });
  });
});

given(MPICH.installed)("random simulations, with every kind of wall and medium, whole or resumed", () => {
  expectSameBits(MPICH.here(3), 3, "simulation", { count: 6 * EFFORT });
});

given(OPEN_MPI.installed)(
  "cured walls, a divergence, a shutoff, a tensor that is found late, and a fixed angle",
  () => {
    const cases = expectSameBits(OPEN_MPI.here(3), 3, "special", { count: SPECIAL.length });
    cases.forEach(({ log, ranks }, n) => expect([log, ranks]).toEqual([expect.stringMatching(SPECIAL[n][1]), 3]));
  },
);

given(OPEN_MPI.installed)("both runs of gradients, by each kind of parameter and of each kind of data", () => {
  expectSameBits(OPEN_MPI.here(3), 3, "gradient", { count: 7 * EFFORT, threads: 2 });
});
