import { execFileSync } from "node:child_process";
import { fileURLToPath } from "node:url";

// The script also prints the memory, which docs/performance.md gives.
test("200 runs in one process leave no thread, open file or listener behind", () => {
  const script = fileURLToPath(new URL("soak.js", import.meta.url));
  const lines = execFileSync(process.execPath, [script, "200"], { encoding: "utf8" }).trim().split("\n");
  const [first, last] = [lines[1], lines.at(-1)].map((line) => JSON.parse(line));
  expect(last.runs).toBe(200);
  for (const key of ["threads", "files", "listeners"])
    expect([key, Math.max(last[key], first[key])]).toEqual([key, first[key]]);
});
