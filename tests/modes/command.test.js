import * as lw from "../../dist/index.js";
import { leapwaveIn } from "../programs.js";
import { scratchFolder } from "../scratch.js";
import { F, guide, monitor } from "./support.js";

const path = scratchFolder();

test("`modes` gives each warning once, those of its input too", async () => {
  const monitors = [monitor({ size: [1.8, Infinity], freqs: [F / 3] })];
  await lw.save(guide({ size: [2.4, 0], cores: [], monitors }), path("empty.json"));
  const { stderr, json } = leapwaveIn(path(), "modes", "empty.json", "--json");
  for (const code of ["monitor_frequency_range", "no_guided_mode"]) {
    expect(stderr.split(`[${code}]`)).toHaveLength(2);
    expect(json.warnings.filter((warning) => warning.code === code)).toHaveLength(1);
  }
});
