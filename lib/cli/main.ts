#!/usr/bin/env node
import { createRequire } from "node:module";
import { Command, CommanderError, InvalidArgumentError, Option } from "commander";
import { LOG_LEVELS, setLogLevel } from "../log/display.js";
import { LeapwaveError } from "../model/diagnostics.js";
import type { ConvergeFlags } from "./converge.js";
import type { ExportFlags } from "./export.js";
import type { FitFlags } from "./fit.js";
import type { LayoutFlags } from "./layout.js";
import type { MaterialsFlags } from "./materials.js";
import { EXIT_CODES, failureJson, printJson, reportFailure } from "./report.js";
import type { RunFlags } from "./run.js";
import type { SMatrixFlags } from "./smatrix.js";
import { printable } from "./text.js";

const { version } = createRequire(import.meta.url)("../../package.json") as { version: string };

const EXIT_CODE_HELP = `
Exit codes: 0 done, 1 failed, 2 invalid input, 3 valid but unsupported or too large,
4 diverged (the file is still written), 130 interrupted.`;

const JSON_HELP = "print one JSON object on standard output, and nothing else there";

function wholeNumber(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number of at least 1.");
  return Number(text);
}

function poleCount(text: string): number {
  if (!/^\d+$/.test(text)) throw new InvalidArgumentError("Give a whole number.");
  return Number(text);
}

function positiveNumber(text: string): number {
  const value = Number(text);
  if (!(value > 0 && value < Infinity)) throw new InvalidArgumentError("Give a positive number, such as 0.5.");
  return value;
}

const positiveNumbers = (text: string, earlier: number[] = []) => [...earlier, positiveNumber(text)];

const program = new Command("leapwave")
  .description("Run Tidy3D simulation files on your own CPU.")
  .version(version)
  .addHelpText("afterAll", EXIT_CODE_HELP)
  .showHelpAfterError("(add --help for the usage)")
  .configureOutput({ outputError: (text, write) => write(text.split("\n").map(printable).join("\n")) })
  .addOption(
    new Option("--log-level <level>", "show every warning, fold repeats (the default), or show only errors").choices(
      LOG_LEVELS,
    ),
  )
  .on("option:log-level", setLogLevel)
  .configureHelp({ showGlobalOptions: true })
  .exitOverride();

function command(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .argument("<simulation>", "a Tidy3D simulation file, such as simulation.json or simulation.hdf5")
    .option("--json", JSON_HELP);
}

// Each command's module is imported when it runs, so that none pays for loading the others.
command("run", "run a simulation and write its result")
  .option(
    "-o, --output <file>",
    "the result, a .hdf5, .h5 or .hdf5.gz file (default: NAME.result.hdf5 in the current folder)",
  )
  .option("--threads <count>", "threads to step with (default: one per core)", wholeNumber)
  .action(async (file: string, flags: RunFlags) => {
    process.exitCode = await (await import("./run.js")).runCommand(file, flags);
  });

command("inspect", "show the grid, the time step and the cost, without running")
  .option("--threads <count>", "threads to estimate the time for (default: one per core)", wholeNumber)
  .action(async (file: string, flags: { json?: boolean; threads?: number }) => {
    process.exitCode = await (await import("./inspect.js")).inspectCommand(file, flags);
  });

command("modes", "solve the waveguide modes of one plane, without running")
  .option("--monitor <name>", "a ModeSolverMonitor, ModeMonitor or ModeSource (default: the only one)")
  .option(
    "-o, --output <file>",
    "the result, a .hdf5, .h5 or .hdf5.gz file (default: NAME.modes.hdf5 in the current folder)",
  )
  .action(async (file: string, flags: { monitor?: string; output?: string; json?: boolean }) => {
    process.exitCode = await (await import("./modes.js")).modesCommand(file, flags);
  });

command("validate", "list every error and warning").action(async (file: string, flags: { json?: boolean }) => {
  process.exitCode = await (await import("./validate.js")).validateCommand(file, flags);
});

program
  .command("convert")
  .description("save a simulation, a result or any part in another format, as the current version")
  .argument("<input>", "a .json, .yaml, .hdf5 or .hdf5.gz file")
  .argument("<output>", "the file to write; its extension gives the format")
  .option("--json", JSON_HELP)
  .action(async (input: string, output: string, flags: { json?: boolean }) => {
    process.exitCode = await (await import("./convert.js")).convertCommand(input, output, flags);
  });

const instant = (text: string) => (/^0+(\.0*)?$/.test(text) ? 0 : positiveNumber(text));

program
  .command("export")
  .description("write monitor data as CSV, or fields as VTK for ParaView")
  .argument("<result>", "a result of leapwave or Tidy3D, such as result.hdf5")
  .requiredOption("-o, --output <file>", "a .csv, .vtr, .pvd or .vtk file")
  .option("--monitor <name>", "the monitor to write (default: all for CSV, and the only one with fields for VTK)")
  .option("--frequency <Hz>", "for VTK, write only the nearest frequency", positiveNumber)
  .option("--time <s>", "for VTK, write only the nearest time", instant)
  .option("--json", JSON_HELP)
  .action(async (file: string, flags: ExportFlags) => {
    process.exitCode = await (await import("./export.js")).exportCommand(file, flags);
  });

const MEDIUM_HELP = "save the medium as a .json, .yaml or .hdf5 file";

