/** One job on all the ranks that a launcher started. */
import type { LeapwaveError } from "../../model/diagnostics.js";
import type { Control } from "../control.js";
import { abortError } from "../protocol.js";
import type { Launch } from "./launcher.js";
import { type Assignment, type Greeting, greeting, membersOf } from "./members.js";
import { Part } from "./part.js";
import { SplitEngines } from "./split-engines.js";
import { follow, Team } from "./team.js";
import { World } from "./world.js";

export interface Roles<Result> {
  /** Runs on every rank, once MPI has started. */
  readonly joined?: () => void;
  /** Runs on the first rank alone. */
  readonly lead: (engines: SplitEngines) => Promise<Result>;
  /** Tells the user of a rank that is lost. The job then ends at once. */
  readonly report: (loss: LeapwaveError) => void;
}

async function leadAll<Result>(world: World, own: Greeting, control: Control, lead: Roles<Result>["lead"]) {
  const others = Array.from({ length: world.size - 1 }, (_, n) => n + 1);
  let team: Team | undefined;
  try {
    const { members, instructionSet } = membersOf([own, ...others.map((rank) => world.receive<Greeting>(rank))]);
    // Lowering reads it, and every rank's spec then names it.
    process.env.LEAPWAVE_INSTRUCTION_SET = instructionSet;
    for (const rank of others) world.send(rank, members[rank].threads);
    team = new Team(world, new Part(members[0].threads, control.stopFlag), control);
    return await lead(new SplitEngines(team, members));
  } catch (failure) {
    throw control.stopped ? (team?.cause ?? abortError()) : failure;
  } finally {
    for (const rank of others) world.send(rank, null);
    world.flush();
  }
}

function followFirst(world: World, own: Greeting, control: Control): undefined {
  world.send(0, own);
  world.flush();
  const threads = world.receive<number | null>(0);
  if (threads !== null) follow(world, new Part(threads, control.stopFlag), control);
}

/** Gives the result on the first rank, where it also throws any failure. The others give nothing. */
export async function onRanks<Result>(
  launch: Launch,
  assignment: Assignment,
  control: Control,
  { joined, lead, report }: Roles<Result>,
): Promise<Result | undefined> {
  const world = new World(launch, control);
  try {
    joined?.();
    const own = greeting(assignment);
    return world.rank === 0 ? await leadAll(world, own, control, lead) : followFirst(world, own, control);
  } finally {
    const { loss } = world;
    if (loss) {
      report(loss);
      world.abort();
    }
  }
}
