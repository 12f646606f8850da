import { type Command, InvalidArgumentError } from "commander";

export const JSON_HELP = "print one JSON object on standard output, and nothing else there";

export function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number of at least 1.");
  return Number(text);
}

export function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value < Infinity)) throw new InvalidArgumentError("Give a positive number, such as 0.5.");
  return value;
}

export const positiveNumbers = (text: string, earlier: number[] = []) => [...earlier, positiveNumber(text)];

/** Adds a command that takes one simulation file. */
export function simulationCommand(program: Command, name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<simulation>", "a Tidy3D simulation file, such as simulation.json or simulation.hdf5")
    .option("--json", JSON_HELP);
}
