import type { Role } from "./figure.js";

export type ThemeName = "light" | "dark";

export interface Theme {
  readonly paper: string;
  readonly ink: string;
  readonly faint: string;
  readonly rule: string;
  readonly warning: string;
  readonly roles: Readonly<Record<Exclude<Role, "structure" | "outline">, string>>;
  readonly series: readonly string[];
  readonly media: readonly string[];
}

export const FONT = "DejaVu Sans";

export const THEMES: Readonly<Record<ThemeName, Theme>> = {
  light: {
    paper: "#ffffff",
    ink: "#1c2330",
    faint: "#5b6575",
    rule: "#e3e7ee",
    warning: "#a34a00",
    roles: {
      source: "#11884a",
      monitor: "#d97700",
      lumped: "#0b8a99",
      pml: "#7c8698",
      domain: "#1c2330",
      symmetry: "#8a45d6",
      fault: "#e0173f",
    },
    series: ["#2563c9", "#d9600b", "#11884a", "#c02f6d", "#7a4bd0", "#0b8a99", "#8c6a1c", "#5b6575"],
    media: ["#b7d3ee", "#4f6fa8", "#d9b8a0", "#9c5a68", "#a9d1c3", "#c9bde3", "#5d8a8c", "#cfc98f"],
  },
  dark: {
    paper: "#161b24",
    ink: "#e4e9f2",
    faint: "#9aa6b8",
    rule: "#2a3240",
    warning: "#ffb347",
    roles: {
      source: "#47d98b",
      monitor: "#ffb347",
      lumped: "#4fd0dd",
      pml: "#8792a6",
      domain: "#e4e9f2",
      symmetry: "#c39bff",
      fault: "#ff5c7a",
    },
    series: ["#6fa8ff", "#ffa05c", "#47d98b", "#ff7fb0", "#b79bff", "#4fd0dd", "#dcc06a", "#9aa6b8"],
    media: ["#2f4a68", "#7697d4", "#6e5442", "#b87585", "#35604f", "#574a7c", "#6fa3a5", "#7d7840"],
  },
};

export const cyclic = (palette: readonly string[], place = 0): string => palette[place % palette.length];
