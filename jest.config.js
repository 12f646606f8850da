// Tests run the compiled package in dist/, as the pool's workers must.
export default {
  roots: ["tests"],
  testMatch: ["**/*.test.js"],
  testPathIgnorePatterns: process.env.LEAPWAVE_SLOW ? [] : ["tests/slow/"],
  setupFiles: ["./tests/quiet.js"],
  transform: {},
  testSequencer: "./tests/longest-first.js",
  // Each run takes every core, so more workers would only wait for each other.
  maxWorkers: 2,
  testTimeout: 240_000,
  // Numeric loops are many times slower when every use of Math crosses jest's sandbox.
  sandboxInjectedGlobals: ["Math"],
};
