/** Where to look for the MPI library that belongs to a launcher. */
import { existsSync, readFileSync, readlinkSync } from "node:fs";
import { basename, delimiter, dirname, join } from "node:path";
import type { MpiKind } from "./launcher.js";

const NAMES: Record<MpiKind, readonly string[]> =
  process.platform === "darwin"
    ? { openMpi: ["libmpi.40.dylib"], mpich: ["libmpi.12.dylib"] }
    : { openMpi: ["libmpi.so.40"], mpich: ["libmpi.so.12", "libmpich.so.12"] };

const LAUNCHER = /^(mpirun|mpiexec|orte|prte|hydra)/;

/** The folder of the launcher's program, which is among this process's ancestors. Only Linux tells. */
function launcherFolders(): string[] {
  try {
    for (let pid = process.ppid; pid > 1;) {
      const program = readlinkSync(`/proc/${pid}/exe`);
      if (LAUNCHER.test(basename(program))) return [dirname(program)];
      pid = Number(/^PPid:\s*(\d+)/m.exec(readFileSync(`/proc/${pid}/status`, "utf8"))?.[1]);
    }
  } catch {
    // A scheduler's daemon belongs to another user.
  }
  return [];
}

/** Beside the launcher, as in a conda environment; then where the system looks; then beside any on the path. */
export function librariesFor(kinds: readonly MpiKind[]): string[] {
  const { env } = process;
  if (env.LEAPWAVE_MPI_LIBRARY) return [env.LEAPWAVE_MPI_LIBRARY];
  const onPath = (env.PATH ?? "").split(delimiter).filter((folder) => existsSync(join(folder, "mpiexec")));
  const beside = (folders: readonly string[], kind: MpiKind) =>
    folders.flatMap((folder) => NAMES[kind].map((name) => join(folder, "../lib", name))).filter(existsSync);
  const own = launcherFolders();
  return [
    ...kinds.flatMap((kind) => beside(own, kind)),
    ...kinds.flatMap((kind) => [...NAMES[kind], ...beside(onPath, kind)]),
  ];
}
