import { Command, CommanderError, Option } from "commander";
import { LOG_LEVELS, setLogLevel } from "../log/display.js";
import { LeapwaveError } from "../model/diagnostics.js";
import { SOLVER_VERSION } from "../runtime/version.js";
import { addBatchCommands } from "./commands/batches.js";
import { addBenchCommand } from "./commands/bench.js";
import { addFileCommands } from "./commands/files.js";
import { addMaterialCommands } from "./commands/materials.js";
import { addPictureCommands } from "./commands/pictures.js";
import { addSimulationCommands } from "./commands/simulations.js";
import { addStudyCommands } from "./commands/studies.js";
import { EXIT_CODES, failureJson, printJson, reportFailure } from "./report.js";
import { printable } from "./text.js";

const EXIT_CODE_HELP = `
Exit codes: 0 done, 1 failed, 2 invalid input, 3 valid but unsupported or too large,
4 diverged (the file is still written), 5 the bench found a slowdown, 130 interrupted.`;

const program = new Command("leapwave")
  .description("Run Tidy3D simulation files on your own CPU.")
  .version(SOLVER_VERSION)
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

// These only declare options. Each imports a command's module when it runs, so that none pays for loading the others.
addSimulationCommands(program);
addBatchCommands(program);
addPictureCommands(program);
addFileCommands(program);
addMaterialCommands(program);
addStudyCommands(program);
addBenchCommand(program);

// A reader that has gone, such as `head`, is no reason to lose a run.
for (const stream of [process.stdout, process.stderr]) {
  stream.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = EXIT_CODES.io;
  });
}

void program.parseAsync().catch((error: unknown) => {
  const json = process.argv.includes("--json");
  if (!(error instanceof CommanderError)) process.exitCode = reportFailure(error, json);
  else if (error.exitCode !== 0) {
    // Commander has already explained the mistake on standard error.
    const message = error.code === "commander.help" ? "Name a command." : error.message.replace(/^error: /, "");
    if (json) printJson(failureJson(new LeapwaveError("invalid", message)));
    process.exitCode = EXIT_CODES.invalid;
  }
});
