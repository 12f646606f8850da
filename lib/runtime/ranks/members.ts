/** What each rank tells the first about itself, and what that makes of the answers. */
import { availableParallelism, hostname, totalmem } from "node:os";
import { misuse } from "../../model/diagnostics.js";
import { memoryLimits, procFile } from "../../plan/memory.js";
import { instructionSets } from "../../plan/native/engine.js";
import type { Allowance } from "../../plan/split/plan.js";
import { SOLVER_VERSION } from "../version.js";
import { ALONE } from "./launcher.js";

/** What a rank was asked to do. */
export interface Assignment {
  /** The same on every rank of one run. */
  readonly job: string;
  readonly threads?: number;
  readonly maxMemory?: number;
}

export interface Member extends Allowance {
  /** The ranks on its machine, itself included. */
  readonly onHost: number;
}

export function greeting(assignment: Assignment) {
  const host = hostname();
  const forced = process.env.LEAPWAVE_INSTRUCTION_SET;
  return {
    ...assignment,
    build: `leapwave ${SOLVER_VERSION} on ${process.arch}`,
    instructionSets: forced ? [forced] : instructionSets(),
    host,
    // Ranks with the same text share those cores, or that limit.
    coresOf: host + /^Cpus_allowed:.*/m.exec(procFile("status"))?.[0],
    limitOf: host + procFile("cgroup"),
    cores: availableParallelism(),
    hostBytes: totalmem(),
    limits: memoryLimits(),
  };
}

export type Greeting = ReturnType<typeof greeting>;

/** Throws unless the ranks can make one run. The instruction set is the best that all of them have. */
export function membersOf(all: readonly Greeting[]): { members: Member[]; instructionSet: string } {
  const [first] = all;
  const otherJob = all.findIndex(({ job }) => job !== first.job);
  if (otherJob > 0)
    throw misuse(`Ranks 0 and ${otherJob} were given different jobs. Give all one command, in one folder. ${ALONE}`);
  const otherBuild = all.findIndex(({ build }) => build !== first.build);
  if (otherBuild > 0)
    throw misuse(`Rank 0 has ${first.build}, and rank ${otherBuild} ${all[otherBuild].build}. Give all the same.`);
  const instructionSet = first.instructionSets.find((set) => all.every((each) => each.instructionSets.includes(set)));
  if (!instructionSet) throw misuse("The ranks share no instruction set. Give all the same LEAPWAVE_INSTRUCTION_SET.");

  const members = all.map((own): Member => {
    const sharing = (key: "host" | "coresOf" | "limitOf") => all.filter((each) => each[key] === own[key]).length;
    const onHost = sharing("host");
    const shared = Math.min(own.hostBytes / onHost, own.limits.container / sharing("limitOf"));
    const memoryBytes = own.maxMemory ?? Math.min(shared, own.limits.own);
    return { threads: own.threads ?? Math.max(1, Math.floor(own.cores / sharing("coresOf"))), memoryBytes, onHost };
  });
  return { members, instructionSet };
}
