/** What started this process, as far as its environment tells. This loads nothing, so every command can ask. */

export interface Launch {
  readonly rank: number;
  /** PMIx alone does not say. */
  readonly size?: number;
  /** The kinds of MPI that can reach this launcher, the likeliest first. With none, the copies cannot meet. */
  readonly kinds: readonly MpiKind[];
}

export type MpiKind = "openMpi" | "mpich";

/** A launcher within a Slurm step inherits its variables, so those come last. */
const LAUNCHERS: readonly { rank: string; size: string; kinds: readonly MpiKind[] }[] = [
  { rank: "OMPI_COMM_WORLD_RANK", size: "OMPI_COMM_WORLD_SIZE", kinds: ["openMpi"] },
  { rank: "PMI_RANK", size: "PMI_SIZE", kinds: ["mpich", "openMpi"] },
  { rank: "PMI_ID", size: "PMI_SIZE", kinds: ["mpich"] },
  { rank: "PMIX_RANK", size: "SLURM_STEP_NUM_TASKS", kinds: ["openMpi", "mpich"] },
];

const countIn = (text = "") => (/^\d+$/.test(text) ? Number(text) : undefined);

/** Undefined for a process that is alone, or that LEAPWAVE_RANKS=1 tells to act so. */
export function launchOf(env: NodeJS.ProcessEnv = process.env): Launch | undefined {
  if (env.LEAPWAVE_RANKS === "1") return undefined;
  const launcher = LAUNCHERS.find(({ rank }) => countIn(env[rank]) !== undefined);
  const size = countIn(env[launcher?.size ?? "SLURM_STEP_NUM_TASKS"]);
  if (size === undefined ? !launcher : size < 2) return undefined;
  return { rank: countIn(env[launcher?.rank ?? "SLURM_PROCID"]) ?? 0, size, kinds: launcher?.kinds ?? [] };
}

export const ALONE = "To give each copy a job of its own, set LEAPWAVE_RANKS=1.";
export const INSTALL_MPI =
  'Install Open MPI or MPICH on every machine, as with "apt install openmpi-bin" or "conda install -c conda-forge mpich".';
