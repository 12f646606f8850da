import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";

/** Gives each test an empty folder, and returns a function from a name to its path there. */
export function scratchFiles() {
  let folder;
  beforeEach(async () => (folder = await mkdtemp(join(tmpdir(), "leapwave-io-"))));
  afterEach(() => rm(folder, { recursive: true }));
  return (name) => join(folder, name);
}
