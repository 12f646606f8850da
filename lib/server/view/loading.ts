/** Documents as the viewer needs them: half-written ones too, and each read only once. */
import { stat } from "node:fs/promises";
import { diagnosticsOf } from "../../io/load.js";
import { checkedDocument, readLazily } from "../../io/open.js";
import { upgrade } from "../../simulation/upgrade/index.js";
import { isDataArrayType } from "../../model/data-array-types.js";
import { DataArray } from "../../model/data-array.js";
import { type Diagnostic, inputError, misuse } from "../../model/diagnostics.js";
import { isList, isPlainObject, valueAt } from "../../model/plain.js";
import { Simulation as schema } from "../../model/schemas/simulation.js";
import type { Simulation } from "../../model/types.js";
import type { ResultSource } from "../../results/source.js";
import { validateSimulation } from "../../simulation/validate.js";

export interface Located {
  readonly path: string;
  /** The file that an edited text came from, which lends it the data arrays that text cannot hold. */
  readonly base?: string;
  readonly mostBytes: number;
}

export interface Loaded {
  readonly raw?: unknown;
  /** It may break rules, and still be worth drawing. */
  readonly simulation?: Simulation;
  readonly source?: ResultSource;
  readonly diagnostics: readonly Diagnostic[];
}

const KEPT = 3;
const known = new Map<string, Loaded>();

function withArrays(node: unknown, lender: unknown): unknown {
  if (isDataArrayType(node) && lender instanceof DataArray) return lender;
  if (isList(node)) return node.map((item, n) => withArrays(item, valueAt(lender, [n])));
  if (!isPlainObject(node)) return node;
  return Object.fromEntries(Object.entries(node).map(([key, item]) => [key, withArrays(item, valueAt(lender, [key]))]));
}

async function read({ path, base, mostBytes }: Located): Promise<Loaded> {
  const lazily = await readLazily(path, mostBytes);
  const { document } = lazily;
  if (isPlainObject(document) && document.type === "SimulationData") {
    const source = checkedDocument(lazily) as ResultSource;
    return { source, simulation: source.result.simulation, diagnostics: source.result.warnings };
  }
  const lender = base && /\.(hdf5|h5|gz)$/i.test(base) ? await load({ path: base, mostBytes }) : undefined;
  const raw = lender ? withArrays(document, lender.raw ?? lender.simulation) : document;
  const { simulation, errors, warnings } = validateSimulation(raw);
  return {
    raw,
    simulation: simulation ?? schema.safeParse(upgrade(raw).document).data,
    diagnostics: [...errors, ...warnings],
  };
}

/** A file that cannot be read gives only its errors. */
export async function load(located: Located): Promise<Loaded> {
  const status = await stat(located.path).catch(() => undefined);
  const key = JSON.stringify([located.path, located.base, status?.mtimeMs, status?.size]);
  const loaded =
    known.get(key) ??
    (await read(located).catch((failure: unknown): Loaded => ({ diagnostics: diagnosticsOf(failure) })));
  known.delete(key);
  known.set(key, loaded);
  if (known.size > KEPT) known.delete(known.keys().next().value!);
  return loaded;
}

export const errorsOf = ({ diagnostics }: Loaded): Diagnostic[] =>
  diagnostics.filter(({ severity }) => severity === "error");

export function need<Key extends "simulation" | "source">(loaded: Loaded, key: Key): NonNullable<Loaded[Key]> {
  if (loaded[key]) return loaded[key];
  throw errorsOf(loaded).length > 0 ? inputError(errorsOf(loaded)) : misuse("This file is not a result.");
}
