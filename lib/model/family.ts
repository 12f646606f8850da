/** A family is a union of classes, such as the sources. Each stage of the work has one table for it. */
type Tagged = { readonly type: string };

/** An entry for every class of a family, so that the compiler names each table that a new class is missing from. */
export type Table<Family extends Tagged, Result, Extra extends unknown[] = []> = {
  readonly [Type in Family["type"]]: (member: Extract<Family, { type: Type }>, ...extra: Extra) => Result;
};

/**
 * The function that hands each member of a family to its class's entry.
 *
 * @example
 * const volumeOf = byClass<Box | Sphere, number>({ Box: ({ size }) => …, Sphere: ({ radius }) => … });
 */
export function byClass<Family extends Tagged, Result, Extra extends unknown[] = []>(
  table: Table<Family, Result, Extra>,
): (member: Family, ...extra: Extra) => Result {
  type Entry = (member: Family, ...extra: Extra) => Result;
  return (member, ...extra) => (table[member.type as Family["type"]] as Entry)(member, ...extra);
}
