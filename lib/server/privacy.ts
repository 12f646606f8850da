/** Closes a data folder to other accounts. */
import { chmodSync, readdirSync, statSync } from "node:fs";
import { join } from "node:path";
import { LeapwaveError } from "../model/diagnostics.js";

/** The permissions of the group and of others. */
export const NOT_THE_OWNER = 0o077;
const STICKY = 0o1000;
const OUR_NAMES = /^(jobs|uploads|jobs\.sqlite(-\w+)?|token(\.new)?)$/;

/** A folder is closed after what it holds, so one that is closed needs no second look. */
function close(path: string, isDeep: boolean): void {
  const status = statSync(path, { throwIfNoEntry: false });
  if (!status || (status.mode & NOT_THE_OWNER) === 0) return;
  for (const entry of isDeep && status.isDirectory() ? readdirSync(path, { withFileTypes: true }) : [])
    if (!entry.isSymbolicLink()) close(join(path, entry.name), true);
  try {
    chmodSync(path, status.mode & 0o700);
  } catch {
    // Some file systems have no permissions to set.
    if (!isDeep || status.uid === process.getuid?.()) return;
    throw new LeapwaveError("io", `${path} belongs to another account. Change its owner, or give another --data.`);
  }
}

/** A folder that serves other ends too, such as /tmp or a project's, stays as it is around the server's own files. */
export function makePrivate(folder: string): void {
  if (process.platform === "win32") return;
  const names = readdirSync(folder).filter((name) => name !== "lost+found");
  const ours = names.filter((name) => OUR_NAMES.test(name));
  for (const name of ours) close(join(folder, name), true);
  const isShared = (statSync(folder).mode & STICKY) !== 0 || ours.length < names.length;
  if (!isShared) close(folder, false);
}
