// Checks the layout of the C++ sources with clang-format; with --write, mends it.
import { spawnSync } from "node:child_process";
import { filesAt, root } from "./tools.js";

const files = ["native", "tests"].flatMap(filesAt).filter((file) => /\.(cpp|h)$/.test(file));
const mode = process.argv.includes("--write") ? ["-i"] : ["--dry-run", "--Werror"];
const { error, status } = spawnSync("clang-format", [...mode, ...files], { cwd: root, stdio: "inherit" });
if (error) console.error('clang-format did not start. Install it (on Debian or Ubuntu, "apt install clang-format").');
process.exitCode = status ?? 1;
