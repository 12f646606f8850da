/** Sources as Tidy3D's client writes them, and their results as it reads them. */
import * as lw from "../../dist/index.js";
import { python, withClient } from "../client.js";
import { difference } from "../physics/support.js";
import { scratchFolder } from "../scratch.js";

const at = scratchFolder();
const SCRIPT = new URL("sources.py", import.meta.url);

withClient(
  "each wave brings 1 W across its band, and its result opens as it was submitted",
  async () => {
    const { names, signals } = python(SCRIPT, "write", at(""));
    for (const { pulse, times, values } of signals) {
      const ours = lw.GaussianPulse(pulse);
      expect(
        difference(
          times.map((time) => lw.amplitudeAt(ours, time)),
          values,
        ),
      ).toBeLessThan(1e-9);
    }
    for (const name of names) {
      await lw.run(await lw.loadSimulation(at(`${name}.json`)), { output: at(`${name}.hdf5`), threads: 1 });
    }
    const found = python(SCRIPT, "read", at(""));
    for (const [name, { same, warnings, decay, flux }] of Object.entries(found)) {
      expect({ name, same, warnings }).toEqual({ name, same: true, warnings: [] });
      expect(decay).toBeLessThan(1e-5);
      expect(difference(flux, -1)).toBeLessThan(1e-3);
    }
    expect(difference([found.astigmatic.likeness, found.lens.likeness], 1)).toBeLessThan(2e-4);
    const { power, theta, ux } = found.fixed;
    expect(difference(power, 1)).toBeLessThan(1e-3);
    expect(difference(theta, 0.3)).toBeLessThan(1e-9);
    expect(difference(ux, -Math.sin(0.3))).toBeLessThan(1e-9);
  },
  180_000,
);
