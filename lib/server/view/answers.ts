/** The viewer's work, which is done in a child process. */
import { writeDocument } from "../../io/formats.js";
import { stringifyValue } from "../../io/json-text.js";
import { readText } from "../../io/text-file.js";
import { inputError } from "../../model/diagnostics.js";
import { pack } from "../../plot/draw/wire.js";
import { loggedDecayFigure, sourceSpectraFigure, sourceTimesFigure } from "../../plot/figures/curves.js";
import { permittivityFigure } from "../../plot/figures/permittivity.js";
import { outlineFigure, sectionFigure } from "../../plot/figures/sections.js";
import { describe } from "./description.js";
import { explore, sliceCsv } from "./exploration.js";
import { errorsOf, load, type Loaded, type Located, need } from "./loading.js";
import type { Questions } from "./questions.js";
import { solidsFor } from "./solids.js";

export interface Inquiry extends Located {
  readonly question: keyof Questions | "copy";
  readonly details: unknown;
  /** The path of a second result. */
  readonly other?: string;
  readonly memory: number;
  readonly threads: number;
}

const MOST_TEXT = 4e6;
const LONGEST_LINE = 2000;

/** Short lists of numbers stay on one line, and empty notes are left out. */
const tidyJson = (value: unknown) =>
  stringifyValue(value, 2)
    .replace(/^ *"attrs": \{\},\n/gm, "")
    .replace(/\[\n((?: *[-\w."+]+,?\n){1,8}) *\]/g, (_, items: string) => `[${items.trim().replace(/\n */g, " ")}]`);

/** A JSON file is shown as its author wrote it, unless a program wrote it all on one line. */
async function textOf({ raw, simulation }: Loaded, path: string): Promise<string | null> {
  const own = /\.json$/i.test(path) ? await readText(path) : undefined;
  const isKept =
    own !== undefined && (raw === undefined || !own.split("\n").some(({ length }) => length > LONGEST_LINE));
  const text = isKept ? own : tidyJson(raw ?? simulation ?? null);
  return text.length > MOST_TEXT ? null : text;
}

type Answers = {
  [Name in keyof Questions]: (
    loaded: Loaded,
    details: Questions[Name][0],
    inquiry: Inquiry,
  ) => Questions[Name][1] | Promise<Questions[Name][1]>;
};

const ANSWERS: Answers = {
  description: (loaded, _, { memory, threads }) => describe(loaded, memory, threads),
  text: (loaded, _, { path }) => textOf(loaded, path),
  section(loaded, { kind, grid, focus, ...plane }) {
    const simulation = need(loaded, "simulation");
    if (kind === "permittivity") return permittivityFigure(simulation, plane, { grid });
    return kind === "outlines" ? outlineFigure(simulation, plane) : sectionFigure(simulation, plane, grid, focus);
  },
  curve(loaded, { kind, wavelength }) {
    const simulation = need(loaded, "simulation");
    if (kind === "decay") return loggedDecayFigure(need(loaded, "source").result.log, simulation);
    return kind === "signal" ? sourceTimesFigure(simulation) : sourceSpectraFigure(simulation, wavelength);
  },
  solids: (loaded) => solidsFor(need(loaded, "simulation")),
  monitor: async (loaded, choice, { other, mostBytes }) =>
    explore(
      need(loaded, "source"),
      choice,
      other === undefined ? undefined : need(await load({ path: other, mostBytes }), "source"),
    ),
  csv: (loaded, choice) => sliceCsv(need(loaded, "source"), choice),
};

/** The answer as JSON. "copy" saves the simulation, with its data arrays, at the path in `details`. */
export async function answer(inquiry: Inquiry): Promise<string> {
  const { question, details } = inquiry;
  const loaded = await load(inquiry);
  if (question !== "copy") return pack(await ANSWERS[question](loaded, details as never, inquiry));
  if (errorsOf(loaded).length > 0) throw inputError(errorsOf(loaded));
  await writeDocument(details as string, need(loaded, "simulation"));
  return "null";
}
