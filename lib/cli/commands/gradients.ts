import type { Command } from "commander";
import { JSON_HELP, loading, rankOptions, serverOptions, simulationCommand, wholeNumber } from "./options.js";

const runOptions = (command: Command) =>
  rankOptions(serverOptions(command))
    .option("--threads <count>", "threads to step with (default: one per core)", wholeNumber)
    .option("--events", "print progress and warnings as lines of JSON, for a program to follow");

export function addGradientCommands(program: Command): void {
  const forward = simulationCommand(program, "forward", "run a simulation, and keep a tape for its gradients")
    .requiredOption("--request <file>", "the parameters to differentiate by, as JSON")
    .requiredOption("--tape <file>", "where to write the tape")
    .option(
      "-o, --output <file>",
      "the result, a .hdf5, .h5 or .hdf5.gz file (default: NAME.result.hdf5 in the current folder)",
    );
  runOptions(forward).action(loading(async () => (await import("../gradients.js")).forwardCommand));

  const adjoint = program
    .command("adjoint")
    .description("turn an objective's derivatives by the data into those by the parameters")
    .argument("<tape-file>", 'the tape that "leapwave forward" wrote')
    .option("--json", JSON_HELP)
    .requiredOption("--cotangents <file>", "the derivatives by the data, an HDF5 file")
    .requiredOption("-o, --output <file>", "the derivatives by the parameters, a .hdf5, .h5 or .hdf5.gz file");
  runOptions(adjoint).action(loading(async () => (await import("../gradients.js")).adjointCommand));
}
