// Usage: node scripts/build.js [native] [library]. With no argument it builds both.
// LEAPWAVE_BUILDER=cmake or gyp picks the native builder, and LEAPWAVE_WERROR=1 turns its warnings into errors.
import { buildLibrary } from "./build-library.js";
import { buildNative } from "./build-native.js";
import { BuildError } from "./tools.js";

const PARTS = { native: buildNative, library: buildLibrary };

try {
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
    if (!Object.hasOwn(PARTS, part)) throw new BuildError(`There is no part "${part}". Use native or library.`);
    PARTS[part]();
  }
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(`leapwave: ${error.message}`);
  process.exitCode = 1;
}
