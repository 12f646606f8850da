/** The planning of a split run, which needs no MPI. */
import fc from "fast-check";
import * as lw from "../../dist/index.js";
import { blockOf, product, setBlock } from "../../dist/model/blocks.js";
import { cutBetween } from "../../dist/plan/native/cuts.js";
import { planRun, splitCostOf } from "../../dist/plan/plan.js";
import { joined, shareOf, spanOf } from "../../dist/plan/split/places.js";
import { launchOf } from "../../dist/runtime/ranks/launcher.js";
import { membersOf } from "../../dist/runtime/ranks/members.js";
import { block, dipole, F0, probe, space } from "../physics/support.js";
import { generator, range } from "../seeded.js";

const sum = (values) => values.reduce((a, b) => a + b, 0);

/** Stretches of rows that cost up to `spread` times as much as others. */
function profileFor(seed, rows, spread) {
  const { between, chance, whole } = generator(seed);
  let load = 1;
  const work = Float64Array.from({ length: rows }, () => (chance(4 / rows) ? (load = between(1, spread)) : load));
  const bytes = work.map((each) => 1e7 * (0.3 + each));
  return { planes: 100, periodic: chance(0.5), phases: whole(2, 3), rowBytes: 5000, work, bytes };
}

test("every row is held by one rank or by two neighbours, however few the rows", () => {
  const property = fc.property(
    fc.nat(),
    fc.integer({ min: 1, max: 300 }),
    fc.integer({ min: 2, max: 40 }),
    (seed, rows, ranks) => {
      const shares = cutBetween(profileFor(seed, rows, 10), { ranks, threads: 1 + (seed % 8), firstRankBytes: 0 });
      expect(shares.length).toBeGreaterThanOrEqual(rows >= 16 ? Math.min(ranks, Math.floor(rows / 8)) : 0);
      expect(shares.length).toBeLessThanOrEqual(ranks);
      const holders = range(rows).fill(0);
      for (const { held } of shares) for (let row = held.first; row < held.end; row++) holders[(row + rows) % rows]++;
      if (shares.length > 0) expect(holders.filter((count) => count < 1 || count > 2)).toEqual([]);
      shares.slice(1).forEach(({ positions }, rank) => expect(positions.first).toBe(shares[rank].positions.end));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 300 });
});

test("with a hundred rows to a rank, none has over 1.2 times its share of the memory or of the work", () => {
  const property = fc.property(fc.nat(), fc.integer({ min: 2, max: 64 }), (seed, ranks) => {
    const profile = profileFor(seed, 100 * ranks + (seed % 50), 2);
    const shares = cutBetween(profile, { ranks, threads: 1, firstRankBytes: 0 });
    for (const key of ["work", "bytes"])
      expect(Math.max(...shares.map((share) => share[key])) / (sum(profile[key]) / ranks)).toBeLessThan(1.2);
  });
  fc.assert(property, { seed: 2, numRuns: 40 });
});

const bar = (fields) => space({ size: [4, 30, 7], sources: [dipole("Ez")], run_time: 1e-12, ...fields });
const lowerHalf = { center: [0, -7.5, 0], size: [4, 15, 7] };

test.each([
  [
    "poles",
    {
      structures: [
        block(lowerHalf.center, lowerHalf.size, lw.Lorentz({ coeffs: range(4).map((n) => [1, (2 + n) * F0, 1e13]) })),
      ],
    },
  ],
  ["a monitor", { monitors: [probe("half", lowerHalf.center, { size: lowerHalf.size })] }],
])("%s in one half leave the memory and the work of four ranks even", (_, fields) => {
  const [plain, loaded] = [{}, fields].map((each) => splitCostOf(planRun(bar(each))).onRanks(4, 1));
  const own = ({ memoryBytes }) => memoryBytes - 100e6;
  expect(sum(loaded.map(own))).toBeGreaterThan(1.5 * sum(plain.map(own)));
  expect(Math.max(...loaded.map(own))).toBeLessThan((1.25 * sum(loaded.map(own))) / 4);
  expect(Math.max(...loaded.map(({ work }) => work))).toBeLessThan(1.25 / 4);
});

test("a refusal names the fewest ranks that would hold the job, or says that none would", () => {
  const simulation = bar({ size: [100, 200, 20] });
  const messageAt = (limit, sim = simulation) => {
    try {
      return planRun(sim, limit);
    } catch ({ message }) {
      return message;
    }
  };
  const ranks = Number(/(\d+) ranks of MPI with 16 GB each/.exec(messageAt(16e9))[1]);
  // Six floats a cell are the least.
  expect(ranks).toBeGreaterThan((24 * 2000 * 4000 * 400) / 16e9);
  const costs = splitCostOf(planRun(simulation, Infinity));
  const fullest = (count) => Math.max(...costs.onRanks(count, 2).map(({ memoryBytes }) => memoryBytes));
  expect([fullest(ranks) <= 16e9, fullest(ranks - 1) <= 16e9]).toEqual([true, false]);
  expect(messageAt(2e8)).toMatch(/No number of ranks/);
  expect(messageAt(16e9, bar({ size: [2e4, 2e4, 2e4] }))).toMatch(/No number of ranks/);
});

