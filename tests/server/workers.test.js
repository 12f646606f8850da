import { mkdirSync } from "node:fs";
import * as lw from "../../dist/index.js";
import { scratchFolder } from "../scratch.js";
import { background, firstInstalled, given, MAIN, until } from "../programs.js";
import { endless, slow } from "../runtime/simulations.js";
import { expectWhole, freePort, logOf, processOf, serve } from "./support.js";

const start = background();
const at = scratchFolder();
const REDIS = firstInstalled("valkey-server", "redis-server");
const token = "a-token-for-these-tests";

/** `rights` are those of the Redis user. */
async function cluster(rights = "+@all") {
  const port = await freePort();
  const queue = `redis://solver:secret@127.0.0.1:${port}`;
  mkdirSync(at("tmp"));
  const startQueue = async () => {
    const user = ["--user", ...`solver on >secret ~* ${rights}`.split(" ")];
    const program = start(REDIS, ["--port", String(port), "--bind", "127.0.0.1", "--save", "", ...user], { cwd: at() });
    await program.printed(/Ready to accept/);
    return program;
  };
  const flags = ["--queue", queue, "--lease", "4", "--checkpoint-interval", "0.05"];
  const startServer = (port) => serve(start, at("data"), { flags, token, port });
  const [redis, server] = [await startQueue(), await startServer()];
  const env = { ...process.env, LEAPWAVE_TOKEN: token, TMPDIR: at("tmp") };
  const startWorker = () =>
    start(process.execPath, [MAIN, "worker", "--queue", queue, "--server", server.url, "--threads", "1"], { env });
  const batch = (count) =>
    lw.batch(
      Array.from({ length: count }, (_, n) => slow(n)),
      { server: server.url, token, folder: at("results") },
    );
  return { redis, server, startQueue, startServer, startWorker, batch };
}

given(REDIS, describe)("with workers (needs valkey-server or redis-server)", () => {
  test("a dead worker's job resumes on another from its checkpoint, with a Redis user that may not ask for INFO", async () => {
    const { server, startWorker, batch } = await cluster("+@all -@dangerous");
    const [running, doomed] = [batch(2), startWorker()];
    const { id } = await server.halfWay();
    await doomed.kill();
    const other = startWorker();
    await expectWhole(server, await running);
    expect(await server.history(id)).toMatch(
      new RegExp(`/${doomed.pid}/[^]*was silent[^]*Attempt 2 started on \\S+/${other.pid}/`),
    );
    expect(logOf(other).find((line) => line.job === id && line.process).resumes).toBe(true);
  });

  test("a server whose Redis user may run no scripts is not ready, and says why", async () => {
    const { server } = await cluster("+@all -@scripting");
    await server.printed(/The queue refused/);
    const { status, body } = await server.ask("/readyz");
    expect([status, body.error.message]).toEqual([503, expect.stringMatching(/NOPERM.*eval/)]);
  });

  test("a batch outlives the queue, which loses all that it held, a job's process and the server", async () => {
    const { redis, server, startQueue, startServer, startWorker, batch } = await cluster();
    const [running, worker] = [batch(3), startWorker()];
    const { id } = await server.halfWay();
    await redis.kill();
    process.kill(await processOf(worker, id), "SIGKILL");
    await until(async () => (await server.ask("/readyz")).status === 503 && (await server.job(id)).state === "queued");
    await startQueue();
    await processOf(worker, id, 1);
    await server.kill();
    await expectWhole(await startServer(server.port), await running);
  });

  test("a worker that wakes after its job has gone elsewhere changes nothing", async () => {
    const { server, startWorker, batch } = await cluster();
    const [running, sleeper] = [batch(1), startWorker()];
    const { id } = await server.halfWay();
    process.kill(sleeper.pid, "SIGSTOP");
    startWorker();
    await until(async () => (await server.job(id)).attempts === 2);
    process.kill(sleeper.pid, "SIGCONT");
    await sleeper.printed(/Dropped/);
    await expectWhole(server, await running);
  });

  test("the token is needed, events and cancelling reach a worker, and one that stops hands its job back", async () => {
    const { server, startWorker } = await cluster();
    const worker = startWorker();
    await expect(lw.run(slow(), { server: server.url })).rejects.toThrow("token is missing or wrong");
    expect((await fetch(`${server.url}/healthz`)).status).toBe(200);

    const controller = new AbortController();
    const monitors = slow().monitors.slice(0, 1);
    const running = lw.run({ ...endless(), monitors }, { server: server.url, token, signal: controller.signal });
    for await (const { type } of running) if (type === "snapshot") break;
    const id = await server.submit(endless());
    controller.abort();
    await expect(running).rejects.toMatchObject({ code: "aborted" });
    await until(async () => (await server.job(id)).progress);
    expect(await worker.kill("SIGTERM")).toBe(0);
    expect(await server.history(id)).toContain("Back in the queue: its worker stopped.");
  });
});
