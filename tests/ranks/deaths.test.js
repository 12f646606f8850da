/** Ranks that are signalled, killed or frozen. */
import { existsSync, readdirSync, readFileSync, statSync } from "node:fs";
import { fileURLToPath } from "node:url";
import * as lw from "../../dist/index.js";
import { background, firstInstalled, given, leapwaveIn, until } from "../programs.js";
import { scratchFolder } from "../scratch.js";
import { allPids, bitsOf, device, forEachMpi, leapwave, MPICH, OPEN_MPI, runIn, signedLeapwave } from "./support.js";

const at = scratchFolder();
const start = background();
const RUN = ["run", "device.json", "-o", "split.hdf5", "--threads", "1"];
const SAVING = ["--checkpoint", "state"];

/** Starts a run that only ends by being stopped, and waits for it to step. */
async function endless(launcher, flags, env = {}) {
  await lw.save(device({ run_time: 1e-9 }), at("device.json"));
  const [program, ...words] = [...launcher.here(3), ...signedLeapwave(...RUN, "--events", ...flags)];
  const job = start(program, words, { cwd: at(), env: { ...process.env, ...env } });
  await job.printed(/"step":\d{3}/);
  return { job, pids: await allPids(at, 3) };
}

/** A run that goes on from the checkpoint for a while has the bits of an unbroken one. */
async function expectWholeCheckpoint() {
  const step = Number(/"step":(\d+)/.exec(readFileSync(at("state"), "latin1"))[1]);
  const run_time = Math.max(4e-14, (step + 50) * lw.timeStep(device()));
  await lw.save(device({ run_time }), at("device.json"));
  expect(leapwaveIn(at(), ...RUN, ...SAVING).status).toBe(0);
  leapwaveIn(at(), "run", "device.json", "-o", "alone.hdf5");
  const [resumed, unbroken] = await Promise.all(["split.hdf5", "alone.hdf5"].map((name) => lw.loadResult(at(name))));
  expect(lw.equals(resumed.data, unbroken.data)).toBe(true);
}

const isRunning = (pid) => /^[^Z]/.test(runIn(at(), ["ps", "-o", "stat=", "-p", String(pid)]).stdout.trim());

forEachMpi((launcher, test) => {
  test.each([0, 2])("killing rank %i ends the job, with no result and the checkpoint whole", async (rank) => {
    const { job, pids } = await endless(launcher, [...SAVING, "--checkpoint-interval", "0.05"]);
    await until(() => existsSync(at("state")));
    process.kill(pids[rank], "SIGKILL");
    expect(await job.exited).not.toBe(0);
    await until(() => !pids.some(isRunning));
    expect(job.stdout + job.stderr).toMatch(/signal 9|BAD TERMINATION/);
    expect(existsSync(at("split.hdf5"))).toBe(false);
    await expectWholeCheckpoint();
  });

  test("a rank that freezes ends the job too", async () => {
    const { job, pids } = await endless(launcher, [], { LEAPWAVE_RANK_TIMEOUT: "3" });
    process.kill(pids[1], "SIGSTOP");
    expect(await job.exited).not.toBe(0);
    await until(() => !pids.some(isRunning));
    expect(job.stderr).toMatch(/Rank 1 has been silent for 3 s/);
    expect(readdirSync(at()).filter((name) => !name.startsWith("pid"))).toEqual(["device.json"]);
  });

  test.each([
    ["SIGTERM to every rank", ({ pids }) => pids.forEach((pid) => process.kill(pid, "SIGTERM"))],
    ["SIGTERM to the last rank", ({ pids }) => process.kill(pids[2], "SIGTERM")],
    ["SIGUSR1 to the launcher", ({ job }) => process.kill(job.pid, "SIGUSR1")],
  ])("%s saves a checkpoint", async (_, signal) => {
    const run = await endless(launcher, SAVING);
    signal(run);
    expect(await run.job.exited).toBe(130);
    await expectWholeCheckpoint();
  });

  test("MPI leaves the code of the C library as it is, since other threads may be running it", async () => {
    const { job, pids } = await endless(launcher, []);
    const maps = readFileSync(`/proc/${pids[1]}/smaps`, "utf8");
    const rewritten = [...maps.matchAll(/r.xp .*\/libc\.so[^]*?Anonymous: +(\d+)/g)].map(([, kilobytes]) => kilobytes);
    expect(rewritten).toEqual(["0"]);
    await job.kill("SIGUSR1");
  });

  test("without a checkpoint, a signal to one rank stops all", async () => {
    const { job, pids } = await endless(launcher, []);
    process.kill(pids[1], "SIGINT");
    expect([await job.exited, job.stderr.match(/interrupted/g)?.length]).toEqual([130, 1]);
  });
});