const shapes = fc.array(fc.integer({ min: 1, max: 5 }), { minLength: 1, maxLength: 4 });
const counting = (shape) => Float32Array.from(range(product(shape)));
const indicesOf = (flat, shape) => shape.map((length, n) => Math.floor(flat / product(shape.slice(n + 1))) % length);

test("a block holds the elements whose indices lie in it, and goes back to its place", () => {
  const property = fc.property(shapes, fc.nat(), (shape, seed) => {
    const { whole } = generator(seed);
    const offset = shape.map((length) => whole(0, length - 1));
    const some = { offset, count: shape.map((length, n) => whole(1, length - offset[n])) };
    const isInside = (flat) =>
      indicesOf(flat, shape).every((at, n) => at >= offset[n] && at < offset[n] + some.count[n]);
    const values = blockOf(counting(shape), shape, some);
    expect(values).toEqual(counting(shape).filter(isInside));
    const back = counting(shape).fill(-1);
    setBlock(back, shape, some, values);
    expect(back).toEqual(counting(shape).map((flat) => (isInside(flat) ? flat : -1)));
  });
  fc.assert(property, { seed: 3, numRuns: 200 });
});

test("shares that cover an array join to it, and others are refused", () => {
  const property = fc.property(shapes, fc.nat(), (shape, seed) => {
    const { whole, chance } = generator(seed);
    const dimension = whole(0, shape.length - 1);
    const span = spanOf(shape, dimension);
    const lists = range(3).map(() => range(span.length).filter(() => chance(0.6)));
    const shares = lists.map((places) => ({ places, values: shareOf(counting(shape), span, places) }));
    expect(shares[0].values).toEqual(
      counting(shape).filter((flat) => lists[0].includes(indicesOf(flat, shape)[dimension])),
    );
    if (new Set(lists.flat()).size === span.length) expect(joined(span, shares)).toEqual(counting(shape));
    else expect(() => joined(span, shares)).toThrow(/no rank holds/);
  });
  fc.assert(property, { seed: 4, numRuns: 200 });
});

test.each([
  [{}, undefined],
  // A batch script, and a step of one task.
  [{ SLURM_NTASKS: "4", SLURM_PROCID: "0" }, undefined],
  [{ SLURM_STEP_NUM_TASKS: "1", PMIX_RANK: "0" }, undefined],
  [{ OMPI_COMM_WORLD_RANK: "0", OMPI_COMM_WORLD_SIZE: "1", SLURM_STEP_NUM_TASKS: "8" }, undefined],
  [{ PMI_RANK: "1", PMI_SIZE: "2", LEAPWAVE_RANKS: "1" }, undefined],
  [
    { PMI_RANK: "5", PMI_SIZE: "8", SLURM_STEP_NUM_TASKS: "2" },
    { rank: 5, size: 8 },
  ],
  [{ PMIX_RANK: "2" }, { rank: 2, size: undefined }],
  [
    { SLURM_STEP_NUM_TASKS: "3", SLURM_PROCID: "2" },
    { rank: 2, size: 3, kinds: [] },
  ],
])("the environment %j means %j", (env, launch) => {
  expect(launchOf(env)).toEqual(launch && expect.objectContaining(launch));
});

test("ranks share the cores and the memory of their machine, and take the kernels that all can run", () => {
  const greeting = (host, changes) => ({
    ...{
      job: "",
      build: "",
      host,
      coresOf: host,
      limitOf: host,
      cores: 8,
      hostBytes: 64,
      limits: { container: 64, own: Infinity },
    },
    ...{ instructionSets: ["avx512", "avx2", "baseline"], ...changes },
  });
  const { members, instructionSet } = membersOf([
    greeting("a"),
    greeting("a", { limitOf: "its own", limits: { container: 10, own: Infinity }, threads: 3 }),
    greeting("b", { instructionSets: ["avx2", "baseline"] }),
  ]);
  expect(instructionSet).toBe("avx2");
  expect(members.map(({ threads, memoryBytes }) => [threads, memoryBytes])).toEqual([
    [4, 32],
    [3, 10],
    [8, 64],
  ]);
  expect(() => membersOf([greeting("a"), greeting("b", { build: "another" })])).toThrow(/rank 1 another/);
});
