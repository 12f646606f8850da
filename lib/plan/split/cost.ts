/** What each rank of a split run would take, before anything is solved or allocated. */
import { AXES, type Axis, type Triple } from "../../model/axes.js";
import { latticeOf } from "../../model/grid/lattice.js";
import { type MonitorRegion, samplePositions } from "../../model/grid/monitor-grid.js";
import { interpolation, overlaps } from "../../model/grid/stencil.js";
import type { Simulation, Source } from "../../model/types.js";
import type { RunPlan } from "../lowering.js";
import { LEAST_BYTES_PER_CELL, OVERHEAD } from "../memory.js";
import { listOf } from "../monitors/probes.js";
import { monitorCost } from "../monitors/table.js";
import { cutBetween, type Profile, profileOf, type Share } from "../native/cuts.js";
import { addLoad } from "./places.js";

export const MOST_RANKS = 4096;

/** A job, as the largest of its runs and what it keeps besides. */
export interface Load {
  readonly run: RunPlan;
  /** Whether a monitor's arrays may go from the ranks to the file a block at a time. */
  readonly streams: boolean;
  /** On the first rank. */
  readonly heldBytes: number;
  /** Sums that are no monitor's. */
  readonly region?: { readonly indices: Triple<Int32Array>; readonly bytes: number };
}

export interface RankCost {
  /** Its share of the work that is shared. */
  readonly work: number;
  /** The peak of its whole process. */
  readonly memoryBytes: number;
  /** To its neighbours, in each step. */
  readonly sentBytes: number;
}

/** Messages under way, and the rows that the sample missed, as a share of a slab. */
const SLAB_EXCESS = 1.05;
/** For each cell of a source: the weights that the first rank keeps, and with them what it made those from. */
const SOURCE_BYTES = { kept: 32, peak: 100 };
/** The thinnest slab, in rows. */
const FEWEST_ROWS = 4;

function cellsUnder(sim: Simulation, region: MonitorRegion, axis: Axis): Int32Array {
  const positions = samplePositions(sim, { ...region, colocate: false }, "Ex")[axis];
  return listOf(positions.flatMap((at) => [...interpolation(latticeOf(sim)[axis], "centres", at).keys()]));
}

/** The cells of a source's largest face, or of all six. */
function areaOf(sim: Simulation, { type, center, size }: Source): number {
  if (type === "PointDipole") return 1;
  const [, middle, most] = AXES.map(
    (axis) =>
      overlaps(latticeOf(sim)[axis], "centres", center[axis] - size[axis] / 2, center[axis] + size[axis] / 2).size,
  ).sort((a, b) => a - b);
  return (type === "TFSF" ? 6 : 1) * middle * most;
}

const sumOver = (bytes: Float64Array, { held }: Share) => {
  let sum = 0;
  for (let row = held.first; row < held.end; row++) sum += bytes[(row + bytes.length) % bytes.length];
  return sum;
};

export class SplitCost {
  private readonly grid: Profile;
  private readonly loaded: Profile;
  private readonly sourceCells: number;
  /** What only the first rank holds: beside its slab, and once that is freed. */
  private readonly first = { stepping: 0, writing: 0 };

  constructor({ run, streams, heldBytes, region }: Load) {
    const { simulation: sim, lowered, steps } = run;
    this.grid = profileOf(lowered.spec);
    this.loaded = { ...this.grid, work: this.grid.work.slice(), bytes: this.grid.bytes.slice() };
    const axis = this.grid.order[1];
    this.sourceCells = sim.sources.reduce((sum, source) => sum + areaOf(sim, source), 0);
    this.first.stepping = heldBytes + (SOURCE_BYTES.peak - SOURCE_BYTES.kept) * this.sourceCells;
    this.first.writing = heldBytes;
    for (const monitor of sim.monitors) {
      const { workingBytes, resultBytes, sharedBytes = 0, streamed, parallelWork } = monitorCost(sim, monitor);
      if (sharedBytes > 0)
        addLoad(this.loaded, cellsUnder(sim, monitor, axis), { bytes: sharedBytes, work: parallelWork / steps });
      if (streams && streamed) continue;
      // Spectra are read out once the fields are freed, and samples in time as they come.
      if (!("freqs" in monitor)) this.first.stepping += workingBytes - sharedBytes;
      this.first.writing += workingBytes - sharedBytes + resultBytes;
    }
    if (region) addLoad(this.loaded, region.indices[axis], { bytes: region.bytes, work: 0 });
  }

  /** There are fewer than `ranks` where the grid has too few rows, and none if it has too few for two. */
  onRanks(ranks: number, threads: number): RankCost[] {
    const shares = cutBetween(this.loaded, { ranks, threads, firstRankBytes: SOURCE_BYTES.kept * this.sourceCells });
    const allWork = shares.reduce((sum, { work }) => sum + work, 0);
    const { stepping, writing } = OVERHEAD.rank;
    return shares.map((share, rank) => {
      const fields = sumOver(this.grid.bytes, share);
      const whileStepping = stepping + SLAB_EXCESS * share.bytes + (rank === 0 ? this.first.stepping : 0);
      const whileWriting = rank === 0 ? writing + share.bytes - fields + this.first.writing : 0;
      // For each width of a diamond in steps, the tiles beside a cut send what they reach of the rows that are shared.
      const { phases, columns, rows, periodic } = share.diamonds;
      const rowsPerStep = (phases - 1) / 2 + (phases * (phases - 1) * columns) / rows;
      const cuts = periodic ? 2 : Number(rank > 0) + Number(rank < shares.length - 1);
      return {
        work: share.work / allWork,
        memoryBytes: Math.round(Math.max(whileStepping, whileWriting)),
        sentBytes: (cuts * rowsPerStep * fields) / (share.held.end - share.held.first),
      };
    });
  }

  /** The fewest ranks that need at most so much memory each, if any number does. */
  ranksWithin(limit: number, threads: number): number | undefined {
    const fits = (ranks: number) => {
      const costs = this.onRanks(ranks, threads);
      return costs.length > 0 && costs.every(({ memoryBytes }) => memoryBytes <= limit);
    };
    const most = Math.min(MOST_RANKS, Math.ceil(this.loaded.bytes.length / FEWEST_ROWS));
    const allBytes = this.loaded.bytes.reduce((sum, bytes) => sum + bytes);
    let tooFew = Math.max(1, Math.floor(allBytes / limit));
    if (tooFew >= most || !fits(most)) return undefined;
    let enough = Math.min(most, 2 * tooFew);
    while (!fits(enough)) [tooFew, enough] = [enough, Math.min(most, 2 * enough)];
    while (enough - tooFew > 1) {
      const middle = (tooFew + enough) >> 1;
      if (fits(middle)) enough = middle;
      else tooFew = middle;
    }
    return enough;
  }
}

/** A quick test, which spares lowering a grid that no ranks could hold. */
export function mightBeHeld(sim: Simulation, limit: number): boolean {
  const cells = latticeOf(sim).map((axis) => axis.cells);
  const ranks = Math.min(MOST_RANKS, Math.max(...cells) / FEWEST_ROWS);
  return OVERHEAD.rank.stepping + (LEAST_BYTES_PER_CELL * cells[0] * cells[1] * cells[2]) / ranks <= limit;
}
