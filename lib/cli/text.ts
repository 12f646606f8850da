/** Escapes the control and direction characters that would let a name in a file take over the terminal. */
export function printable(text: string): string {
  const escape = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return text.replace(/[\p{Cc}\p{Zl}\p{Zp}\p{Bidi_Control}]/gu, escape);
}

/** Groups thousands without Intl, whose data would add megabytes to every run. */
export const count = (value: number): string => String(value).replace(/\B(?=(\d{3})+$)/g, ",");

export const plural = (value: number, noun: string): string => `${count(value)} ${noun}${value === 1 ? "" : "s"}`;

/** Three significant digits in the largest unit that fits; each unit is 1000 times the one before. */
function scaled(value: number, units: readonly string[]): string {
  const rounded = Number(value.toPrecision(3));
  const rank = Math.max(0, Math.min(units.length - 1, Math.floor(Math.log10(rounded) / 3)));
  return `${Number((rounded / 1000 ** rank).toPrecision(3))} ${units[rank]}`;
}

export const bytes = (value: number): string => scaled(value, ["B", "kB", "MB", "GB", "TB", "PB"]);

export const simulatedTime = (seconds: number): string =>
  scaled(seconds * 1e18, ["as", "fs", "ps", "ns", "µs", "ms", "s"]);

export function wallTime(seconds: number): string {
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  const whole = Math.round(seconds);
  if (whole < 60) return `${whole} s`;
  const minutes = Math.floor(whole / 60);
  return minutes < 60 ? `${minutes} min ${whole % 60} s` : `${Math.floor(minutes / 60)} h ${minutes % 60} min`;
}

/** Rows of a label and a value, with the values aligned. */
export function table(rows: readonly (readonly [label: string, value: string])[]): string {
  const width = Math.max(...rows.map(([label]) => label.length));
  return rows.map(([label, value]) => `${label.padEnd(width)}  ${printable(value)}\n`).join("");
}
