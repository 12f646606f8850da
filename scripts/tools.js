import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const root = fileURLToPath(new URL("..", import.meta.url));

/** A failure whose message is all that the user needs. */
export class BuildError extends Error {}

/** The path of a file in an installed package, if it is there. */
export function packageFile(specifier) {
  try {
    return createRequire(import.meta.url).resolve(specifier);
  } catch {
    return undefined;
  }
}

/** What `command --version` prints, or undefined if the command does not run. */
export function versionOf(command) {
  const { status, stdout } = spawnSync(`${command} --version`, { shell: true, encoding: "utf8" });
  return status === 0 ? stdout : undefined;
}

/** Runs a script with this Node binary. Its output goes to standard error, as `npm pack --json` needs. */
export function runNode(label, args) {
  const { status } = spawnSync(process.execPath, args, { cwd: root, stdio: ["ignore", 2, 2] });
  if (status !== 0) throw new BuildError(`${label} failed. Its own messages are above.`);
}

/** The files at or under a path; all paths are relative to the package. */
export function filesAt(path) {
  if (!statSync(join(root, path)).isDirectory()) return [path];
  return readdirSync(join(root, path))
    .sort()
    .flatMap((name) => filesAt(`${path}/${name}`));
}

/** A hash of the names and contents of some files and folders. npm repeats scripts, so unchanged work is skipped. */
export function fingerprint(paths) {
  const hash = createHash("sha256").update(`${process.platform} ${process.arch}`);
  for (const file of paths.flatMap(filesAt)) hash.update(`\0${file}\0`).update(readFileSync(join(root, file)));
  return hash.digest("hex");
}

export function readIfPresent(path) {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}
