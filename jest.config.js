// Tests run the compiled package in dist/, as the pool's workers must.
export default {
  roots: ["tests"],
  testMatch: ["**/*.test.js"],
  setupFiles: ["./tests/quiet.js"],
  transform: {},
  testTimeout: 120_000,
  // Numeric loops are many times slower when every use of Math crosses jest's sandbox.
  sandboxInjectedGlobals: ["Math"],
};
