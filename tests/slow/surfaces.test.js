import { closedCell, crystal, dense, glassy, ringingEngine, silver } from "../physics/surface-cells.js";
import { generator, seeds } from "../seeded.js";

const MEDIA = {
  "ε up to 100": [dense],
  "ε up to 100 in poles": [glassy, dense],
  crystals: [crystal, dense],
  silver: [() => silver(), dense],
  "silver without loss": [() => silver(1e-12)],
};
const CASES = Object.keys(MEDIA).flatMap((name) => seeds(4).map((seed) => [name, seed]));

test.each(CASES)("curved shapes of %s, seed %i, ring no louder after a million steps", (name, seed) => {
  const d = generator(1000 + seed);
  const { engine, loudness } = ringingEngine(d, closedCell(d, seed % 2 ? [10, 9, 12] : [24, 28, 0], MEDIA[name]));
  const before = loudness();
  engine.advance(1e6);
  expect(loudness()).toBeLessThan(1.2 * before);
  engine.dispose();
});
