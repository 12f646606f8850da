import { projectionObstacle } from "../../projection/sheets.js";
import { diffractionObstacle } from "../diffraction.js";
import type { Simulation } from "../../model/types.js";
import { type Refusals, refusal } from "./refusal.js";

export function* refusedMonitors(sim: Simulation): Refusals {
  for (const [index, monitor] of sim.monitors.entries()) {
    const obstacle = monitor.type === "DiffractionMonitor" ? diffractionObstacle(sim, monitor) : undefined;
    if (obstacle) yield refusal(["monitors", index], ...obstacle);
  }
  for (const [index, monitor] of sim.monitors.entries()) {
    const obstacle = "proj_distance" in monitor ? projectionObstacle(sim, monitor.size.indexOf(0)) : undefined;
    if (obstacle) yield refusal(["monitors", index], ...obstacle);
  }
}
