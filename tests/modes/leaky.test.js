import { describe, expect, test } from "@jest/globals";
import { F, guide, K, modes, slabIndex } from "./support.js";

const across = (width, spec, freqs) => ({ size: [width, Infinity], spec, freqs });

describe("a slab above a denser substrate", () => {
  const [gap, n] = [0.7, slabIndex(4, 1, 0.4)];
  const cores = [
    [4, [0.4, Infinity]],
    [9, [8, Infinity], [4.2 + gap, 0]],
  ];
  const sim = guide({ size: [8, 0], cores, dl: 0.02 });

  /** Each bounce loses the barrier's transmission, and one comes every 2 (thickness + 2 / decay) β / inside. */
  function tunnelling(k) {
    const index = slabIndex(4, 1, 0.4, { k });
    const [inside, decay, outside] = [4, 1, 9].map((eps) => k * Math.sqrt(Math.abs(eps - index ** 2)));
    const step = (wave) => (4 * wave * decay) / (wave ** 2 + decay ** 2);
    const transmission = step(inside) * step(outside) * Math.exp(-2 * decay * gap);
    return (transmission * inside) / (4 * (0.4 + 2 / decay) * k * k * index);
  }

  test.each([[0], [12]])("has its own mode first, with %i layers of PML", (layers) => {
    const found = modes(sim, across(6, { num_pml: [layers, 0] }));
    expect(found.n[0]).toBeCloseTo(n, 2);
    expect(found.codes).toEqual([]);
  });

  test("has the loss of tunnelling across a band, with a PML that touches the core", () => {
    const freqs = [0.9, 0.95, 1, 1.05, 1.1].map((share) => share * F);
    const { rows, codes } = modes(sim, { ...across(2.2, { num_pml: [12, 0] }, freqs), center: [0.6, 0] });
    for (const { frequency, k_eff } of rows) expect(k_eff / tunnelling((K * frequency) / F)).toBeCloseTo(1, 1);
    expect(codes).toEqual([]);
  });

  test("has the modes of the PML last, and names them", () => {
    const { n: found, set } = modes(sim, across(6, { num_pml: [12, 0], num_modes: 3 }));
    expect(found[0]).toBeCloseTo(n, 2);
    expect(found[1]).toBeCloseTo(slabIndex(4, 1, 0.4, { ratio: 4 }), 2);
    expect(found[2]).toBeGreaterThan(2);
    expect(set.warnings).toMatchObject([{ code: "pml_mode", message: expect.stringContaining("mode_index 2 at") }]);
  });

  test("is ordered as a sort_spec says", () => {
    const sorted = (sort_spec) => modes(sim, across(6, { num_pml: [12, 0], num_modes: 3, sort_spec })).n;
    const falling = sorted({ sort_order: "descending" });
    expect(falling).toEqual(falling.toSorted((a, b) => b - a));
    expect(sorted({ sort_order: "ascending" })).toEqual(falling.toReversed());
  });
});

test.each([0.5, 0.7, 1])("a lossless slab has no loss or gain from a PML that ends %f µm from its centre", (half) => {
  const sim = guide({ size: [4, 0], cores: [[4, [0.4, Infinity]]], dl: 0.02 });
  const { rows, codes } = modes(sim, across(2 * half, { num_pml: [12, 0] }));
  expect(rows[0].k_eff).toBeGreaterThanOrEqual(0);
  expect(rows[0].k_eff).toBeLessThan(1e-9);
  expect(codes).toEqual([]);
});

test("a bend's index and loss do not depend on the plane's width, or on the bend's side", () => {
  const sim = guide({ size: [14, 0], cores: [[2, [0.6, Infinity]]], dl: 0.04 });
  const bent = (width, bend_radius) => modes(sim, across(width, { bend_radius, bend_axis: 1, num_pml: [12, 0] }));
  const [narrow, ...others] = [bent(3.6, 6), bent(7, 6), bent(10, -6)].map(({ rows }) => rows[0]);
  expect(narrow.n_eff).toBeCloseTo(slabIndex(2, 1, 0.6), 1);
  for (const { n_eff, k_eff } of others) {
    expect(n_eff).toBeCloseTo(narrow.n_eff, 3);
    expect(Math.abs(k_eff / narrow.k_eff - 1)).toBeLessThan(0.1);
  }
});
