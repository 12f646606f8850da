import { isList, isPlainObject } from "../model/plain.js";
import type { AnyMedium, Simulation } from "../model/types.js";
import { cached } from "./cache.js";

/** Each medium is compared with this many before it, so the work stays linear where all of them differ. */
const RECENT = 4;

/** Whether two parts are the same apart from `attrs`. Data arrays count as the same only if they are one object. */
function alike(a: unknown, b: unknown): boolean {
  if (isList(a)) return isList(b) && a.length === b.length && a.every((item, index) => alike(item, b[index]));
  if (!isPlainObject(a) || !isPlainObject(b)) return a === b;
  for (const key in a) if (a[key] !== b[key] && key !== "attrs" && !alike(a[key], b[key])) return false;
  return true;
}

/** The background and the media of the structures, without most repeats: thousands of structures tend to share a few. */
export const mediaOf = cached((sim: Simulation): readonly AnyMedium[] => {
  const media: AnyMedium[] = [sim.medium];
  sim.structures.forEach(({ medium }) => {
    for (let back = 1; back <= RECENT && back <= media.length; back++)
      if (alike(medium, media[media.length - back])) return;
    media.push(medium);
  });
  return [...new Set(media)];
});
