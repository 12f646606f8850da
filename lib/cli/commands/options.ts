import { type Command, InvalidArgumentError } from "commander";
import { MOST_PRIORITY } from "../../server/client/codes.js";

export const JSON_HELP = "print one JSON object on standard output, and nothing else there";

/** An action that loads its command only when it runs, so that none pays for loading the others. */
export function loading<Words extends unknown[]>(load: () => Promise<(...words: Words) => Promise<number>>) {
  return async (...words: Words) => {
    const command = await load();
    process.exitCode = await command(...words);
  };
}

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

export const repeated = (text: string, earlier: string[] = []) => [...earlier, text];

const wholeBetween = (least: number, most: number) => (text: string) => {
  if (/^-?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
  throw new InvalidArgumentError(`Give a whole number from ${least} to ${most}.`);
};

export const port = wholeBetween(0, 65535);

export function byteCount(text: string): number {
  const [, amount, prefix = "", binary] = /^([\d.e+]+) ?(?:([kmgt])(i?))?b?$/i.exec(text) ?? [];
  const bytes = Number(amount) * (binary ? 1024 : 1000) ** (prefix ? "kmgt".indexOf(prefix.toLowerCase()) + 1 : 0);
  if (!(bytes >= 1 && bytes < Infinity)) throw new InvalidArgumentError("Give a size, such as 500MB or 2GB.");
  return Math.floor(bytes);
}

/** For a command whose one job the ranks of a launcher share. */
export function rankOptions(command: Command): Command {
  return command
    .option("--ranks <count>", "how many ranks mpirun or srun must have started; 1 runs this copy alone", wholeNumber)
    .option(
      "--max-memory <size>",
      "refuse the job if a process would need more, such as 8GB (default: its share of the machine's)",
      byteCount,
    );
}

export function serverOptions(command: Command): Command {
  return command
    .option("--server <url>", "run on a leapwave server, such as http://127.0.0.1:7390")
    .option("--token <token>", "the server's token (default: that of your own local server, or LEAPWAVE_TOKEN)")
    .option(
      "--priority <number>",
      "on the server, from -100 to 100; higher starts first",
      wholeBetween(-MOST_PRIORITY, MOST_PRIORITY),
    );
}
