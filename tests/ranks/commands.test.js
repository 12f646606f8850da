import { existsSync } from "node:fs";
import { readDatasets } from "../../dist/formats/hdf5/read.js";
import * as lw from "../../dist/index.js";
import { ADJOINT, FORWARD, writeInputs } from "../gradient/support.js";
import { block, F0, line, planeWave, probe, trace } from "../physics/support.js";
import { firstInstalled, given, leapwaveIn } from "../programs.js";
import { scratchFolder } from "../scratch.js";
import { canMakeCluster } from "./launchers.js";
import { bitsOf, device, forEachMpi, leapwave, MPICH, OPEN_MPI, runIn } from "./support.js";

const at = scratchFolder();
const alone = (...words) => leapwaveIn(at(), ...words);
const on = (start, ...words) => runIn(at(), [...start, ...leapwave(...words)]);
const RUN = ["run", "device.json", "-o", "split.hdf5"];

async function expectBitsOfOneProcess(file = "device.json") {
  alone("run", file, "-o", "alone.hdf5");
  expect(await bitsOf(at("split.hdf5"))).toBe(await bitsOf(at("alone.hdf5")));
}

forEachMpi((launcher, test) => {
  test("three ranks write the result of one process, and print one summary", async () => {
    await lw.save(device({ shutoff: 1e-12 }), at("device.json"));
    const { status, stdout, stderr } = on(launcher.here(3), ...RUN, "--json", "--threads", "2");
    expect([status, JSON.parse(stdout).ranks]).toEqual([0, 3]);
    expect(stderr.match(/fields_not_decayed/g)).toHaveLength(1);
    await expectBitsOfOneProcess();
  });

  given(launcher.installed && canMakeCluster())("so do ranks that share only a slow network", async () => {
    await lw.save(device(), at("device.json"));
    expect(on(launcher.across(3, "1gbit"), ...RUN).stdout).toMatch(/on 3 ranks/);
    await expectBitsOfOneProcess();
  });

  test("the launcher gives the exit code of one process", async () => {
    const gain = block([0, 0, 0], [0.6, 0.6, 0.6], { conductivity: -0.2, allow_gain: true });
    await lw.save(device({ structures: [gain], run_time: 3e-13 }), at("device.json"));
    const missing = on(launcher.here(2), "run", "absent.json", "--json");
    expect([missing.status, JSON.parse(/^\{.*/m.exec(missing.stdout)[0]).error.code]).toEqual([2, "invalid"]);
    expect(on(launcher.here(2), ...RUN).status).toBe(4);
    await expectBitsOfOneProcess();
  });

  test("copies with different jobs are refused, unless each is told to run alone", async () => {
    await lw.save(device({ run_time: 1e-15 }), at("device.json"));
    const farm = (...flags) => [
      ...[...launcher.here(1), ...leapwave("run", "device.json", "-o", "a.hdf5", ...flags)],
      ...[":", "-n", "1", ...leapwave("run", "device.json", "-o", "b.hdf5", ...flags)],
    ];
    const made = () => ["a.hdf5", "b.hdf5"].map((name) => existsSync(at(name)));
    expect(runIn(at(), farm())).toMatchObject({ status: 2, stderr: expect.stringMatching(/different jobs/) });
    expect(made()).toEqual([false, false]);
    expect([runIn(at(), farm("--ranks", "1")).status, made()]).toEqual([0, [true, true]]);
  });
});

given(MPICH.installed)("a job that one process may not hold runs on as many ranks as its refusal names", async () => {
  await lw.save(device({ size: [10, 12, 11], monitors: [probe("p", [0, 0, 0])], run_time: 1e-15 }), at("device.json"));
  const cap = ["--max-memory", "260MB", "--threads", "1"];
  const refusal = alone(...RUN, ...cap);
  expect([refusal.status, /(\d+) ranks of MPI with 0.26 GB each would hold it/.exec(refusal.stderr)?.[1]]).toEqual([
    3,
    "4",
  ]);
  expect(on(MPICH.here(3), ...RUN, ...cap)).toMatchObject({
    status: 3,
    stderr: expect.stringMatching(/of 3 needs .* 4 ranks/),
  });

  const { estimates, refusal: none } = alone("inspect", "device.json", "--ranks", "4", "--json", ...cap).json;
  expect([none, estimates.ranks.length, estimates.memory_bytes <= 260e6]).toEqual([null, 4, true]);
  expect(alone("inspect", "device.json", "--ranks", "3", "--json", ...cap).json).toMatchObject({
    refusal: { code: "too_large" },
    estimates: { ranks: [{}, {}, {}] },
  });
  expect(on(MPICH.here(4), ...RUN, ...cap).status).toBe(0);
  await expectBitsOfOneProcess();
});

given(MPICH.installed && firstInstalled("prlimit"))("so does one under a cap that the kernel holds it to", async () => {
  await lw.save(device({ size: [16, 18, 16], monitors: [probe("p", [0, 0, 0])], run_time: 1e-15 }), at("device.json"));
  const capped = ["prlimit", "--data=850000000"];
  expect(on(capped, ...RUN)).toMatchObject({ status: 3, stderr: expect.stringMatching(/[34] ranks of MPI/) });
  expect(on([...MPICH.here(4), ...capped], ...RUN, "--threads", "1").status).toBe(0);
});

given(firstInstalled("prlimit"))("too few addresses to write a result are found before the run", async () => {
  await lw.save(device({ run_time: 1e-15 }), at("device.json"));
  const command = ["prlimit", "--as=8000000000", ...leapwave(...RUN, "--events", "--threads", "1")];
  const { status, stdout, stderr } = runIn(at(), command);
  expect([status, /progress/.test(stdout)]).toEqual([1, false]);
  expect(runIn(at(), command, { NODE_OPTIONS: /NODE_OPTIONS=([-a-z]+)/.exec(stderr)[1] }).status).toBe(0);
});

given(MPICH.installed)("a checkpoint of three ranks goes on with two, and that of two in one process", async () => {
  const saving = ["--checkpoint", "state"];
  for (const [start, run_time] of [
    [MPICH.here(3), 2.5e-14],
    [MPICH.here(2), 3e-14],
    [[], 4e-14],
  ]) {
    await lw.save(device({ run_time }), at("device.json"));
    expect(on(start, ...RUN, ...saving).status).toBe(0);
  }
  await expectBitsOfOneProcess();

  await lw.save(device({ run_time: 5e-14, medium: lw.Medium({ permittivity: 1.1 }) }), at("device.json"));
  expect(on(MPICH.here(2), ...RUN, ...saving)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/checkpoint_mismatch/),
  });
});

