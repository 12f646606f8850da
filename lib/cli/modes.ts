import { C_0 } from "../model/constants.js";
import type { ModeSummary } from "../results/modes.js";
import { showWarnings } from "../model/log/display.js";
import { Control } from "../runtime/control.js";
import { startPool } from "../runtime/pool.js";
import { outputPathOf, withOutput } from "./default-output.js";
import { asOneJob } from "./ranks.js";
import { EXIT_CODES, printJson } from "./report.js";
import { interruption } from "./signals.js";
import { columns } from "./text.js";

export interface ModesFlags {
  readonly monitor?: string;
  readonly output?: string;
  readonly json?: boolean;
}

type Column = [heading: string, cell: (row: ModeSummary) => string | undefined];

const COMMON: readonly Column[] = [
  ["Mode", (row) => String(row.mode_index)],
  ["Index", (row) => row.n_eff.toFixed(6)],
  ["Loss dB/cm", (row) => (Math.abs(row.loss_db_per_cm) < 1e-6 ? "0" : row.loss_db_per_cm.toPrecision(4))],
];
const GROUP_INDEX: Column = ["Group index", (row) => row.n_group?.toFixed(4)];

const OF_LIGHT: readonly Column[] = [
  ["Wavelength µm", (row) => (C_0 / row.frequency).toPrecision(6)],
  ...COMMON,
  ["TE fraction", (row) => row.te_fraction?.toFixed(3)],
  ["Area µm²", (row) => row.area?.toPrecision(4)],
  GROUP_INDEX,
];

const OF_LINES: readonly Column[] = [
  ["Frequency GHz", (row) => (row.frequency / 1e9).toPrecision(6)],
  ...COMMON,
  ["Re Z0 Ω", (row) => row.impedance?.real.toFixed(3)],
  ["Class", (row) => row.classification],
  GROUP_INDEX,
];

function describe(summary: readonly ModeSummary[], table: readonly Column[]): string {
  const shown = table.filter(([, cell]) => summary.some((row) => cell(row) !== undefined));
  return columns([
    shown.map(([heading]) => heading),
    ...summary.map((row) => shown.map(([, cell]) => cell(row) ?? "")),
  ]);
}

/** Of several ranks, the first solves alone. */
export const modesCommand = (file: string, flags: ModesFlags): Promise<number> =>
  asOneJob({ files: [file, flags.output], options: [flags.monitor], control: new Control() }, {}, () =>
    solveFile(file, flags),
  );

async function solveFile(file: string, flags: ModesFlags): Promise<number> {
  const { monitor, json } = flags;
  const naming = { input: file, given: flags.output, ending: ".modes.hdf5" };
  const output = outputPathOf(naming);
  const signal = interruption();
  startPool();
  const [{ readInput }, { solveValidModes }, { validateForModes }] = await Promise.all([
    import("./input.js"),
    import("../runtime/modes.js"),
    import("../model/simulation/mode-simulation.js"),
  ]);
  const { warnings: read, ...input } = await readInput(file, validateForModes);
  showWarnings(read);
  const { data, summary, warnings } = await withOutput(naming, () =>
    solveValidModes(input, monitor, { signal, output }),
  );
  if (json) printJson({ monitor: data.monitor.name, output, modes: summary, warnings: [...read, ...warnings] });
  else process.stdout.write(describe(summary, data.type === "ModeSolverData" ? OF_LIGHT : OF_LINES));
  return EXIT_CODES.done;
}
