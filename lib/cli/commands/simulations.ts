import type { Command } from "commander";
import type { RunFlags } from "../run.js";
import { positiveNumber, serverOptions, simulationCommand, wholeNumber } from "./options.js";

export function addSimulationCommands(program: Command): void {
  serverOptions(simulationCommand(program, "run", "run a simulation and write its result"))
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
    .action(async (file: string, flags: RunFlags) => {
      process.exitCode = await (await import("../run.js")).runCommand(file, flags);
    });

  simulationCommand(program, "inspect", "show the grid, the time step and the cost, without running")
    .option("--threads <count>", "threads to estimate the time for (default: one per core)", wholeNumber)
    .action(async (file: string, flags: { json?: boolean; threads?: number }) => {
      process.exitCode = await (await import("../inspect.js")).inspectCommand(file, flags);
    });

  simulationCommand(program, "modes", "solve the waveguide modes of one plane, without running")
    .option("--monitor <name>", "a ModeSolverMonitor, ModeMonitor or ModeSource (default: the only one)")
    .option(
      "-o, --output <file>",
      "the result, a .hdf5, .h5 or .hdf5.gz file (default: NAME.modes.hdf5 in the current folder)",
    )
    .action(async (file: string, flags: { monitor?: string; output?: string; json?: boolean }) => {
      process.exitCode = await (await import("../modes.js")).modesCommand(file, flags);
    });

  simulationCommand(program, "validate", "list every error and warning").action(
    async (file: string, flags: { json?: boolean }) => {
      process.exitCode = await (await import("../validate.js")).validateCommand(file, flags);
    },
  );
}
