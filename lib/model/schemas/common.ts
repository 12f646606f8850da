/** The kinds of value, and the fields, that many classes share. */
import * as z from "zod";
import { FIELD_COMPONENTS } from "../axes.js";
import { DataArray, type DataArrayType } from "../data-array.js";
import { field } from "./component.js";

export { type Part, type ValueOf, carried, component, field, oneOf } from "./component.js";

export const optional = <Schema extends z.ZodType>(schema: Schema) => schema.nullable().default(null);
export const list = <Item extends z.ZodType>(item: Item) => z.array(item).readonly();
export const pair = <Item extends z.ZodType>(item: Item) => z.tuple([item, item]).readonly();
export const triple = <Item extends z.ZodType>(item: Item) => z.tuple([item, item, item]).readonly();

export const real = z.number();
export const positive = real.positive();
export const nonNegative = real.nonnegative();
export const count = z.int().positive();
export const index = z.int().nonnegative();
export const flag = z.boolean();

/** JSON has no infinity, so files spell it as a string. */
const infinity = z.union([
  z.literal(["Infinity", "-Infinity"]).transform(Number),
  z.custom<number>((value) => value === Infinity || value === -Infinity),
]);
export const realOrInfinite: z.ZodType<number> = z.union([real, infinity], { error: "a number" });
export const nonNegativeOrInfinite = realOrInfinite.check(z.gte(0));

const complexParts = z.strictObject({ real, imag: real }, { error: "complex number" }).readonly();
export const realOrComplex = z.union([real, complexParts], { error: "a number or {real, imag}" });
export const complexNumber = realOrComplex.transform((value) =>
  typeof value === "number" ? Object.freeze({ real: value, imag: 0 }) : value,
);

export const axis = z.literal([0, 1, 2]);
export const direction = z.enum(["+", "-"]);
export const fieldComponent = z.enum(FIELD_COMPONENTS);
export const interpolation = z.enum(["nearest", "linear"]);
export const point = triple(real);
export const band = pair(real);
export const samples = list(real);
export const someSamples = real.array().min(1).readonly();
export const parities = triple(z.literal([0, -1, 1]));

export function dataArray(...types: DataArrayType[]): z.ZodType<DataArray> {
  return z.custom<DataArray>((value) => value instanceof DataArray && types.some((type) => type === value.type), {
    error: `a ${types.join(" or ")}`,
  });
}

export const realOrArray = (...types: DataArrayType[]) =>
  z.union([real, dataArray(...types)], { error: `a number or a ${types.join(" or ")}` });

/** The same schema under each key. */
export function each<const Key extends string, Schema>(keys: readonly Key[], schema: Schema): Record<Key, Schema> {
  return Object.fromEntries(keys.map((key) => [key, schema])) as Record<Key, Schema>;
}

export const uniqueName = field(z.string().min(1), "The unique name by which it is found.");
export const name = field(optional(z.string()), "A label for messages and plots.");
export const use_colocated_integration = field(
  flag.default(true),
  "Integrate power and overlaps over fields interpolated to the cell corners; false takes each at its own points.",
);
export const center = field(point.prefault([0, 0, 0]), "Position of the centre.", "µm");
export const size = field(
  triple(nonNegativeOrInfinite),
  "Side lengths along x, y and z. Each may be zero or infinite.",
  "µm",
);
