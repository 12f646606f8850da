import { spawnSync } from "node:child_process";
import { cpSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { filesAt, root } from "../../scripts/tools.js";
import { scratchFolder } from "../scratch.js";

const at = scratchFolder();
const read = (file) => readFileSync(join(root, file), "utf8");

test("native/sources.json lists every C++ source once", () => {
  const listed = Object.values(JSON.parse(read("native/sources.json"))).flat();
  expect(listed.sort()).toEqual(
    filesAt("native")
      .filter((file) => file.endsWith(".cpp"))
      .sort(),
  );
});

test("node-gyp is given every flag and definition that CMake is", () => {
  const flags = read("CMakeLists.txt").match(/(?<=[ (:"])(-[fmWO]|\/arch:|\/fp:|NAPI_|NODE_(ADDON_)?API_)[\w=-]+/g);
  expect(flags).toEqual(expect.arrayContaining(["-ffp-contract=off", "-mavx512f", "NAPI_VERSION=8"]));
  expect(flags.filter((flag) => !read("binding.gyp").includes(`"${flag}"`))).toEqual([]);
});

test("without a compiler, the build says what to install", () => {
  for (const path of ["package.json", "scripts", "native", "CMakeLists.txt", "binding.gyp"]) {
    cpSync(join(root, path), at(path), { recursive: true });
  }
  const options = { env: { PATH: at("empty") }, encoding: "utf8" };
  const { status, stderr } = spawnSync(process.execPath, [at("scripts/build.js"), "native"], options);
  expect([status, stderr]).toEqual([1, expect.stringMatching(/^leapwave: No C\+\+20 compiler .* install again.\n$/)]);
});
