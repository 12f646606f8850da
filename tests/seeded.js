/** Random numbers from a seed. LEAPWAVE_EFFORT multiplies the number of cases that the seeded tests try. */

export const EFFORT = Number(process.env.LEAPWAVE_EFFORT ?? 1);

export const range = (length) => Array.from({ length }, (_, n) => n);
export const seeds = (count) => range(count * EFFORT);

export function generator(seed) {
  let state = seed >>> 0;
  const next = () => (state = (Math.imul(state, 1664525) + 1013904223) >>> 0) / 2 ** 32;
  for (let n = 0; n < 5; n++) next();
  const between = (low, high) => low + (high - low) * next();
  const whole = (low, high) => Math.floor(between(low, high + 1));
  return { between, whole, chance: (share) => next() < share, pick: (list) => list[whole(0, list.length - 1)] };
}
