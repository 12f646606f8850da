/** From what a batch is given to the list of its jobs. */
import { validateFile } from "../io/load.js";
import { LeapwaveError, misuse } from "../model/diagnostics.js";
import { isList, isPlainObject } from "../model/plain.js";
import type { Simulation } from "../model/types.js";
import { withChanges } from "../simulation/copy.js";
import { type Validation, validateSimulation } from "../simulation/validate.js";

const MOST_JOBS = 100_000;

/** A simulation, or the path of its file. */
type Given = Simulation | string;
export type BatchInput = Given | readonly Given[] | Readonly<Record<string, Given>>;

/** For each path, such as "structures/0/geometry/radius", the values to put there. */
export type Sweep = Readonly<Record<string, readonly unknown[]>>;
export type Parameters = Readonly<Record<string, unknown>>;

export interface Entry {
  readonly name: string;
  readonly parameters: Parameters;
  /** Each call makes the simulation afresh, so that a long batch holds only those that are running. */
  validate(): Promise<Validation>;
}

function named(input: BatchInput): [name: string, given: Given][] {
  const isOne = typeof input === "string" || (isPlainObject(input) && input.type === "Simulation");
  const list = (isOne ? [input] : input) as readonly Given[];
  if (isList(list)) return list.map((given, n) => [typeof given === "string" ? given : isOne ? "" : String(n), given]);
  if (isPlainObject(input)) return Object.entries(input) as [string, Given][];
  throw misuse("A batch takes a simulation or a path, or a list or a record of them.");
}

/** The last path varies fastest. */
function pointsOf(sweep: Sweep, zip: boolean, copies: number): Parameters[] {
  const axes = isPlainObject(sweep) ? Object.entries(sweep) : undefined;
  if (!axes?.every(([, values]) => isList(values) && values.length > 0))
    throw misuse('A sweep gives a list of values for each path, such as {"structures/0/geometry/radius": [0.1, 0.2]}.');
  const lengths = axes.map(([, { length }]) => length);
  if (zip && new Set(lengths).size > 1)
    throw misuse(`To be zipped, the lists need one length, not ${lengths.join(", ")}.`);
  const strideOf = (axis: number) => lengths.slice(axis + 1).reduce((product, length) => product * length, 1);
  const count = zip ? (lengths[0] ?? 1) : strideOf(-1);
  if (count * copies > MOST_JOBS)
    throw new LeapwaveError(
      "too_large",
      `The batch has ${count * copies} jobs, and the limit is ${MOST_JOBS}. Split it.`,
    );
  return Array.from({ length: count }, (_, n) =>
    Object.fromEntries(
      axes.map(([path, values], a) => [path, values[zip ? n : Math.floor(n / strideOf(a)) % values.length]]),
    ),
  );
}

/** A number or a word as it is, and a part by its name or its class. */
export function labelOf(value: unknown): string {
  if (isPlainObject(value) && typeof value.name === "string") return value.name;
  return typeof value === "object" ? JSON.stringify(value) : String(value);
}

const validateGiven = async (given: Given) =>
  typeof given === "string" ? validateFile(given) : validateSimulation(given);

/** Throws for a path that leads nowhere, which would fail every job alike. */
export async function entriesOf(input: BatchInput, sweep: Sweep = {}, zip = false): Promise<Entry[]> {
  const bases = named(input);
  const points = pointsOf(sweep, zip, bases.length);
  if (Object.keys(sweep).length === 0)
    return bases.map(([name, given]) => ({ name: name || "0", parameters: {}, validate: () => validateGiven(given) }));
  const entries: Entry[] = [];
  for (const [baseName, given] of bases) {
    const base = await validateGiven(given);
    const { simulation } = base;
    if (simulation) withChanges(simulation, points[0]);
    for (const parameters of points) {
      const labels = Object.entries(parameters).map(
        ([path, value]) => `${path.replace(/^.*\/(?=[^/]*[^/\d])/, "")}=${labelOf(value)}`,
      );
      entries.push({
        name: [...(bases.length > 1 ? [baseName] : []), ...labels].join(" "),
        parameters,
        validate: async () => (simulation ? validateSimulation(withChanges(simulation, parameters)) : base),
      });
    }
  }
  return entries;
}
