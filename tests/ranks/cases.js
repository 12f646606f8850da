/** Seeded cases, each of which gives its outcome with any engines: those of this process, or those of some ranks. */
import * as lw from "../../dist/index.js";
import { planAdjoint, planForward } from "../../dist/plan/adjoint/plan.js";
import { planRun } from "../../dist/plan/plan.js";
import { adjointSolver } from "../../dist/solver/adjoint/adjoint.js";
import { forwardSolver } from "../../dist/solver/adjoint/forward.js";
import { copyOfState, writeState } from "../../dist/solver/engine-state.js";
import { ENGINES_HERE } from "../../dist/solver/engines.js";
import { Series } from "../../dist/solver/fixed-angle/series.js";
import { heldPieces } from "../../dist/solver/saved-run.js";
import { Solver } from "../../dist/solver/solver.js";
import { randomSpec } from "../engine/random-spec.js";
import { OUTPUTS, PARAMETERS, randomCase, randomObjective } from "../gradient/random-cases.js";
import * as random from "../physics/random-simulation.js";
import * as s from "../physics/support.js";
import { generator, range } from "../seeded.js";

const { F0 } = s;
const EVERYWHERE = [Infinity, Infinity, Infinity];
const MANY = range(33).map((n) => F0 * (0.8 + n / 80));

/** The state passes from one process to the ranks and back, so each takes a third of the steps or more. */
function engine(seed, { engines, threads }) {
  const { whole, pick } = generator(seed);
  const [vectorAxis, across] = [whole(0, 2), whole(1, 2)];
  const sizes = range(3).map((axis) => {
    if (axis === vectorAxis) return whole(1, 20);
    return axis === (vectorAxis + across) % 3 ? whole(16, pick([40, 150])) : pick([1, 2, 3, whole(4, 16)]);
  });
  const stretches = [whole(1, 9), whole(1, 70), whole(1, 70), whole(1, 20)];
  const steps = stretches.reduce((sum, each) => sum + each);
  // A width makes even a small grid use every thread.
  const spec = { ...randomSpec(seed, sizes, steps), threads, tuning: { vectorAxis, tileWidth: 4 } };
  const { patch } = spec.recorders[0];
  const midway = (n) => [n, n + 1].filter((column) => column >= 0).map((column) => ({ column, real: 0.5, imag: 0 }));
  const reduction = sizes.map((size) => range(size).map((n) => midway(n - 1)));
  const plain = spec.recorders.push({ patch, transform: 0 }, { patch, transform: 0, reduction, packed: true }) - 2;
  const seen = [];
  let [step, state] = [0, undefined];
  for (const [maker, lengths] of [
    [ENGINES_HERE, stretches.slice(0, 1)],
    [engines, stretches.slice(1, 3)],
    [ENGINES_HERE, stretches.slice(3)],
  ]) {
    const one = maker.create(spec);
    if (state) writeState(one, spec, step, state);
    // As from a checkpoint of version 1.
    one.writeUnreduced(plain + 1, 1, one.readSums(plain, 1));
    for (const length of lengths) seen.push(one.advance(length), one.hottestCell(), (step += length));
    seen.push(spec.recorders.map(({ clock }, n) => (clock ? one.takeTrace(n) : one.spectrum(n, 1))));
    seen.push(one.peek(spec.recorders[2].patch).map((value) => value + 0));
    state = copyOfState(one, spec);
    one.dispose();
  }
  return seen;
}

function finished(solver) {
  while (!solver.done) solver.advance();
  const { summary, ...outcome } = solver.finish();
  solver.dispose();
  return { ...outcome, steps: summary.steps, decay: summary.final_decay };
}

function solved(simulation, options) {
  const plan = planRun(simulation);
  return finished(plan.bands ? new Series(plan, plan.bands, options) : new Solver(plan, options));
}

/** Stops the engines' run after its first batch, and goes on in this process and then with the engines again. */
function resumed(simulation, options) {
  const plan = planRun(simulation);
  let solver = new Solver(plan, options);
  for (const engines of [ENGINES_HERE, options.engines]) {
    solver.advance();
    const { run, pieces } = solver.save();
    const held = heldPieces(pieces);
    solver.dispose();
    solver = new Solver(plan, { ...options, engines, strides: run.strides, guard: run.guard });
    solver.restore(run, held);
  }
  return finished(solver);
}

const lossyMetal = () => lw.LossyMetalMedium({ conductivity: 50, frequency_range: [F0 / 2, 2 * F0] });

