import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { setTimeout as sleep } from "node:timers/promises";
import { fileURLToPath } from "node:url";

export const MAIN = fileURLToPath(new URL("../dist/cli/main.js", import.meta.url));

/** The first of some commands that runs here. */
export const firstInstalled = (...names) => names.find((name) => name && spawnSync(name, ["--version"]).status === 0);

/** Tests that need a program are skipped without it, except where LEAPWAVE_NO_SKIPS is set. */
export const given = (present, kind = test) => (present || process.env.LEAPWAVE_NO_SKIPS ? kind : kind.skip);

/** The start of a command that may mount disks which no other process sees. */
export const PRIVATE_MOUNTS = ["unshare", "--user", "--map-root-user", "--mount"];
export const canMount = spawnSync(PRIVATE_MOUNTS[0], [...PRIVATE_MOUNTS.slice(1), "true"]).status === 0;

/** Runs the command line to its end, in a folder. */
export function leapwaveIn(cwd, ...args) {
  const done = spawnSync(process.execPath, [MAIN, ...args], { cwd, encoding: "utf8", timeout: 100_000 });
  return { ...done, json: args.includes("--json") ? JSON.parse(done.stdout) : undefined };
}

/** Waits for a function to give something, and returns that. */
export async function until(find, what = String(find)) {
  for (const deadline = Date.now() + 90_000; Date.now() < deadline; await sleep(10)) {
    const found = await find();
    if (found) return found;
  }
  throw new Error(`This never came: ${what}`);
}

/** Returns a function that starts programs, which are killed after each test, or with `afterAll` after the last. */
export function background(after = afterEach) {
  const started = [];
  after(() => Promise.all(started.splice(0).map((program) => program.kill())));
  return (command, args, options) => {
    const child = spawn(command, args, options);
    const program = {
      pid: child.pid,
      stdout: "",
      stderr: "",
      exited: once(child, "exit").then(([code, signal]) => code ?? signal),
    };
    for (const stream of ["stdout", "stderr"]) child[stream].on("data", (text) => (program[stream] += text));
    program.kill = (signal = "SIGKILL") => (child.kill(signal), program.exited);
    program.printed = (pattern) =>
      until(() => {
        const found = pattern.exec(program.stdout + program.stderr);
        if (!found && child.exitCode !== null) throw new Error(`It ended early: ${program.stdout}${program.stderr}`);
        return found;
      }, pattern);
    started.push(program);
    return program;
  };
}
