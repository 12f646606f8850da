import { setImmediate as nextTurn } from "node:timers/promises";
import fc from "fast-check";
import { Budget } from "../../dist/runtime/budget.js";

const TOTAL = { cores: 4, bytes: 100 };

test("any mix of claims starts in order, finishes, and stays within the total", async () => {
  const claim = fc.record({
    cores: fc.integer({ min: 1, max: 4 }),
    bytes: fc.nat(100),
    turns: fc.nat(3),
    fails: fc.boolean(),
  });
  const property = fc.asyncProperty(fc.array(claim, { maxLength: 12 }), async (claims) => {
    const [budget, running, started, loads] = [new Budget(TOTAL), new Set(), [], []];
    const load = (key) => [...running].reduce((sum, index) => sum + claims[index][key], 0) / TOTAL[key];
    const work = async (index) => {
      started.push(index);
      running.add(index);
      loads.push(load("cores"), load("bytes"));
      for (let turn = 0; turn < claims[index].turns; turn++) await nextTurn();
      running.delete(index);
      if (claims[index].fails) throw new Error("failed");
    };
    await Promise.allSettled(claims.map((need, index) => budget.use(need, () => work(index))));
    expect(started).toEqual([...claims.keys()]);
    expect(Math.max(...loads)).toBeLessThanOrEqual(1);
  });
  await fc.assert(property, { seed: 3, numRuns: 50 });
});

test("a claim beyond the total runs alone", async () => {
  await expect(new Budget(TOTAL).use({ cores: 7, bytes: 1000 }, async () => "done")).resolves.toBe("done");
});

test("aborting a waiting claim lets those behind it run beside the first", async () => {
  const [budget, controller] = [new Budget(TOTAL), new AbortController()];
  let release;
  const first = budget.use({ cores: 2, bytes: 0 }, () => new Promise((resolve) => (release = resolve)));
  const blocked = budget.use({ cores: 4, bytes: 0 }, async () => "ran", controller.signal);
  const behind = budget.use({ cores: 2, bytes: 0 }, async () => release("together"));
  controller.abort("gave up");
  await expect(blocked).rejects.toBe("gave up");
  await expect(Promise.all([first, behind])).resolves.toEqual(["together", undefined]);
});
