import { spawnSync } from "node:child_process";
import { copyFileSync, existsSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join, resolve } from "node:path";
import { BuildError, fingerprint, packageFile, readIfPresent, root, runNode, versionOf } from "./tools.js";

const MIN_CMAKE = [3, 19];
const BUILD = join(root, "build");
const ADDON = join(BUILD, "Release/leapwave.node");
const PREBUILT = join(root, `prebuilds/${process.platform}-${process.arch}`);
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
  const problem = `No C++20 compiler was found (tried ${candidates.join(", ")}), and no prebuilt engine fits this system.`;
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

const sourcesNow = () => fingerprint(["native", "CMakeLists.txt", "binding.gyp"]);

/** It must be of these sources, and load with this system's libraries. Naming a builder asks for a build. */
function prebuiltFits(sources) {
  if (process.env.LEAPWAVE_BUILDER || readIfPresent(join(PREBUILT, "sources.stamp")) !== sources) return false;
  return spawnSync(process.execPath, ["-e", "require('./leapwave.node')"], { cwd: PREBUILT }).status === 0;
}

/** Builds build/Release/leapwave.node, unless it is up to date or the package came with one that fits. */
export function buildNative() {
  const [setupFile, sourcesFile] = [join(BUILD, "setup.stamp"), join(BUILD, "sources.stamp")];
  const previous = readIfPresent(setupFile);
  const setup = chooseSetup(JSON.parse(previous || "{}"));
  // A build folder belongs to one builder, one set of options and one place on disk.
  const sameSetup = previous === JSON.stringify(setup);
  const sources = sourcesNow();
  if (existsSync(ADDON) ? sameSetup && readIfPresent(sourcesFile) === sources : prebuiltFits(sources)) return;

  requireCompiler();
  rmSync(sameSetup ? sourcesFile : BUILD, { recursive: true, force: true });
  mkdirSync(BUILD, { recursive: true });
  BUILDERS[setup.builder](setup.werror);
  writeFileSync(setupFile, JSON.stringify(setup));
  writeFileSync(sourcesFile, sources);
}

/** Puts the addon where `npm pack` takes it along. */
export function keepPrebuilt() {
  buildNative();
  if (!existsSync(ADDON)) return;
  mkdirSync(PREBUILT, { recursive: true });
  copyFileSync(ADDON, join(PREBUILT, "leapwave.node"));
  writeFileSync(join(PREBUILT, "sources.stamp"), sourcesNow());
}
