import { writeFile } from "node:fs/promises";
import { DataArray } from "../model/data-array.js";
import { type Diagnostic, LeapwaveError, type Path } from "../model/diagnostics.js";
import { isPlainObject } from "../model/plain.js";
import type { Simulation } from "../model/types.js";
import { type Validation, simulationOrThrow, validateSimulation } from "../simulation/validate.js";
import { writeAtomically } from "./atomic-file.js";
import { parseJson, stringifyValue } from "./json-text.js";
import { badFile, readText, sizeOfFile } from "./text-file.js";

interface Format {
  readonly extensions: readonly string[];
  read(path: string): Promise<unknown>;
  write(path: string, value: unknown): Promise<void>;
}

const FORMATS: readonly Format[] = [
  {
    extensions: [".json"],
    read: async (path) => parseJson(await readText(path)),
    async write(path, value) {
      const lost = [...dataArraysIn(value, [])].map(dataWouldBeLost);
      if (lost.length > 0) throw LeapwaveError.of("invalid", lost);
      await writeAtomically(path, (temporary) => writeFile(temporary, `${stringifyValue(value, 2)}\n`));
    },
  },
  {
    // The HDF5 library is slow to load, so it is imported only when needed.
    extensions: [".hdf5", ".h5"],
    async read(path) {
      await sizeOfFile(path);
      return (await import("./hdf5/read.js")).readHdf5(path);
    },
    write: async (path, value) => (await import("./hdf5/write.js")).writeHdf5(path, value),
  },
];

function formatOf(path: string): Format {
  const format = FORMATS.find(({ extensions }) =>
    extensions.some((extension) => path.toLowerCase().endsWith(extension)),
  );
  if (format !== undefined) return format;
  const known = FORMATS.flatMap(({ extensions }) => extensions).join(", ");
  throw badFile(
    "unknown_format",
    `The name ${path} does not say which format the file has.`,
    `End it with one of ${known}.`,
  );
}

function* dataArraysIn(value: unknown, path: Path): Iterable<Path> {
  if (value instanceof DataArray) return yield path;
  if (typeof value !== "object" || value === null) return;
  for (const [key, child] of Object.entries(value)) {
    if (typeof child === "object") yield* dataArraysIn(child, [...path, Array.isArray(value) ? Number(key) : key]);
  }
}

function dataWouldBeLost(path: Path): Diagnostic {
  return {
    severity: "error",
    code: "data_would_be_lost",
    path,
    message: "A text file cannot hold this data array.",
    remedy: "Save to an .hdf5 file.",
  };
}

/** The unchecked contents of a file, in the format that its extension names, with any data arrays in place. */
export async function readDocument(path: string): Promise<unknown> {
  return formatOf(path).read(path);
}

/** Finds everything that is wrong with a simulation file. A file that is absent or malformed gives an error too. */
export async function validateFile(path: string): Promise<Validation> {
  try {
    const document = await readDocument(path);
    if (isPlainObject(document) && document.type === "SimulationData") {
      throw badFile(
        "unknown_type",
        `${path} holds the result of a run, not a simulation.`,
        "Give the file that was run.",
      );
    }
    return validateSimulation(document);
  } catch (failure) {
    if (!(failure instanceof LeapwaveError) || failure.code !== "invalid") throw failure;
    const { message, diagnostics } = failure;
    const errors =
      diagnostics.length > 0 ? diagnostics : badFile("unreadable_file", message, "Save the file again.").diagnostics;
    return { errors: [...errors], warnings: [] };
  }
}

/** Reads a .json, .hdf5 or .h5 file. Throws a LeapwaveError "invalid" that holds every error. */
export async function loadSimulation(path: string): Promise<Simulation> {
  return simulationOrThrow(await validateFile(path));
}

/** Writes a .json, .hdf5 or .h5 file, whole or not at all. A simulation with data arrays needs HDF5. */
export async function saveSimulation(sim: Simulation, path: string): Promise<void> {
  await formatOf(path).write(path, sim);
}
