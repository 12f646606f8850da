/** The first rank runs the job, and gives orders. The others only carry those out on their parts. */
import type { Control } from "../control.js";
import { type Failure, failureOf, fromFailure } from "../protocol.js";
import type { Part } from "./part.js";
import type { World } from "./world.js";

type Order = { readonly method: keyof Part; readonly words: readonly unknown[] };
type Reply = { readonly value: unknown } | { readonly failure: Failure };

function carryOut(part: Part, { method, words }: Order, control: Control): Reply {
  const wasStopped = control.stopped;
  try {
    return { value: (part[method] as (...words: readonly unknown[]) => unknown)(...words) };
  } catch (error) {
    // A part that fails stops the run itself, which must not hide why.
    const stopped = wasStopped || (error as Error).message === "stopped";
    return { failure: failureOf(error, { stopped }) };
  }
}

/** Returns once the first rank sends null. */
export function follow(world: World, part: Part, control: Control): void {
  for (let order: Order | null; (order = world.receive(0));) {
    world.send(0, carryOut(part, order, control));
    world.flush();
  }
}

export class Team {
  /** What went wrong on a rank, where that stopped the run on the others. */
  cause?: Error;

  constructor(
    private readonly world: World,
    private readonly part: Part,
    private readonly control: Control,
  ) {}

  /** Has some ranks do one thing at once, and returns their answers in order. Their words are made one at a time. */
  ask<Method extends keyof Part>(
    ranks: readonly number[],
    method: Method,
    wordsFor: (rank: number, place: number) => Parameters<Part[Method]>,
  ): ReturnType<Part[Method]>[] {
    const { world } = this;
    const orderFor = (rank: number, place: number): Order => ({ method, words: wordsFor(rank, place) });
    ranks.forEach((rank, place) => rank > 0 && world.send(rank, orderFor(rank, place)));
    world.flush();
    const own = ranks.includes(0) && carryOut(this.part, orderFor(0, ranks.indexOf(0)), this.control);
    const replies = ranks.map((rank) => (rank === 0 ? (own as Reply) : world.receive<Reply>(rank)));
    const failures = replies.flatMap((reply, place) => ("failure" in reply ? { ...reply.failure, place } : []));
    const real = failures.find(({ code }) => code !== "aborted");
    if (real) throw (this.cause ??= fromFailure({ ...real, message: `On rank ${ranks[real.place]}: ${real.message}` }));
    if (failures.length > 0) throw fromFailure(failures[0]);
    return replies.map((reply) => (reply as { value: ReturnType<Part[Method]> }).value);
  }
}
