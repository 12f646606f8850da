import { count, printable } from "../log/text.js";

export { count, printable };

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

/** Rows of cells, in columns aligned to the right. */
export function columns(rows: readonly (readonly string[])[]): string {
  const cells = rows.map((row) => row.map(printable));
  const widths = cells[0].map((_, column) => cells.reduce((most, row) => Math.max(most, row[column].length), 0));
  return cells.map((row) => `${row.map((cell, column) => cell.padStart(widths[column])).join("  ")}\n`).join("");
}
