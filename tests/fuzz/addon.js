// Calls one group of the addon's entry points with damaged arguments.
import * as lw from "../../dist/index.js";
import { loadAddon } from "../../dist/plan/native/addon.js";
import { paintedMedia } from "../../dist/plan/scene/scene.js";
import { randomSpec } from "../engine/random-spec.js";
import { dice as simulationDice, randomDipole, surroundings } from "../physics/random-simulation.js";
import { cells } from "../raster/scenes.js";
import { range } from "../seeded.js";
import { fuzz } from "./harness.js";
import { damagedValue } from "./mutations.js";

const addon = loadAddon();
const noise = (length, { between }, low = -1) => Float64Array.from({ length }, () => between(low, 2));
const running = () => new Int32Array(1);
const engineSpec = ({ whole }) =>
  randomSpec(
    whole(0, 1e6),
    range(3).map(() => whole(1, 9)),
    12,
  );

function using(object, use) {
  try {
    use(object);
  } finally {
    object.dispose();
  }
}

const TARGETS = {
  Engine(dice) {
    const [spec, stop] = damagedValue([engineSpec(dice), running()], dice);
    using(
      new addon.Engine(spec, stop),
      (engine) => (engine.advance(12), engine.hottestCell(), engine.readState(0), engine.busyShare()),
    );
  },
  "Engine's methods"(dice) {
    const spec = engineSpec(dice);
    using(new addon.Engine(spec, running()), (engine) => {
      engine.advance(3);
      const calls = {
        spectrum: [2, 1],
        takeTrace: [1],
        peek: [spec.currents[0].patch],
        readState: [0],
        writeState: [0, engine.readState(0)],
        stateSizes: [0],
        readSums: [2, 0, { first: 0, end: 1 }],
        writeUnreduced: [2, 0, engine.readSums(2, 0)],
        resample: [
          2,
          range(3).map(() => [[{ column: 0, real: 1, imag: 0 }]]),
          ...[Float64Array, Float32Array].map((Type) => new Type(2 * spec.transforms[0].angles.length)),
        ],
        writeSums: [2, 0, engine.readSums(2, 0)],
        resumeAt: [3],
      };
      const name = dice.pick(Object.keys(calls));
      engine[name](...damagedValue(calls[name], dice));
      engine.advance(9);
    });
  },
  footprint: (dice) => addon.footprint(damagedValue(engineSpec(dice), dice)),
  cuts(dice) {
    const spec = randomSpec(dice.whole(0, 1e6), [3, dice.whole(1, 60), 70], 12);
    const profile = addon.profile(dice.chance(0.3) ? damagedValue(spec, dice) : spec);
    addon.cut(...damagedValue([profile, { ranks: dice.whole(1, 9), threads: 2, firstRankBytes: 1e4 }], dice));
  },
  rasteriser(dice) {
    const d = simulationDice(dice.whole(0, 1e5));
    const { scene } = paintedMedia(lw.Simulation({ ...surroundings(d), sources: [randomDipole(d)] }));
    const given = [
      dice.chance(0.7) ? { ...scene, shapes: damagedValue(scene.shapes, dice) } : scene,
      1,
      range(3).map(() => cells(-0.5, 0.5, 5)),
      2,
    ];
    addon[dice.pick(["paint", "openShares"])](...(given[0] === scene ? damagedValue(given, dice) : given));
  },
  ModeSolver(dice) {
    const axes = range(2).map(() => ({ cells: dice.whole(1, 6), periodic: dice.chance(0.3), blochPhase: 0 }));
    const arrays = (count) => range(count).map(() => noise(2 * axes[0].cells * axes[1].cells, dice, 1));
    const gains = axes.map(({ cells }) => ({ nodes: noise(2 * cells, dice), centres: noise(2 * cells, dice) }));
    const problem = {
      gains,
      permittivity: arrays(dice.pick([3, 9])),
      permeability: arrays(dice.pick([0, 3])),
      target: 1.2,
      count: 2,
      reuse: true,
      tolerance: 1e-8,
    };
    const [plane, first] = damagedValue([axes, problem], dice);
    using(new addon.ModeSolver(plane, running()), (solver) => [first, problem].forEach((one) => solver.solve(one)));
  },
  projection(dice) {
    const sheets = [
      { axes: [0, 1, 2], rows: noise(3, dice), columns: noise(2, dice), plane: 0, moments: noise(24, dice) },
    ];
    const points = { directions: noise(15, dice), distances: noise(5, dice, 1) };
    const spec = {
      sheets,
      wavenumber: { real: 6, imag: 0 },
      ...points,
      far: dice.chance(0.5),
      invariantAxis: dice.pick([-1, 0]),
      threads: 2,
    };
    if (dice.chance(0.3)) return addon.projectBack(...damagedValue([spec, noise(60, dice)], dice), running());
    return addon[dice.pick(["project", "projectInBackground"])](damagedValue(spec, dice), running());
  },
};

lw.setLogLevel("error");
await fuzz(400, TARGETS[process.argv[2]], (error) => error instanceof Error && !(error instanceof lw.LeapwaveError));
