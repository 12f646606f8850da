// Usage: node scripts/build.js [native] [library] [prebuilt]. With no argument it builds all three.
// LEAPWAVE_BUILDER=cmake or gyp picks the native builder, and LEAPWAVE_WERROR=1 turns its warnings into errors.
import { buildLibrary } from "./build-library.js";
import { buildNative, keepPrebuilt } from "./build-native.js";
import { BuildError } from "./tools.js";

const PARTS = { native: buildNative, library: buildLibrary, prebuilt: keepPrebuilt };

try {
  for (const part of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(PARTS)) {
    if (!Object.hasOwn(PARTS, part))
      throw new BuildError(`There is no part "${part}". Use native, library or prebuilt.`);
    PARTS[part]();
  }
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(`leapwave: ${error.message}`);
  process.exitCode = 1;
}
