import { Command, Option } from "commander";
import { LeapwaveError } from "../../model/diagnostics.js";
import { LOG_LEVELS, setLogLevel } from "../../model/log/display.js";
import { ALONE, launchOf } from "../../runtime/ranks/launcher.js";
import { SOLVER_VERSION } from "../../runtime/version.js";
import { guardFiles } from "../guard.js";
import { printable } from "../text.js";
import { addBatchCommands } from "./batches.js";
import { addBenchCommand } from "./bench.js";
import { addFileCommands } from "./files.js";
import { addGradientCommands } from "./gradients.js";
import { addMaterialCommands } from "./materials.js";
import { addPictureCommands } from "./pictures.js";
import { addSimulationCommands } from "./simulations.js";
import { addStudyCommands } from "./studies.js";

const EXIT_CODE_HELP = `
Exit codes: 0 done, 1 failed, 2 invalid input, 3 valid but unsupported or too large,
4 diverged (the file is still written), 5 the bench found a slowdown, 130 interrupted.`;

/** The commands that run simulations, and cannot share that work between ranks. */
const UNSPLIT = ["batch", "smatrix", "converge", "optimize", "bench"];

function refuseCopies(name: string): void {
  if (!UNSPLIT.includes(name) || !launchOf()) return;
  const message = `A launcher started several copies of "${name}", and each would do all the work.`;
  throw new LeapwaveError(
    "unsupported",
    `${message} Only run, forward and adjoint are split: start one copy. ${ALONE}`,
  );
}

export function declareCommands(): Command {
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
    .hook("preAction", (_, command) => {
      guardFiles(command);
      refuseCopies(command.name());
    })
    .configureHelp({ showGlobalOptions: true })
    .exitOverride();

  addSimulationCommands(program);
  addBatchCommands(program);
  addPictureCommands(program);
  addFileCommands(program);
  addMaterialCommands(program);
  addStudyCommands(program);
  addGradientCommands(program);
  addBenchCommand(program);
  return program;
}
