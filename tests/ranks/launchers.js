/** The starts of commands that put a program on some ranks: on this machine, or on one network namespace each. */
import { spawnSync } from "node:child_process";
import { fileURLToPath } from "node:url";
import { range } from "../seeded.js";

const beside = (name) => fileURLToPath(new URL(name, import.meta.url));
const says = (program, pattern) => pattern.test(spawnSync(program, ["--version"], { encoding: "utf8" }).stdout ?? "");
const nodes = (count) =>
  range(count)
    .map((n) => `node${n + 1}`)
    .join(",");

const UNSHARE = ["unshare", "--user", "--map-root-user", "--mount", "--net", "--uts"];
const cluster = (hosts, rate) => [...UNSHARE, beside("cluster.sh"), String(hosts), rate];

export const canMakeCluster = () => spawnSync(UNSHARE[0], [...cluster(1, "1gbit").slice(1), "true"]).status === 0;

function launcher(names, pattern, { flags, remotely }) {
  const program = names.find((name) => says(name, pattern));
  const here = (ranks) => [program, ...flags, "-n", String(ranks)];
  return {
    installed: program !== undefined,
    here,
    // The namespaces share their memory, which UCX would find.
    across: (ranks, rate) => [
      ...cluster(ranks, rate),
      "env",
      "UCX_TLS=tcp,self",
      ...here(ranks),
      ...remotely(nodes(ranks)),
    ],
  };
}

export const LAUNCHERS = {
  "Open MPI": launcher(["mpirun.openmpi", "mpirun"], /Open MPI|OpenRTE/, {
    // Only as root, or as the root of a namespace, is the first needed.
    flags: ["--allow-run-as-root", "--oversubscribe", "--bind-to", "none"],
    remotely: (hosts) => ["--mca", "plm_rsh_agent", beside("remote.sh"), "-H", hosts],
  }),
  MPICH: launcher(["mpirun.mpich", "mpirun"], /HYDRA/, {
    flags: [],
    remotely: (hosts) => ["-launcher", "ssh", "-launcher-exec", beside("remote.sh"), "-hosts", hosts],
  }),
};
