import { jest } from "@jest/globals";
import { Simulation, copy, run, setLogLevel, warningsOf } from "../../dist/index.js";
import { block, flux, simulation } from "../checks/cases.js";

/** What reaches standard error while `work` runs at a level. */
async function shown(level, work) {
  const write = jest.spyOn(process.stderr, "write").mockImplementation(() => true);
  const previous = setLogLevel(level);
  try {
    await work();
    return write.mock.calls.map(([text]) => text).join("");
  } finally {
    setLogLevel(previous);
    write.mockRestore();
  }
}

const strays = (count) => simulation({ structures: Array(count).fill(block({ center: [9, 0, 0] })) });
const headings = (text) => text.match(/warning at \S+/g) ?? [];

test("repeats are folded, and all are captured", async () => {
  let sim;
  const text = await shown("warning", () => (sim = Simulation(strays(10_000))));
  expect(headings(text)).toEqual(["warning at structures/0:", "warning at structures/1:"]);
  expect(text).toContain("suppressed 9,998 more like this [structure_outside]");
  expect(warningsOf(sim)).toHaveLength(10_000);
});

test.each([
  ["all", 7],
  ["warning", 2],
  ["error", 0],
])("the level %s shows %i of 7, and captures 7", async (level, count) => {
  let sim;
  expect(headings(await shown(level, () => (sim = Simulation(strays(7)))))).toHaveLength(count);
  expect(warningsOf(sim)).toHaveLength(7);
});

test("an unknown level is refused", () => expect(() => setLogLevel("loud")).toThrow(/all, warning, error/));

test("a once-only warning shows once, and is captured every time", async () => {
  const input = simulation({ monitors: [{ type: "FieldTimeMonitor", name: "t", size: [0, 0, 0] }] });
  let sims;
  expect(headings(await shown("warning", () => (sims = [Simulation(input), Simulation(input)])))).toHaveLength(1);
  expect(sims.map((sim) => warningsOf(sim)[0].code)).toEqual(["time_interval_default", "time_interval_default"]);
});

test("a copy shows only its new warnings", async () => {
  const sim = Simulation(strays(1));
  const text = await shown("warning", () => copy(sim, { monitors: [{ ...flux, freqs: [1e12] }] }));
  expect(headings(text)).toEqual(["warning at monitors/0/freqs:"]);
});

test("concurrent runs keep their own warnings, and show each once", async () => {
  const inputs = [strays(1), simulation({ monitors: [{ ...flux, freqs: [1e12] }] })];
  let results;
  const text = await shown("warning", async () => {
    const sims = inputs.map((input) => Simulation({ ...input, size: [1.2, 1.2, 1.2], run_time: 1e-15 }));
    results = await Promise.all(sims.map((sim) => run(sim, { threads: 1 })));
  });
  const own = ["structure_outside", "monitor_frequency_range"];
  const found = results.map(({ warnings }) => warnings.map(({ code }) => code).filter((code) => own.includes(code)));
  expect(found).toEqual(own.map((code) => [code]));
  for (const code of own) expect(text.split(`[${code}]`)).toHaveLength(2);
});
