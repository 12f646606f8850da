/** Makes each engine of a job on all its ranks. One lives at a time. */
import { type Film, type Reel, reelHere } from "../../plan/monitors/film.js";
import type { Engine, EngineSpec } from "../../plan/native/engine.js";
import { Slabs } from "../../plan/split/slabs.js";
import { type Engines, ENGINES_HERE } from "../../solver/engines.js";
import type { Member } from "./members.js";
import { SplitEngine } from "./split-engine.js";
import { SplitReel } from "./split-reel.js";
import type { Team } from "./team.js";

export class SplitEngines implements Engines {
  /** Of the last engine, unless its grid was too thin to cut. */
  private slabs?: Slabs;
  private reels: { split: SplitReel; inUse: Reel }[] = [];

  constructor(
    private readonly team: Team,
    readonly members: readonly Member[],
  ) {}

  get ranksUsed(): number {
    return this.slabs?.shares.length ?? 1;
  }

  get defers(): boolean {
    return this.slabs !== undefined;
  }

  /** A reel is asked for before it is known whether the grid can be cut. */
  reel(film: Film): Reel {
    const split = new SplitReel(this.team, film);
    const entry = { split, inUse: split as Reel };
    this.reels.push(entry);
    return {
      points: split.points,
      collect: (engine) => entry.inUse.collect(engine),
      slices: (piece) => entry.inUse.slices(piece),
      restore: (times, take) => entry.inUse.restore(times, take),
      since: (piece) => entry.inUse.since(piece),
    };
  }

  create(spec: EngineSpec, stop?: Int32Array): Engine {
    const reels = this.reels.splice(0);
    for (let slabs = Slabs.of(spec, this.members.length); slabs.shares.length > 0;) {
      const ranks = [...slabs.shares.keys()];
      const films = reels.map(({ split }) => {
        const cells = spec.recorders[split.film.recorder].patch.indices[slabs.axis];
        const sampled = ranks.map((rank) => slabs.held(rank, cells));
        return split.placeOn(slabs.axis, sampled);
      });
      const descriptions = this.team.ask(ranks, "build", (rank) => {
        return [slabs.specOf(rank, spec), films.flatMap((byRank) => byRank[rank])];
      });
      const phases = Math.max(...descriptions.map((each) => each.phases));
      if (phases <= slabs.profile.phases) {
        this.slabs = slabs;
        return new SplitEngine(this.team, slabs, spec, descriptions[0]);
      }
      this.team.ask(ranks, "dispose", () => []);
      slabs = slabs.withPhases(phases);
    }
    this.slabs = undefined;
    for (const reel of reels) reel.inUse = reelHere(reel.split.film);
    return ENGINES_HERE.create(spec, stop);
  }

  canCarry(spec: EngineSpec): boolean {
    if (!this.slabs) return ENGINES_HERE.canCarry(spec);
    const { shares } = this.slabs;
    const free = this.team.ask([...shares.keys()], "freeBytes", () => []);
    return shares.every(({ bytes }, rank) => bytes < free[rank] / this.members[rank].onHost);
  }

  /** Each rank keeps its own slab, so no state travels. */
  carry(engine: Engine, spec: EngineSpec, step: number, stop?: Int32Array): Engine {
    const { slabs } = this;
    if (!slabs) return ENGINES_HERE.carry(engine, spec, step, stop);
    this.team.ask([...slabs.shares.keys()], "carry", (rank) => [slabs.specOf(rank, spec), step]);
    return engine;
  }
}
