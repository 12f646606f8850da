/** The version of the Tidy3D format that the model follows and that saved files declare. */
export const FORMAT_VERSION = "2.7.8";

/** Whether a version such as "2.9.1" or "2.8.0rc1" is later than ours. */
export function isLaterVersion(version: unknown): version is string {
  return typeof version === "string" && /^\d/.test(version) && compareVersions(version, FORMAT_VERSION) > 0;
}

export function isEarlierVersion(version: unknown, than: string): boolean {
  return typeof version === "string" && /^\d/.test(version) && compareVersions(version, than) < 0;
}

function compareVersions(a: string, b: string): number {
  const [first, second] = [a, b].map((version) => version.split(".", 3).map((part) => parseInt(part, 10)));
  return [0, 1, 2].map((place) => (first[place] || 0) - (second[place] || 0)).find((step) => step !== 0) ?? 0;
}