given(MPICH.installed)("ranks that are suspended together for longer than the timeout go on", async () => {
  const { job, pids } = await endless(MPICH, SAVING, { LEAPWAVE_RANK_TIMEOUT: "3" });
  for (const pid of pids) process.kill(pid, "SIGSTOP");
  await new Promise((resolve) => setTimeout(resolve, 4000));
  for (const pid of pids) process.kill(pid, "SIGCONT");
  const printed = job.stdout.length;
  await until(() => job.stdout.length > printed + 1000);
  expect(await job.kill("SIGUSR1")).toBe(130);
  expect(statSync(at("state")).size).toBeGreaterThan(0);
});

describe("under Slurm", () => {
  const UNSHARE = ["unshare", "--mount", "--net", "--uts", "--pid", "--fork", "--mount-proc", "--kill-child"];
  const SLURM = [...UNSHARE, fileURLToPath(new URL("slurm.sh", import.meta.url))];
  const hasAll = firstInstalled("slurmd", "/usr/sbin/slurmd") && OPEN_MPI.installed && MPICH.installed;
  // Its daemons do not start in a namespace of users.
  const test = process.getuid?.() === 0 ? given(hasAll) : globalThis.test.skip;
  const inSlurm = (script, words) =>
    runIn(at(), [...SLURM, "sh", "-c", script, "sh", ...words], { LEAPWAVE_RANK_TIMEOUT: "3" });
  const ONCE_STEPPING = `until grep -qs '"step":[0-9][0-9][0-9]' events; do sleep 0.1; done`;

  test.each(["pmix", "pmi2"])("srun --mpi=%s gives the result of one process", async (kind) => {
    await lw.save(device(), at("device.json"));
    expect(inSlurm(`srun --mpi=${kind} -n 3 "$@"`, leapwave(...RUN))).toMatchObject({
      status: 0,
      stdout: expect.stringMatching(/on 3 ranks/),
    });
    leapwaveIn(at(), "run", "device.json", "-o", "alone.hdf5");
    expect(await bitsOf(at("split.hdf5"))).toBe(await bitsOf(at("alone.hdf5")));
  });

  test("the manual's script saves a checkpoint when its job is cancelled", async () => {
    await lw.save(device({ run_time: 1e-9 }), at("device.json"));
    const manual = readFileSync(new URL("../../docs/clusters.md", import.meta.url), "utf8");
    const srun = /^srun (.*) leapwave run .*--threads (\S+)/m.exec(manual);
    const script = `printf '#!/bin/sh\\nsrun ${srun[1]} "$@" --threads ${srun[2]}\\n' >job
      sbatch -n 3 -c 1 -o events job "$@"; ${ONCE_STEPPING}
      scancel --user root; while squeue --noheader | grep -q .; do sleep 0.1; done`;
    expect(inSlurm(script, leapwave(...RUN, "--events", ...SAVING)).status).toBe(0);
    await expectWholeCheckpoint();
  });

  test("a killed rank ends a step that srun would leave waiting", async () => {
    await lw.save(device({ run_time: 1e-9 }), at("device.json"));
    const script = `srun --mpi=pmi2 --kill-on-bad-exit=0 -n 3 "$@" >events & ${ONCE_STEPPING}; kill -9 $(cat pid1); wait $!`;
    const { status, stderr } = inSlurm(script, signedLeapwave(...RUN, "--events"));
    expect([status > 0, stderr]).toEqual([true, expect.stringMatching(/Rank 1 has been silent|Fatal error|Abort/)]);
    expect(existsSync(at("split.hdf5"))).toBe(false);
  });
});