given(OPEN_MPI.installed)("forward and adjoint give the derivatives of one process", async () => {
  await writeInputs(at);
  const found = [];
  for (const start of [[], OPEN_MPI.here(2)]) {
    const said = [FORWARD, ADJOINT].map((words) => on(start, ...words).stdout);
    found.push([await bitsOf(at("result.hdf5")), await readDatasets(at("derivatives.hdf5"), [], 1)]);
    for (const text of said) expect(/on 2 ranks/.test(text)).toBe(start.length > 0);
  }
  expect(found[1]).toEqual(found[0]);
});

given(OPEN_MPI.installed)("what cannot be cut is done once, by the first rank", async () => {
  const monitors = [trace("t", [0, 0, 1]), probe("p", [0, 0, 1])];
  await lw.save(line(2, { sources: [planeWave(2, -1)], monitors }), at("device.json"));
  expect(on(OPEN_MPI.here(2), ...RUN).stdout.match(/on 1 of the 2 ranks/g)).toHaveLength(1);
  await expectBitsOfOneProcess();

  const plane = lw.ModeSolverMonitor({ name: "m", size: [0, 2, 1.2], freqs: [F0], mode_spec: {} });
  await lw.save(device({ monitors: [plane] }), at("modes.json"));
  expect(JSON.parse(on(OPEN_MPI.here(2), "modes", "modes.json", "--json").stdout).monitor).toBe("m");
});

describe("without a way to join, no copy runs the job", () => {
  const PMI = { PMI_RANK: "0", PMI_SIZE: "2" };
  const refusals = [
    [{ ...PMI, LEAPWAVE_MPI_LIBRARY: "libabsent.so" }, RUN, /no MPI library loads.*apt install openmpi-bin/],
    [{ ...PMI, LEAPWAVE_MPI_LIBRARY: "libm.so.6" }, RUN, /no MPI library loads/],
    [{ ...PMI, PMI_FD: "900" }, RUN, /such as npx/],
    [{ SLURM_STEP_NUM_TASKS: "2", SLURM_PROCID: "1" }, RUN, /Add --mpi=pmix/],
    [{}, [...RUN, "--ranks", "4"], /mpirun -n 4.*apt install openmpi-bin/],
    [PMI, ["converge", "device.json", "--monitor", "box"], /each would do all the work/],
  ];
  test.each(refusals)("%j", async (env, words, message) => {
    await lw.save(device(), at("device.json"));
    expect(runIn(at(), leapwave(...words), env)).toMatchObject({ status: 3, stderr: expect.stringMatching(message) });
    expect(existsSync(at("split.hdf5"))).toBe(false);
  });

  given(OPEN_MPI.installed && MPICH.installed)("one MPI's library under the other's launcher", async () => {
    await lw.save(device(), at("device.json"));
    const { status, stderr } = runIn(at(), [...MPICH.here(2), ...leapwave(...RUN)], {
      LEAPWAVE_MPI_LIBRARY: "libmpi.so.40",
    });
    expect([status, stderr]).toEqual([3, expect.stringMatching(/2 copies .* sees 1/)]);
    expect(existsSync(at("split.hdf5"))).toBe(false);
  });
});
