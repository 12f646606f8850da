/** The version of the Tidy3D format that the model follows and that saved files declare. */
export const FORMAT_VERSION = "2.12.1";

/** Whether a version such as "2.9.1" or "2.8.0rc1" is later than ours. */
export function isLaterVersion(version: unknown): version is string {
  return typeof version === "string" && /^\d/.test(version) && compareVersions(version, FORMAT_VERSION) > 0;
}

export function isEarlierVersion(version: unknown, than: string): boolean {
  return typeof version === "string" && /^\d/.test(version) && compareVersions(version, than) < 0;
}

/**
 * Where a class has changed its meaning and no field can ask for the old one, an upgraded part holds its file's version
 * under this key of `attrs`. Tidy3D's client refuses unknown fields but keeps `attrs`, so such a file opens there too.
 */
export const MEANING_KEY = "meaning_as_of";

/** The version whose meaning a part keeps, if it is not ours. It counts in `equals` and `hash`. */
export function keptMeaning({ attrs }: { readonly attrs?: unknown }): string | undefined {
  const version = (attrs as Record<string, unknown> | undefined)?.[MEANING_KEY];
  return isEarlierVersion(version, FORMAT_VERSION) ? (version as string) : undefined;
}

/** Whether a part means what it did before a version changed it. */
export const meansAsBefore = (part: { readonly attrs: unknown }, version: string): boolean =>
  isEarlierVersion(keptMeaning(part), version);

function compareVersions(a: string, b: string): number {
  const [first, second] = [a, b].map((version) => version.split(".", 3).map((part) => parseInt(part, 10)));
  return [0, 1, 2].map((place) => (first[place] || 0) - (second[place] || 0)).find((step) => step !== 0) ?? 0;
}
