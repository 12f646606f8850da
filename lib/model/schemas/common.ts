/**
 * The building blocks of the schemas. Where a schema here sets an `error`, it is the name of what the schema expects;
 * lib/simulation/issues.ts puts it into a sentence.
 */
import * as z from "zod";
import { FIELD_COMPONENTS } from "../axes.js";
import { DataArray, type DataArrayType } from "../data-array.js";
import { isPlainObject } from "../plain.js";
import type { Components } from "../types.js";

type Tag = keyof Components;
type Shape = Readonly<Record<string, z.ZodType>>;
type Defaulted = { def: { type: "default" | "prefault" } };
type ShapeOf<Name extends Tag> = {
  [Key in Exclude<keyof Components[Name], "type" | "attrs">]: z.ZodType<Components[Name][Key]>;
};

/** The schema of one class. `Needed` names the fields that have no default. */
export interface ComponentSchema<Name extends Tag, Needed = unknown> extends z.ZodType<Components[Name]> {
  readonly tag: Name;
  readonly needed: readonly Needed[];
}

const classes = new Map<unknown, { schema: z.ZodType; shape: Shape }>();

/** The fields of a class, without `type` and `attrs`. */
export const shapeOf = (tag: string): Shape => classes.get(tag)?.shape ?? {};

/** The schema that a `type` tag names, among those loaded. */
export const schemaOf = (tag: unknown): z.ZodType | undefined => classes.get(tag)?.schema;

/** The `type` tags of the schemas loaded. */
export const classNames = (): string[] => [...classes.keys()].map(String);

/** Attaches the text and the unit from which the reference is generated. */
export function field<Schema extends z.ZodType>(schema: Schema, description: string, unit?: string): Schema {
  return schema.meta(unit === undefined ? { description } : { description, unit });
}

const attrs = field(
  z.record(z.string(), z.json()).default(() => ({})),
  "Your own notes, as JSON. They are saved, and affect nothing.",
);

/** A class of the file format. Values are frozen, apart from what is inside `attrs`. */
export function component<Name extends Tag, Fields extends ShapeOf<Name>>(
  tag: Name,
  description: string,
  fields: Fields,
) {
  const shape = fields as Shape;
  const schema = z
    .strictObject({ type: z.literal(tag).default(tag as never), ...shape, attrs }, { error: tag })
    .readonly();
  classes.set(tag, { schema, shape });
  z.globalRegistry.add(schema, { title: tag, description });
  const needed = Object.keys(shape).filter((key) => !["default", "prefault"].includes(shape[key].def.type));
  type Needed = { [Key in keyof Fields]: Fields[Key] extends Defaulted ? never : Key }[keyof Fields];
  return Object.assign(schema, { tag, needed }) as unknown as ComponentSchema<Name, Needed>;
}

type Option = z.ZodType & { readonly tag: Tag; readonly needed: readonly unknown[] };

/**
 * A choice between classes, made by `type`. Without a `type` the fields decide, if they fit only one class or fit
 * the `usual` one.
 */
export function oneOf<const Options extends readonly Option[]>(
  options: Options,
  usual?: Tag,
): z.ZodType<z.output<Options[number]>> {
  const withType = (value: unknown) => {
    if (!isPlainObject(value) || value.type !== undefined) return value;
    const keys = Object.keys(value).filter((key) => key !== "attrs" && key !== "type");
    const knowing = options.filter(({ tag }) => keys.every((key) => Object.hasOwn(shapeOf(tag), key)));
    const fitting =
      knowing.length === 1 ? knowing : knowing.filter(({ needed }) => needed.every((key) => String(key) in value));
    const chosen = fitting.length === 1 ? fitting[0] : fitting.find(({ tag }) => tag === usual);
    return { ...value, type: chosen?.tag ?? null };
  };
  const union = z.discriminatedUnion("type", options as unknown as [z.ZodObject], {
    error: options.map(({ tag }) => tag).join(", "),
  });
  return z.preprocess(withType, union) as unknown as z.ZodType<z.output<Options[number]>>;
}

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
export const samples = list(real);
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

export const name = field(optional(z.string()), "A label for messages and plots.");
export const center = field(point.prefault([0, 0, 0]), "Position of the centre.", "µm");
export const size = field(
  triple(nonNegativeOrInfinite),
  "Side lengths along x, y and z. Each may be zero or infinite.",
  "µm",
);
