import * as lw from "../../dist/index.js";
import { scale } from "../../dist/model/complex.js";
import { range, seeds } from "../seeded.js";
import {
  ACTIVE_MEDIA,
  BLOCH,
  CLOSED,
  dice,
  randomDipole,
  randomMonitor,
  randomSource,
  RECIPROCAL,
  surroundings,
  withThoseThatFit,
} from "./random-simulation.js";
import { allFields, difference, dipole, fluxBox, NAMES, peak, probe, solve, trace } from "./support.js";

const EVERYWHERE = [Infinity, Infinity, Infinity];
const ALL_WALLS = [...RECIPROCAL, BLOCH];
const solved = (fields) => solve(lw.Simulation(fields));
const inVolts = (value, component) => scale(value, component[0] === "H" ? lw.ETA_0 : 1);

test.each(seeds(10))("seed %i, with any source and monitor, has the same bits on any number of threads", (seed) => {
  const d = dice(seed);
  const fields = surroundings(d, { wallKinds: ALL_WALLS, moreMedia: [d.pick(ACTIVE_MEDIA)] });
  const base = lw.Simulation({
    ...fields,
    run_time: 2e-14,
    sources: [randomDipole(d)],
    monitors: [probe("all", [0, 0, 0], { size: EVERYWHERE })],
  });
  const lit = withThoseThatFit(base, "sources", [randomSource(d), randomSource(d)]);
  const simulation = withThoseThatFit(
    lit,
    "monitors",
    range(4).map((n) => randomMonitor(d, `m${n}`)),
  );
  // Left to itself, the engine would give so small a grid one thread.
  const [first, ...others] = [1, 2, 5].map((threads) =>
    solve(simulation, undefined, { threads, tuning: { tileWidth: 1 + threads } }),
  );
  expect([first.diverged, Number.isFinite(peak(allFields(first, "all")))]).toEqual([false, true]);
  for (const { data, log } of others) expect([lw.equals(data, first.data), log]).toEqual([true, first.log]);
});

test.each(seeds(8))("seed %i gives the same fields and flux with its axes turned", (seed) => {
  const [home, turned] = [0, 1 + (seed % 2)].map((turns) => {
    const d = dice(seed, turns);
    const places = range(4).map(() => d.triple(-0.39, 0.39));
    const monitors = [...places.map((place, n) => probe(`p${n}`, place)), fluxBox("box", d.turn([0.73, 0.77, 0.87]))];
    const { field, flux } = solved({
      ...surroundings(d, { wallKinds: ALL_WALLS }),
      sources: [randomDipole(d), randomDipole(d)],
      monitors,
    });
    const names = ["E", "H"].flatMap((kind) => NAMES.map((axis) => d.turnName(kind + axis)));
    return {
      flux: flux("box"),
      fields: places.flatMap((_, n) => names.map((name) => inVolts(field(`p${n}`, name)[0], name))),
    };
  });
  expect(difference(turned.fields, home.fields)).toBeLessThanOrEqual(1e-3 * peak(home.fields));
  expect(difference(turned.flux, home.flux)).toBeLessThanOrEqual(1e-3 * peak(home.flux));
});

test.each(seeds(8))("seed %i gives the same fields with and without its symmetry", (seed) => {
  const mirrors = range(3).map((axis) => ((1 + (seed % 7)) >> axis) & 1);
  const d = dice(seed, 0, mirrors);
  const source = randomDipole(d, d.centre());
  const [kind, along] = source.polarization;
  const symmetry = NAMES.map((name, axis) => mirrors[axis] && ((name === along) === (kind === "E") ? -1 : 1));
  const fields = {
    ...surroundings(d),
    sources: [source],
    monitors: [probe("all", [0, 0, 0], { size: [0.7, 0.9, 1.1] })],
  };
  const [whole, part] = [[0, 0, 0], symmetry].map((parities) =>
    allFields(solved({ ...fields, symmetry: parities }), "all"),
  );
  expect(difference(part, whole)).toBeLessThanOrEqual(1e-3 * peak(whole));
});

test.each(seeds(8))("seed %i is reciprocal", (seed) => {
  const d = dice(seed);
  const [fields, a, b] = [surroundings(d), randomDipole(d), randomDipole(d)];
  const [there, back] = [
    [a, b],
    [b, a],
  ].map(([from, to]) => {
    const result = solved({ ...fields, sources: [from], monitors: [probe("p", to.center)] });
    const unit = from.polarization[0] === "H" ? lw.ETA_0 : 1;
    return {
      value: scale(inVolts(result.field("p", to.polarization)[0], to.polarization), unit),
      size: unit * peak(allFields(result, "p")),
    };
  });
  const sign = a.polarization[0] === b.polarization[0] ? 1 : -1;
  expect(difference(scale(there.value, sign), back.value)).toBeLessThanOrEqual(2e-3 * Math.max(there.size, back.size));
});

test.each(seeds(8))("seed %i has no gain: power only enters a box, and a closed cell never rings louder", (seed) => {
  const d = dice(seed);
  const sources = [dipole(d.component(), [0.03, -0.02, -0.5])];
  const monitors = [
    fluxBox("box", [0.5, 0.6, 0.5], { center: [0, 0, 0.1] }),
    fluxBox("out", [0.3, 0.3, 0.17], { center: sources[0].center }),
  ];
  const { flux } = solved({ ...surroundings(d, { wallKinds: ALL_WALLS }), sources, monitors });
  expect(Math.max(...flux("box"))).toBeLessThanOrEqual(1e-5 * peak(flux("out")));

  const closed = { ...surroundings(d, { wallKinds: [...CLOSED, BLOCH], loss: 0 }), sources, run_time: 1e-12 };
  const late = [3e-14, 9.7e-13].map((start, n) =>
    trace(`t${n}`, [0, 0, 0], { size: EVERYWHERE, start, stop: start + 3e-14, interval: 23 }),
  );
  const result = solved({ ...closed, monitors: late });
  const [before, after] = late.map(({ name }) =>
    allFields(result, name).reduce((sum, value) => sum + value * value, 0),
  );
  // E² + H² is not quite the energy, which also lies in ε and in the poles.
  expect([result.diverged, after <= 3 * before]).toEqual([false, true]);
});
