import { misuse } from "../model/diagnostics.js";
import { machineResources } from "../runtime/budget.js";
import { CHECKPOINT_INTERVAL, checkThreads } from "../runtime/options.js";
import { defaultLimits, type Limits, MOST_SECONDS } from "../server/limits.js";
import { createLog } from "../server/log.js";
import { NOT_THE_OWNER } from "../server/privacy.js";
import { startServer } from "../server/server.js";
import { EXIT_CODES } from "./report.js";
import { interruption, raised } from "./signals.js";
import { printable } from "./text.js";

export interface ServeFlags extends Partial<Record<`max${Capitalize<keyof Limits>}`, number>> {
  readonly host: string;
  readonly port: number;
  readonly data: string;
  readonly token?: string;
  readonly allowHost?: string[];
  readonly threads?: number;
  readonly checkpointInterval?: number;
  readonly queue?: string;
  readonly lease: number;
}

function limitsOf({ maxUpload, maxUnpacked, maxQueue, maxMemory, maxSeconds, lease }: ServeFlags): Limits {
  if (Math.max(maxSeconds ?? 0, lease) > MOST_SECONDS)
    throw misuse(`--max-seconds and --lease can be at most ${MOST_SECONDS}.`);
  const usual = defaultLimits();
  return {
    upload: maxUpload ?? usual.upload,
    unpacked: maxUnpacked ?? usual.unpacked,
    queue: maxQueue ?? usual.queue,
    memory: maxMemory ?? usual.memory,
    seconds: maxSeconds ?? usual.seconds,
  };
}

export async function serveCommand(flags: ServeFlags): Promise<number> {
  const { host, port, data, queue, threads = machineResources().cores } = flags;
  checkThreads(threads);
  const [signal, log] = [interruption(), createLog()];
  process.umask(NOT_THE_OWNER);
  const server = await startServer({
    host,
    port,
    data,
    token: flags.token || undefined,
    allowedHosts: flags.allowHost,
    limits: limitsOf(flags),
    cores: threads,
    interval: flags.checkpointInterval ?? CHECKPOINT_INTERVAL,
    queue: queue ? { address: queue, leaseSeconds: flags.lease } : undefined,
    log,
  });
  const lines = [`Listening on ${server.url}`];
  if (server.tokenFile) lines.push(`The token is in ${printable(server.tokenFile)}`);
  // Anything but a terminal may be a log that others read.
  if (server.tokenFile && process.stdout.isTTY) lines.push(`The viewer is at ${server.viewerUrl}`);
  process.stdout.write(`${lines.join("\n")}\n`);
  await raised(signal);
  log.info("Stopping.");
  await server.stop();
  return EXIT_CODES.done;
}