program
  .command("fit")
  .description("fit measured n and k with a passive PoleResidue medium")
  .argument("<file>", "a table in CSV or text, or a YAML file from refractiveindex.info")
  .option("-o, --output <file>", MEDIUM_HELP)
  .option("--unit <unit>", "the unit of the wavelengths, where the file names none: nm, um, angstrom, m, eV...")
  .option("--columns <list>", "what each column holds, such as wavelength,skip,n,k")
  .option("--range <µm...>", "the shortest and longest wavelength to fit (default: all)", positiveNumbers)
  .option("--tolerance <share>", "the rms error in n + ik to meet (default: 0.01)", positiveNumber)
  .option("--max-poles <count>", "the most poles to use, up to 16 (default: 8)", poleCount)
  .option("--effort <level>", "from 1 to 5: more tries more starting poles (default: 1)", wholeNumber)
  .option("--json", JSON_HELP)
  .action(async (file: string, flags: FitFlags) => {
    process.exitCode = await (await import("./fit.js")).fitCommand(file, flags);
  });

program
  .command("materials")
  .description("list the library of materials, or evaluate or save one")
  .argument("[name]", "a material, such as Au or cSi")
  .argument("[variant]", "one of its variants, such as JohnsonChristy1972")
  .option("--at <µm...>", "wavelengths at which to give n, k and the permittivity", positiveNumbers)
  .option("--range <µm...>", "fit afresh between two wavelengths, usually with fewer poles", positiveNumbers)
  .option("--tolerance <share>", "the error that a fresh fit may add", positiveNumber)
  .addOption(new Option("--optic-axis <axis>", "the optic axis of LiNbO3").choices(["x", "y", "z"]))
  .option("-o, --output <file>", MEDIUM_HELP)
  .option("--json", JSON_HELP)
  .action(async (name: string | undefined, variant: string | undefined, flags: MaterialsFlags) => {
    process.exitCode = await (await import("./materials.js")).materialsCommand(name, variant, flags);
  });

program
  .command("layout")
  .description("build a simulation from a GDSII layout, and list its layers and ports")
  .argument("<layout>", "a .gds or .gds.gz file")
  .requiredOption("--stack <file>", "the layer stack, in JSON or YAML")
  .option("-o, --output <file>", "save the simulation as a .json, .yaml or .hdf5 file")
  .option("--cell <name>", "the cell to simulate (default: the only top cell)")
  .option("--json", JSON_HELP)
  .action(async (file: string, flags: LayoutFlags) => {
    process.exitCode = await (await import("./layout.js")).layoutCommand(file, flags);
  });

program
  .command("smatrix")
  .description("find the S-parameters of a layout or a simulation")
  .argument("<input>", "a GDS file, or a simulation whose ModeMonitors are the ports")
  .requiredOption("-o, --output <file>", "a Touchstone file, such as out.s3p for three ports, or a .csv file")
  .option("--stack <file>", "the layer stack of a GDS file")
  .option("--cell <name>", "the cell of a GDS file (default: its top cell)")
  .option("--ports <file>", "a JSON list of ports, in place of the input's own")
  .option("--wavelengths <µm>", "one wavelength, or FIRST,LAST,COUNT (default: those of the input)")
  .option(
    "--symmetry <pairs>",
    "ports that a symmetry swaps, such as a=b,c=d; repeat it for each symmetry",
    (text: string, earlier: string[] = []) => [...earlier, text],
  )
  .option("--threads <count>", "threads for all the runs together (default: one per core)", wholeNumber)
  .option("--json", JSON_HELP)
  .action(async (file: string, flags: SMatrixFlags) => {
    process.exitCode = await (await import("./smatrix.js")).smatrixCommand(file, flags);
  });

command("converge", "refine the grid, and give a result with its order of convergence and an error bar")
  .requiredOption("--monitor <name>", "the monitor to read")
  .option("--field <name>", "an array of its data, such as Ex or n_complex (default: flux, amps or the only one)")
  .option("--at <coordinates>", "such as f=2e14,x=0.5,direction=- (default: the middle frequency and the centre)")
  .option("--part <part>", "real, imag, abs, power or phase (default: abs, or real for an effective index)")
  .option("--levels <count>", "how many grids, from 3 to 12 (default: 3)", wholeNumber)
  .option("--ratio <ratio>", "by how much each level divides the step, from 1.1 to 4 (default: 1.5)", positiveNumber)
  .option("--max-seconds <s>", "refuse the study if it may take longer", positiveNumber)
  .option("--threads <count>", "threads to step with (default: one per core)", wholeNumber)
  .action(async (file: string, flags: ConvergeFlags) => {
    process.exitCode = await (await import("./converge.js")).convergeCommand(file, flags);
  });

// A reader that has gone, such as `head`, is no reason to lose a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = EXIT_CODES.io;
  });
}

try {
  await program.parseAsync();
} catch (error) {
  const json = process.argv.includes("--json");
  if (!(error instanceof CommanderError)) process.exitCode = reportFailure(error, json);
  else if (error.exitCode !== 0) {
    // Commander has already explained the mistake on standard error.
    const message = error.code === "commander.help" ? "Name a command." : error.message.replace(/^error: /, "");
    if (json) printJson(failureJson(new LeapwaveError("invalid", message)));
    process.exitCode = EXIT_CODES.invalid;
  }
}
