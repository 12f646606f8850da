import { execFileSync } from "node:child_process";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/tools.js";

test("the public interface is that of the snapshot", () => {
  const now = execFileSync(process.execPath, [join(root, "scripts/public-api.js")], { encoding: "utf8" });
  const [lines, promised] = [now, readFileSync(join(root, "tests/fixtures/api.txt"), "utf8")].map((text) =>
    text.split(/\r?\n/),
  );
  const without = (some, others) => some.filter((line) => !others.includes(line));
  // A lost line breaks users' programs. A new one is a new promise: add it with `node scripts/public-api.js --write`.
  expect({ lost: without(promised, lines), added: without(lines, promised) }).toEqual({ lost: [], added: [] });
});
