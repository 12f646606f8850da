import { expectToSurvive } from "./harness.js";

test.each(["Engine", "Engine's methods", "footprint", "cuts", "rasteriser", "ModeSolver", "projection"])(
  "%s: damaged arguments work or throw, and never crash or hang",
  (target) => expectToSurvive(new URL("addon.js", import.meta.url), target),
);
