import { existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { BuildError, fingerprint, packageFile, readIfPresent, root, runNode, versionOf } from "./tools.js";

const MIN_CMAKE = [3, 19];
const BUILD = join(root, "build");
const JOBS = String(availableParallelism());

const TOOLCHAIN_ADVICE =
  process.platform === "darwin"
    ? 'Run "xcode-select --install"'
    : 'Install GCC or Clang and make (on Debian or Ubuntu, "apt install build-essential cmake")';

function hasCMake() {
  const [major, minor] = /(\d+)\.(\d+)/
    .exec(versionOf("cmake") ?? "0.0")
    .slice(1)
    .map(Number);
  return major > MIN_CMAKE[0] || (major === MIN_CMAKE[0] && minor >= MIN_CMAKE[1]);
}

/** On Windows both builders look for Visual Studio themselves, and say so if it is missing. */
function requireCompiler() {
  if (process.platform === "win32") return;
  const candidates = process.env.CXX ? [process.env.CXX] : ["c++", "g++", "clang++"];
  if (candidates.some(versionOf)) return;
  const problem = `No C++20 compiler was found (tried ${candidates.join(", ")}), and the engine is built from source.`;
  throw new BuildError(`${problem} ${TOOLCHAIN_ADVICE}, then install again.`);
}

/** `binary.napi_versions` in package.json makes cmake-js use the headers that it carries, with no download. */
function buildWithCMake(werror) {
  const cmakeJs = packageFile("cmake-js/bin/cmake-js");
  if (!cmakeJs) throw new BuildError('cmake-js is not installed. Run "npm install".');
  const options = ["--log-level", "warn", "--parallel", JOBS, `--CDLEAPWAVE_WERROR=${werror ? "ON" : "OFF"}`];
  runNode("cmake-js", [cmakeJs, "build", ...options]);
}

/** node-gyp comes with npm. It downloads Node's headers only where there are none beside the binary. */
function buildWithGyp(werror) {
  const prefix = resolve(process.execPath, process.platform === "win32" ? ".." : "../..");
  const inNpm = "node_modules/npm/node_modules/node-gyp/bin/node-gyp.js";
  const places = [process.env.npm_config_node_gyp, join(prefix, "lib", inNpm), join(prefix, inNpm)];
  const gyp = places.find((path) => path && existsSync(path));
  if (!gyp)
    throw new BuildError(`node-gyp was not found. Build through npm, or install CMake ${MIN_CMAKE.join(".")}+.`);
  const headers = existsSync(join(prefix, "include/node/common.gypi")) ? [`--nodedir=${prefix}`] : [];
  const options = ["--loglevel=warn", `--jobs=${JOBS}`, ...headers, `--leapwave_werror=${werror}`];
  runNode("node-gyp", [gyp, "configure", "build", ...options]);
}

const BUILDERS = { cmake: buildWithCMake, gyp: buildWithGyp };

/** Options that the environment leaves open stay as the last build had them, since `npx` repeats the install script. */
function chooseSetup(previous) {
  const { LEAPWAVE_BUILDER, LEAPWAVE_WERROR } = process.env;
  const builder = LEAPWAVE_BUILDER || previous.builder || (hasCMake() ? "cmake" : "gyp");
  if (!Object.hasOwn(BUILDERS, builder)) throw new BuildError(`LEAPWAVE_BUILDER is "${builder}". Use cmake or gyp.`);
  return { builder, werror: LEAPWAVE_WERROR ? LEAPWAVE_WERROR === "1" : (previous.werror ?? false), root };
}

/** Builds build/Release/leapwave.node, unless it is up to date. */
export function buildNative() {
  const [setupFile, sourcesFile] = [join(BUILD, "setup.stamp"), join(BUILD, "sources.stamp")];
  const previous = readIfPresent(setupFile);
  const setup = chooseSetup(JSON.parse(previous || "{}"));
  // A build folder belongs to one builder, one set of options and one place on disk.
  const sameSetup = previous === JSON.stringify(setup);
  const sources = fingerprint(["native", "CMakeLists.txt", "binding.gyp"]);
  if (sameSetup && readIfPresent(sourcesFile) === sources && existsSync(join(BUILD, "Release/leapwave.node"))) return;

  requireCompiler();
  rmSync(sameSetup ? sourcesFile : BUILD, { recursive: true, force: true });
  mkdirSync(BUILD, { recursive: true });
  BUILDERS[setup.builder](setup.werror);
  writeFileSync(setupFile, JSON.stringify(setup));
  writeFileSync(sourcesFile, sources);
}
