import { spawnSync } from "node:child_process";
import { createRequire } from "node:module";
import { fileURLToPath } from "node:url";

test("the compiler checks a copy's changes against its path", () => {
  const tsc = createRequire(import.meta.url).resolve("typescript/bin/tsc");
  const flags = "--ignoreConfig --noEmit --strict --skipLibCheck --module nodenext --target es2023 --types node".split(
    " ",
  );
  const file = fileURLToPath(new URL("types.ts", import.meta.url));
  const { stdout, status } = spawnSync(process.execPath, [tsc, ...flags, file], { encoding: "utf8" });
  expect([stdout, status]).toEqual(["", 0]);
});
