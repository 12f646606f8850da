// Builds the stand-alone engine tests of tests/native with GCC or Clang, and runs them. With --sanitize it also builds
// the addon, and runs on it the jest tests that reach the rest of the native code. That needs GCC on Linux.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { availableParallelism } from "node:os";
import { join } from "node:path";
import { parseArgs } from "node:util";
import { BuildError, filesAt, root, versionOf } from "./tools.js";

const USAGE =
  "Usage: node scripts/test-native.js [--arm64 | --sanitize address|thread] [--jobs COUNT] [-- COMPILER FLAGS...]";

// As in CMakeLists.txt.
const FLAGS = ["-std=c++20", "-O2", "-ftree-vectorize", "-Wall", "-Wextra", "-ffp-contract=off", "-fno-math-errno"];
const X64_SETS = { baseline: [], avx2: ["-mavx2", "-mfma"], avx512: ["-mavx512f", "-mavx2", "-mfma"] };

const ADDON_FLAGS = [
  "-DNAPI_VERSION=8",
  "-DNAPI_CPP_EXCEPTIONS",
  "-DNODE_ADDON_API_CPP_EXCEPTIONS_ALL",
  "-DNODE_API_SWALLOW_UNTHROWABLE_EXCEPTIONS",
];

const SANITIZERS = {
  address: {
    flags: ["-fsanitize=address,undefined,float-cast-overflow", "-fno-sanitize-recover=all", "-D_GLIBCXX_ASSERTIONS"],
    runtime: "libasan.so",
    tests: ["engine/", "raster/", "modes/", "projection/", "physics/", "solver/", "gradient/differences", "fuzz/addon"],
    // Node does not free everything at its exit. The stand-alone program is checked for leaks.
    env: { ASAN_OPTIONS: "detect_leaks=0:allocator_may_return_null=1" },
  },
  thread: {
    flags: ["-fsanitize=thread"],
    runtime: "libtsan.so",
    tests: ["engine/", "raster/invariance", "projection/transform", "physics/random"],
    // Most of these random simulations use one thread, and two rasterise for many minutes under this sanitizer.
    skipped: "seed (\\d+ (gives|is|has no) |2,|14,)",
    env: { TSAN_OPTIONS: `halt_on_error=1:suppressions=${join(root, "tests/native/node.supp")}` },
  },
};

