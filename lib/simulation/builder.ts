import type { z } from "zod";
import type { Complex } from "../model/complex.js";
import type { DataArray } from "../model/data-array.js";
import { LeapwaveError } from "../model/diagnostics.js";
import type * as schemas from "../model/schemas/inputs.js";
import type { Attrs, Components } from "../model/types.js";
import { checkNesting, isError, parse } from "./parse.js";

type Schemas = typeof schemas;
type InputTag = keyof Schemas & keyof Components;
type Needed<Tag extends InputTag> = Schemas[Tag]["needed"][number];

type Fields<Value, Required> = {
  readonly [Key in keyof Value as Key extends Required ? Key : never]: Input<Value[Key]>;
} & {
  readonly [Key in keyof Value as Key extends Required ? never : Key]?: Key extends "attrs" ? Attrs : Input<Value[Key]>;
};

/** What may be given for a value: fields with defaults can be left out, and a number will do for a complex one. */
export type Input<Value> = Value extends DataArray
  ? Value
  : Value extends { type: infer Tag extends InputTag }
    ? Fields<Value, Needed<Tag>>
    : Value extends Complex
      ? Complex | number
      : Value extends readonly unknown[]
        ? { readonly [Index in keyof Value]: Input<Value[Index]> }
        : Value;

/** Returns the frozen value, or throws a LeapwaveError "invalid" that holds every error. */
export type Builder<Tag extends InputTag> = [Needed<Tag>] extends [never]
  ? (fields?: Input<Components[Tag]>) => Components[Tag]
  : (fields: Input<Components[Tag]>) => Components[Tag];

export function builder<Tag extends InputTag>(schema: z.ZodType & { tag: Tag }): Builder<Tag> {
  const build = (fields: unknown = {}) => {
    const tooDeep = checkNesting(fields);
    if (tooDeep.length > 0) throw LeapwaveError.of("invalid", tooDeep);
    const { value, diagnostics } = parse(schema, fields);
    if (diagnostics.some(isError)) throw LeapwaveError.of("invalid", diagnostics.filter(isError));
    return value;
  };
  return build as Builder<Tag>;
}
