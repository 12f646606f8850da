import type { Command } from "commander";
import {
  byteCount,
  loading,
  positiveNumber,
  rankOptions,
  serverOptions,
  simulationCommand,
  wholeNumber,
} from "./options.js";

export function addSimulationCommands(program: Command): void {
  rankOptions(serverOptions(simulationCommand(program, "run", "run a simulation and write its result")))
    .option(
      "-o, --output <file>",
      "the result, a .hdf5, .h5 or .hdf5.gz file (default: NAME.result.hdf5 in the current folder)",
    )
    .option("--threads <count>", "threads to step with (default: one per core)", wholeNumber)
    .option(
      "--checkpoint <file>",
      "save the state here at intervals, when stopped and at the end; resume from it if it exists",
    )
    .option("--events", "print progress and warnings as lines of JSON, for a program to follow")
    .option("--checkpoint-interval <s>", "seconds between checkpoints (default: 300)", positiveNumber)
    .action(loading(async () => (await import("../run.js")).runCommand));

  simulationCommand(program, "inspect", "show the grid, the time step and the cost, without running")
    .option("--threads <count>", "threads to estimate the time for (default: one per core)", wholeNumber)
    .option("--ranks <count>", "estimate a run that is split between so many machines like this one", wholeNumber)
    .option("--link <Gbit/s>", "with --ranks, the speed of each machine's network (default: 10)", positiveNumber)
    .option("--max-memory <size>", "the memory of each machine, such as 256GB (default: this one's)", byteCount)
    .option("--resolve-conductors", "lay the automatic axes out for the conductors first, as studies with ports do")
    .action(loading(async () => (await import("../inspect.js")).inspectCommand));

  simulationCommand(program, "modes", "solve the waveguide modes of one plane, without running")
    .option("--monitor <name>", "a ModeSolverMonitor, ModeMonitor or ModeSource (default: the only one)")
    .option(
      "-o, --output <file>",
      "the result, a .hdf5, .h5 or .hdf5.gz file (default: NAME.modes.hdf5 in the current folder)",
    )
    .action(loading(async () => (await import("../modes.js")).modesCommand));

  simulationCommand(program, "validate", "list every error and warning").action(
    loading(async () => (await import("../validate.js")).validateCommand),
  );
}