function readArguments() {
  const options = {
    arm64: { type: "boolean" },
    sanitize: { type: "string" },
    jobs: { type: "string", default: String(availableParallelism()) },
  };
  try {
    const { values, positionals } = parseArgs({ options, allowPositionals: true });
    if (!/^[1-9]\d*$/.test(values.jobs)) throw new Error("--jobs needs a whole number of at least 1.");
    const sanitizer = SANITIZERS[values.sanitize];
    if (values.sanitize && (!sanitizer || values.arm64))
      throw new Error("--sanitize takes address or thread, on this CPU.");
    return {
      ...values,
      sanitizer,
      extraFlags: [...(sanitizer ? ["-O1", "-g1", "-fPIC", ...sanitizer.flags] : []), ...positionals],
    };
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

/** For each thing to link, its sources with their objects and own flags. The kernels are compiled once per instruction set. */
function unitsOf(sets, folder) {
  const { core, kernels, binding } = JSON.parse(readFileSync(join(root, "native/sources.json"), "utf8"));
  const units = (sources, set = "any", flags = []) =>
    sources.map((source) => ({ source, flags, object: `${folder}/${source.replaceAll("/", "-")}.${set}.o` }));
  const vectors = Object.entries(sets).flatMap(([set, flags]) =>
    units(kernels, set, [`-DLEAPWAVE_ISA=${set}`, ...flags]),
  );
  const stepping = core.filter((file) => !/^native\/(modes|projection|ranks)\//.test(file));
  const tests = filesAt("tests/native").filter((file) => file.endsWith(".cpp"));
  const headers = ["node-addon-api", "node-api-headers/include"].map((name) => `-isystem node_modules/${name}`);
  return {
    test: [...vectors, ...units([...stepping, ...tests])],
    "leapwave.node": [...vectors, ...units(core), ...units(binding, "any", [...ADDON_FLAGS, ...headers])],
  };
}

/** Builds in a folder of its own for each compiler and set of flags, and returns that folder. */
function build({ compiler, sets }, { jobs, extraFlags, sanitizer }) {
  const strictness = process.env.LEAPWAVE_WERROR === "1" ? ["-Werror"] : [];
  const quoted = extraFlags.map((flag) => `'${flag.replaceAll("'", "'\\''").replaceAll("$", "$$$$")}'`);
  // On arm64, GCC remarks on calling conventions that changed long ago.
  const command = [compiler, ...FLAGS, ...strictness, "-Wno-psabi", "-pthread", "-Inative", ...quoted].join(" ");
  const folder = `build/tests/${createHash("sha256").update(command).digest("hex").slice(0, 12)}`;
  const products = unitsOf(sets, folder);
  const link = ([name, units]) =>
    `${folder}/${name}: ${units.map(({ object }) => object).join(" ")}\n\t${command} ${name === "test" ? "" : "-shared"} $^ -o $@`;
  const compile = ({ source, object, flags }) =>
    `${object}: ${source}\n\t${command} ${flags.join(" ")} -MMD -MP -c $< -o $@`;
  const rules = [
    ...Object.entries(products).map(link),
    ...new Set(Object.values(products).flat().map(compile)),
    `-include ${folder}/*.d`,
  ];
  mkdirSync(join(root, folder), { recursive: true });
  writeFileSync(join(root, folder, "Makefile"), `${rules.join("\n")}\n`);
  const args = [
    "-s",
    "-j",
    jobs,
    "-f",
    `${folder}/Makefile`,
    `${folder}/test`,
    ...(sanitizer ? [`${folder}/leapwave.node`] : []),
  ];
  const { status } = spawnSync(need("make", "make"), args, { cwd: root, stdio: "inherit" });
  if (status !== 0) throw new BuildError("The native tests did not compile. The compiler's messages are above.");
  return join(root, folder);
}

function passes([command, ...args], env) {
  const { status, signal } = spawnSync(command, args, { cwd: root, stdio: "inherit", env: { ...process.env, ...env } });
  if (signal) throw new BuildError(`The native tests ended with ${signal}.`);
  return status === 0;
}

/** A sanitizer's runtime must be loaded before Node, and the C++ one before it looks for exceptions. */
function addonPasses({ compiler }, { runtime, tests, skipped, env }, folder) {
  const pathOf = (name) => spawnSync(compiler, [`-print-file-name=${name}`], { encoding: "utf8" }).stdout.trim();
  const jest = [process.execPath, "--experimental-vm-modules", "--no-warnings", "node_modules/jest/bin/jest.js"];
  const preloaded = {
    LD_PRELOAD: [runtime, "libstdc++.so"].map(pathOf).join(":"),
    LEAPWAVE_ADDON: join(folder, "leapwave.node"),
  };
  const options = ["--testTimeout=3000000", ...(skipped ? [`--testNamePattern=^(?!${skipped})`] : [])];
  return passes([...jest, ...options, ...tests.map((name) => `tests/${name}`)], { ...env, ...preloaded });
}

try {
  const options = readArguments();
  const target = targetOf(options.arm64);
  const folder = build(target, options);
  const good =
    passes([...target.emulator, join(folder, "test")]) &&
    (!options.sanitizer || addonPasses(target, options.sanitizer, folder));
  process.exitCode = good ? 0 : 1;
} catch (error) {
  if (!(error instanceof BuildError)) throw error;
  console.error(`leapwave: ${error.message}`);
  process.exitCode = 1;
}
