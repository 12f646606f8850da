/** Where a grid is cut between ranks. native/engine/slab.h and cuts.h give the meaning of every field. */
import type { Axis } from "../../model/axes.js";
import { loadAddon } from "./addon.js";
import type { EngineSpec, Range, Slab } from "./engine.js";

/** How the cost lies along the axis that is cut. */
export interface Profile {
  /** The simulation's axis for each of the engine's. The second is cut. */
  readonly order: ArrayLike<Axis>;
  readonly longestPass: number;
  readonly planes: number;
  readonly periodic: boolean;
  readonly phases: number;
  readonly rowBytes: number;
  /** For each cell along that axis, of one step of its whole plane. */
  readonly work: Float64Array;
  readonly bytes: Float64Array;
}

export interface Share extends Pick<Slab, "diamonds" | "positions"> {
  /** It may go on past either end of a periodic axis. */
  readonly held: Range;
  readonly work: number;
  readonly bytes: number;
}

interface Team {
  readonly ranks: number;
  readonly threads: number;
  readonly firstRankBytes: number;
}

interface Exports {
  profile(spec: EngineSpec): Profile;
  cut(profile: Profile, team: Team): Share[];
}

/** Of the fields and the media, from a sample of the rows. */
export const profileOf = (spec: EngineSpec): Profile => loadAddon<Exports>().profile({ ...spec, currents: [] });

/** There are fewer shares than ranks where the rows are too few for them, and none if they are too few for two. */
export const cutBetween = (profile: Profile, team: Team): Share[] => loadAddon<Exports>().cut(profile, team);
