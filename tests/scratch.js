import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives each test of the file an empty folder. The returned function makes paths inside it. */
export function scratchFolder() {
  let folder;
  beforeEach(() => {
    folder = mkdtempSync(join(tmpdir(), "leapwave test é "));
  });
  afterEach(() => rmSync(folder, { recursive: true, force: true }));
  return (...names) => join(folder, ...names);
}
