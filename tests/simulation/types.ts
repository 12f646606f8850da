import { FluxMonitor, Medium, PEC, type Simulation, copy } from "../../dist/index.js";

declare const sim: Simulation;
declare const index: number;

copy(sim, { run_time: 1e-12 }) satisfies Simulation;
copy(Medium(), { permittivity: 2 }) satisfies Medium;
copy(sim, "structures/0/medium", { permittivity: 2 });
copy(sim, `structures/${index}/medium`, PEC);
copy(sim, "size/2", 3);
FluxMonitor({ name: "flux", size: [1, 1, 0], freqs: new Float64Array(2) });
// @ts-expect-error A misspelt field.
copy(sim, { runtime: 1 });
// @ts-expect-error A misspelt path.
copy(sim, "structure/0/medium", { permittivity: 2 });
// @ts-expect-error No medium has a radius.
copy(sim, "structures/0/medium", { radius: 2 });
// @ts-expect-error A size is a number.
copy(sim, "size/2", "wide");
