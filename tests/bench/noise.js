// Seeded stand-ins for timings, so that no test depends on a clock.

export function generator(seed) {
  let state = Math.imul(seed + 1, 0x9e3779b1) >>> 0;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  for (let n = 0; n < 5; n++) next();
  return next;
}

/**
 * A shared machine. Each process has a bias of up to 2%, each sample jitters by up to 3%, and a neighbour who comes and
 * goes adds 20% to 50% about a third of the time. `costs` holds the true seconds as [build][name of the case].
 */
export function noisyMachine(seed, costs, { rounds = 14, speed = 1 } = {}) {
  const random = generator(seed);
  let crowded = false;
  const sample = (seconds) => {
    if (random() < 0.5) crowded = random() < 1 / 3;
    return (seconds / speed) * (1 + 0.03 * random()) * (crowded ? 1.2 + 0.3 * random() : 1);
  };
  const timings = ({ name }) => {
    const biased = costs.map((cost) => cost[name] * (0.98 + 0.04 * random()));
    const taken = Array.from({ length: rounds }, () => biased.map(sample));
    return { work: 1, unit: "cells", seconds: costs.map((_, build) => taken.map((round) => round[build])) };
  };
  return async (cases) => ({ cases: cases.map(timings), yardstick: Array.from({ length: rounds }, () => sample(1)) });
}
