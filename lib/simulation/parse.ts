import type { z } from "zod";
import { checkParts } from "../checks/parts.js";
import { error } from "../checks/rule.js";
import type { Diagnostic, Path } from "../model/diagnostics.js";
import { MAX_NESTING, isList, isPlainObject, nestsDeeperThan } from "../model/plain.js";
import { schemaOf } from "../model/schemas/common.js";
import { explain, pathKey } from "./issues.js";

export interface Parsed<Value> {
  /** Present if the schema accepts the input, even where the rules of its parts do not. */
  readonly value?: Value;
  readonly diagnostics: Diagnostic[];
}

export const isError = ({ severity }: Diagnostic): boolean => severity === "error";

/** Comes before anything that walks the input. */
export function checkNesting(input: unknown): Diagnostic[] {
  if (!nestsDeeperThan(MAX_NESTING, input)) return [];
  return [
    error(
      "too_deep",
      [],
      `The input is nested more than ${MAX_NESTING} deep, or contains itself.`,
      "Flatten it; a GeometryGroup holds any number of shapes.",
    ),
  ];
}

/** Applies a schema, and then the rules of every part that passed it. */
export function parse<Value>(schema: z.ZodType<Value>, input: unknown, laterVersion?: string): Parsed<Value> {
  const result = schema.safeParse(input);
  if (result.success) return { value: result.data, diagnostics: checkParts(result.data) };
  const errors = explain(result.error.issues, input, laterVersion);
  return { diagnostics: [...errors, ...checkSoundParts(input, errors)] };
}

/** Checks the largest parts of faulty input that have no fault of their own. */
function checkSoundParts(input: unknown, errors: readonly Diagnostic[]): Diagnostic[] {
  const faulty = new Set(errors.map(({ path }) => pathKey(path)));
  const holdsFault = new Set(errors.flatMap(({ path }) => path.map((_, depth) => pathKey(path.slice(0, depth)))));
  const visit = (node: unknown, path: Path): Diagnostic[] => {
    if (typeof node !== "object" || path.at(-1) === "attrs" || faulty.has(pathKey(path))) return [];
    if (isList(node)) return node.flatMap((item, index) => visit(item, [...path, index]));
    if (!isPlainObject(node) || faulty.has(pathKey([...path, "type"]))) return [];
    const part = holdsFault.has(pathKey(path)) ? undefined : schemaOf(node.type)?.safeParse(node);
    if (part?.success) return checkParts(part.data, path);
    return Object.entries(node).flatMap(([key, child]) => visit(child, [...path, key]));
  };
  return visit(input, []);
}