function scene(seed) {
  const mirrors = range(3).map((axis) => (seed % 3 === 0 ? [0, 1, -1][(seed / 3 + 2 * axis) % 3] : 0));
  const d = random.dice(seed, 0, mirrors);
  const wallKinds = d.isMirrored ? random.RECIPROCAL : [...random.RECIPROCAL, random.BLOCH];
  const moreMedia = [d.pick(random.ACTIVE_MEDIA), lossyMetal, () => lw.PMCMedium()];
  const everywhere = { center: [0, 0, 0], size: EVERYWHERE };
  const base = lw.Simulation({
    ...random.surroundings(d, { wallKinds, moreMedia }),
    grid_spec: lw.uniformGridSpec(d.between(0.035, 0.05)),
    symmetry: mirrors,
    run_time: 2e-14,
    sources: [random.randomDipole(d, d.triple(0.05, 0.35))],
    monitors: [s.probe("all", [0, 0, 0], { size: EVERYWHERE })],
  });
  const monitors = [
    ...range(3).map((n) => random.randomMonitor(d, `m${n}`)),
    lw.FieldMonitor({
      name: "compact",
      ...everywhere,
      freqs: MANY,
      fields: [d.component()],
      interval_space: [1, 2, 3],
    }),
    lw.FluxMonitor({ name: "blended", ...s.plane(d.axis(), 0), freqs: range(90).map((n) => F0 * (0.8 + n / 200)) }),
    lw.FieldTimeMonitor({ name: "film", ...everywhere, interval: 70, colocate: d.chance(0.5) }),
    lw.AuxFieldTimeMonitor({ name: "carriers", ...everywhere, interval: 90, fields: ["Nfx"] }),
    lw.MediumMonitor({ name: "media", ...everywhere, freqs: [F0] }),
  ];
  const lit = random.withThoseThatFit(base, "sources", [random.randomSource(d), random.randomSource(d)]);
  return random.withThoseThatFit(lit, "monitors", monitors);
}

const drude = (plasma) => lw.Drude({ coeffs: [[plasma * F0, 1e12]] });
const flat = (fields) =>
  s.space({
    size: [0.6, 0.7, 0],
    dl: 0.01,
    sources: [s.dipole("Ey", [0, 0.01, 0])],
    monitors: [
      s.probe("p", [0, 0, 0], { size: EVERYWHERE }),
      s.trace("t", [0, 0, 0], { size: [0.6, 0.2, 0], interval: 500 }),
    ],
    run_time: 4e-14,
    shutoff: 0,
    ...fields,
  });

/** The gap carries backward waves, which a PML amplifies. */
const gap = (plasma, fields) =>
  flat({
    size: [0.5, 0.5, 0],
    walls: { y: [lw.PECBoundary()] },
    structures: [-1, 1].map((side) => s.block([0, 0.53 * side, 0], [Infinity, 1, Infinity], drude(plasma))),
    ...fields,
  });

/** Each with what its log must say. */
export const SPECIAL = [
  [() => gap(4, { run_time: 2e-13 }), /pml_amplified|PML/],
  [() => gap(1.25, { run_time: 6e-13, sources: [s.dipole("Ex")] }), /started again/],
  [
    () =>
      flat({
        structures: [s.block([0.1, 0.2, 0], [0.3, 0.2, 1], { conductivity: -0.1, allow_gain: true })],
        run_time: 3e-13,
      }),
    /diverged/,
  ],
  [() => flat({ run_time: 1e-12, shutoff: 1e-5 }), /decayed below/],
  // So small a disc escapes the sample that the cuts are planned from.
  [
    () =>
      flat({
        size: [3, 3, 0],
        structures: [
          { geometry: lw.Sphere({ center: [0.31, 0.02, 0], radius: 0.012 }), medium: lw.Medium({ permittivity: 9 }) },
        ],
        run_time: 1e-14,
      }),
    /cells/,
  ],
  [
    () =>
      flat({
        size: [0.6, 0, 1],
        dl: 0.02,
        walls: { x: [lw.Periodic()] },
        shutoff: 1e-5,
        run_time: 3e-13,
        structures: [s.block([0, 0, 0], [0.3, Infinity, 0.2], { permittivity: 2.25 })],
        sources: [s.planeWave(2, -0.3, { angle_theta: 0.4, angular_spec: lw.FixedAngleSpec() })],
        monitors: [s.fluxPlane("T", 2, 0.4), s.probe("p", [0, 0, 0], { size: EVERYWHERE })],
      }),
    /series took/,
  ],
];

function gradient(seed, options) {
  const kinds = { parameter: PARAMETERS[seed % PARAMETERS.length], output: OUTPUTS[seed % OUTPUTS.length], flat: true };
  const { at, parameters } = randomCase(seed, kinds);
  const [simulation, request] = [at(0), { parameters }];
  const first = planForward(simulation, request);
  const forward = finished(forwardSolver(first, first.task, options));
  const { cotangents } = randomObjective(seed)(forward.data);
  const second = planAdjoint(simulation, request, forward.tape, cotangents);
  return [cotangents, forward.tape, finished(adjointSolver(second, second.task, options))];
}

export const CASES = {
  engine,
  simulation: (seed, options) => (seed % 2 === 0 ? solved : resumed)(scene(seed), options),
  special: (seed, options) => solved(SPECIAL[seed][0](), options),
  gradient,
};
