// Builds the stand-alone engine tests of tests/native with GCC or Clang, and runs them.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BuildError, filesAt, root, versionOf } from "./tools.js";

const USAGE = "Usage: node scripts/test-native.js [--arm64] [--jobs COUNT] [-- COMPILER FLAGS...]";

// As in CMakeLists.txt.
const FLAGS = ["-std=c++20", "-O2", "-ftree-vectorize", "-Wall", "-Wextra", "-ffp-contract=off", "-fno-math-errno"];
const X64_SETS = { baseline: [], avx2: ["-mavx2", "-mfma"], avx512: ["-mavx512f", "-mavx2", "-mfma"] };

function readArguments() {
  const options = { arm64: { type: "boolean" }, jobs: { type: "string", default: String(availableParallelism()) } };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (!/^[1-9]\d*$/.test(values.jobs)) throw new Error("--jobs needs a whole number of at least 1.");
    return { ...values, extraFlags: positionals };
  } catch ({ message }) {
    throw new BuildError(`${message}\n${USAGE}`);
  }
}

function need(command, debianPackage) {
  if (versionOf(command) !== undefined) return command;
  throw new BuildError(`${command} did not start. Install it (on Debian or Ubuntu, "apt install ${debianPackage}").`);
}

function targetOf(arm64) {
  const sets = process.arch === "x64" && !arm64 ? X64_SETS : { baseline: [] };
  if (!arm64 || process.arch === "arm64")
    return { compiler: need(process.env.CXX ?? "g++", "g++"), emulator: [], sets };
  const compiler = need("aarch64-linux-gnu-g++", "g++-aarch64-linux-gnu");
  const libraries = process.env.QEMU_LD_PREFIX ?? "/usr/aarch64-linux-gnu";
  return { compiler, emulator: [need("qemu-aarch64", "qemu-user"), "-L", libraries], sets };
}

/** Every source with its object and its own flags. The kernels are compiled once per instruction set. */
function unitsOf(sets, folder) {
  const { core, kernels } = JSON.parse(readFileSync(join(root, "native/sources.json"), "utf8"));
  const unit = (source, set, flags) => ({ source, flags, object: `${folder}/${source.replaceAll("/", "-")}.${set}.o` });
  const stepping = core.filter((file) => !/^native\/(modes|projection)\//.test(file));
  const tests = filesAt("tests/native").filter((file) => file.endsWith(".cpp"));
  return [
    ...Object.entries(sets).flatMap(([set, flags]) =>
      kernels.map((source) => unit(source, set, [`-DLEAPWAVE_ISA=${set}`, ...flags])),
    ),
    ...[...stepping, ...tests].map((source) => unit(source, "any", [])),
  ];
}

/** Builds in a folder of its own for each compiler and set of flags, and returns the program's path. */
function build({ compiler, sets }, { jobs, extraFlags }) {
  const strictness = process.env.LEAPWAVE_WERROR === "1" ? ["-Werror"] : [];
  const quoted = extraFlags.map((flag) => `'${flag.replaceAll("'", "'\\''").replaceAll("$", "$$$$")}'`);
  // On arm64, GCC remarks on calling conventions that changed long ago.
  const command = [compiler, ...FLAGS, ...strictness, "-Wno-psabi", "-pthread", "-Inative", ...quoted].join(" ");
  const folder = `build/tests/${createHash("sha256").update(command).digest("hex").slice(0, 12)}`;
  const units = unitsOf(sets, folder);
  const rules = [
    `${folder}/test: ${units.map(({ object }) => object).join(" ")}\n\t${command} $^ -o $@`,
    ...units.map(
      ({ source, object, flags }) => `${object}: ${source}\n\t${command} ${flags.join(" ")} -MMD -MP -c $< -o $@`,
    ),
    `-include ${folder}/*.d`,
  ];
  mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, folder, "Makefile"), `${rules.join("\n")}\n`);
  const args = ["-s", "-j", jobs, "-f", `${folder}/Makefile`];
  const { status } = spawnSync(need("make", "make"), args, { cwd: root, stdio: "inherit" });
  if (status !== 0) throw new BuildError("The native tests did not compile. The compiler's messages are above.");
  return join(root, folder, "test");
}

try {
  const options = readArguments();
  const target = targetOf(options.arm64);
  const [command, ...args] = [...target.emulator, build(target, options)];
  const { status, signal } = spawnSync(command, args, { stdio: "inherit" });
  if (signal) throw new BuildError(`The native tests ended with ${signal}.`);
  process.exitCode = status ?? 1;
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(`leapwave: ${error.message}`);
  process.exitCode = 1;
}
