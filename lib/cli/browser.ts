import { existsSync } from "node:fs";
import { mkdtemp, rm, writeFile } from "node:fs/promises";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import open from "open";

async function launch(target: string): Promise<void> {
  (await open(target)).on("error", () => {});
}

/**
 * Opens an address that holds a secret, and returns what cleans up afterwards. Outside Windows every account can list
 * a program's arguments, so the browser is given a private page that leads to the address.
 */
export async function openPrivately(url: string): Promise<() => Promise<void>> {
  let folder: string | undefined;
  try {
    if (process.platform === "win32" || process.env.WSL_DISTRO_NAME) await launch(url);
    else {
      // A browser that is a snap sees neither the temporary folder nor hidden ones.
      const snaps = join(homedir(), "snap");
      const common = ["firefox", "chromium"].some((name) => existsSync(join(snaps, name))) ? homedir() : tmpdir();
      folder = await mkdtemp(join(common, "leapwave-open-"));
      const page = join(folder, "viewer.html");
      await writeFile(page, `<!doctype html><meta http-equiv="refresh" content="0;url=${url}">`, { mode: 0o600 });
      await launch(page);
    }
  } catch {
    // The address has been printed.
  }
  return async () => void (folder && (await rm(folder, { recursive: true, force: true })));
}
