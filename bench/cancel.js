// How soon the process is idle after a large run is aborted, during its set-up and during its steps.
import { setTimeout as sleep } from "node:timers/promises";
import * as lw from "../dist/index.js";
import { round } from "./support.js";

lw.setLogLevel("error");
const simulation = lw.Simulation({
  size: [14, 14, 14],
  grid_spec: lw.uniformGridSpec(0.05),
  structures: [{ geometry: lw.Sphere({ radius: 5 }), medium: lw.Medium({ permittivity: 2 }) }],
  sources: [lw.PointDipole({ polarization: "Ez", source_time: lw.GaussianPulse({ freq0: 3e14, fwidth: 3e13 }) })],
  run_time: 1e-9,
  shutoff: 0,
});

const rows = [];
for (const after of [0.3, 0.6, 1, 2, 4]) {
  const controller = new AbortController();
  const ended = lw.run(simulation, { signal: controller.signal }).catch(({ code }) => code);
  await sleep(1000 * after);
  const start = performance.now();
  controller.abort();
  const code = await ended;
  const seconds = (performance.now() - start) / 1000;
  const before = process.cpuUsage();
  await sleep(500);
  const { user, system } = process.cpuUsage(before);
  rows.push({
    "aborted after s": after,
    code,
    "ended in s": round(seconds),
    "cores busy then": round((user + system) / 5e5),
  });
}
console.table(rows);
