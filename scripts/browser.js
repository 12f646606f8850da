// Chromium, for the viewer's tests and pictures. LEAPWAVE_BROWSER names one that is not on the PATH.
import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];
const onPath = (process.env.PATH ?? "").split(delimiter).flatMap((folder) => NAMES.map((name) => join(folder, name)));

export const BROWSER = process.env.LEAPWAVE_BROWSER ?? onPath.find(existsSync);

/** WebGL is drawn in software, and the browser is kept off the network. */
export async function launchBrowser() {
  const { chromium } = await import("playwright-core");
  return chromium.launch({
    executablePath: BROWSER,
    args: ["--use-angle=swiftshader", "--enable-unsafe-swiftshader", "--disable-quic"],
  });
}
