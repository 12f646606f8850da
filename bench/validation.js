/** How the time to validate, copy and hash grows with the number of structures, each of which raises a warning. */
import { C_0, copy, hash, setLogLevel, validateSimulation } from "../dist/index.js";

const COUNTS = [2_500, 10_000, 40_000];
const ROUNDS = 5;

/** Pillars that end exactly on the domain's top face. */
function pillars(count) {
  const side = Math.ceil(Math.sqrt(count));
  const position = (index) => -4 + (8 * index) / side;
  const structures = Array.from({ length: count }, (_, n) => ({
    type: "Structure",
    geometry: { type: "Box", center: [position(n % side), position(Math.floor(n / side)), 0.5], size: [0.02, 0.02, 1] },
    medium: { type: "Medium", permittivity: 2 },
  }));
  const source_time = { type: "GaussianPulse", freq0: C_0, fwidth: C_0 / 10 };
  const grid = { type: "UniformGrid", dl: 0.05 };
  return {
    type: "Simulation",
    size: [10, 10, 2],
    run_time: 1e-12,
    grid_spec: { type: "GridSpec", grid_x: grid, grid_y: grid, grid_z: grid },
    sources: [{ type: "PointDipole", polarization: "Ez", source_time }],
    structures,
  };
}

function bestMilliseconds(work) {
  const times = Array.from({ length: ROUNDS }, () => {
    const start = performance.now();
    work();
    return performance.now() - start;
  });
  return Math.min(...times);
}

function compare() {
  setLogLevel("error");
  const rows = COUNTS.map((count) => {
    const input = pillars(count);
    const { simulation, warnings } = validateSimulation(input);
    if (warnings.length !== count) throw new Error(`Expected ${count} warnings, but found ${warnings.length}.`);
    const validate = bestMilliseconds(() => validateSimulation(input));
    const copying = bestMilliseconds(() => copy(simulation, "structures/0/medium", { permittivity: 3 }));
    return { count, validate, copying, hashing: bestMilliseconds(() => hash(simulation)) };
  });
  const rounded = (value) => Number(value.toFixed(2));
  console.table(
    rows.map(({ count, validate, copying, hashing }) => ({
      structures: count,
      "validate, ms": rounded(validate),
      "per structure, over the first": rounded(validate / count / (rows[0].validate / rows[0].count)),
      "copy over validate": rounded(copying / validate),
      "hash over validate": rounded(hashing / validate),
    })),
  );
}

// With --input, it prints the case of 10,000 structures for another program to time.
if (process.argv.includes("--input")) console.log(JSON.stringify(pillars(10_000)));
else compare();
