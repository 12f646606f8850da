import { createHash } from "node:crypto";
import { readFileSync } from "node:fs";
import { misuse } from "../model/diagnostics.js";

/** The fixed set, in the order of the table. Each is a file in `bench/cases`. */
export const CASE_NAMES: readonly string[] = [
  "kernels",
  "pml",
  "poles",
  "monitors",
  "bloch",
  "rasteriser",
  "modes",
  "validation",
  "writing",
];

/** The part of the work that is timed. */
export type Measure = "stepping" | "setup" | "modes" | "validation" | "writing";

interface Structure {
  readonly geometry: { readonly center?: readonly number[]; readonly vertices?: readonly (readonly number[])[] };
}

interface CaseFile {
  readonly description: string;
  readonly measure: Measure;
  /** Repeats the structures on a square of `side` × `side` points in x and y, `pitch` µm apart. */
  readonly array?: { readonly side: number; readonly pitch: number };
  readonly simulation: { readonly structures?: readonly Structure[] };
}

export interface Case {
  readonly name: string;
  readonly measure: Measure;
  /** In the form of a simulation file. */
  readonly simulation: object;
  /** A hash of the work. Times are comparable only where it is the same. */
  readonly workload: string;
}

function moved({ geometry, ...rest }: Structure, offset: readonly number[]): Structure {
  const move = (point: readonly number[]) => point.map((value, axis) => value + offset[axis]);
  const { center = [0, 0, 0], vertices } = geometry;
  return {
    ...rest,
    geometry: { ...geometry, ...(vertices ? { vertices: vertices.map(move) } : { center: move(center) }) },
  };
}

function expanded({ simulation, array }: CaseFile): object {
  if (!array) return simulation;
  const { side, pitch } = array;
  const offsets = Array.from({ length: side ** 2 }, (_, n) => [pitch * (n % side), pitch * Math.floor(n / side), 0]);
  const { structures = [] } = simulation;
  return { ...simulation, structures: offsets.flatMap((offset) => structures.map((one) => moved(one, offset))) };
}

function loadCase(name: string): Case {
  const file = JSON.parse(readFileSync(new URL(`../../bench/cases/${name}.json`, import.meta.url), "utf8")) as CaseFile;
  const work = { measure: file.measure, simulation: expanded(file) };
  return { name, ...work, workload: createHash("sha256").update(JSON.stringify(work)).digest("hex").slice(0, 16) };
}

export function loadCases(names: readonly string[] = CASE_NAMES): Case[] {
  const unknown = names.find((name) => !CASE_NAMES.includes(name));
  if (unknown !== undefined) {
    throw misuse(`The bench has no case "${unknown}". Choose from ${CASE_NAMES.join(", ")}.`);
  }
  return CASE_NAMES.filter((name) => names.includes(name)).map(loadCase);
}
