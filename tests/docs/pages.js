import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { root } from "../../scripts/tools.js";

export const PAGES = ["README.md", ...readdirSync(join(root, "docs")).filter((name) => name.endsWith(".md"))];
export const pathOf = (page) => join(root, page === "README.md" ? "" : "docs", page);
export const textOf = (page) => readFileSync(pathOf(page), "utf8");

/** The page's examples in JavaScript and for the shell, in order. */
export const examplesIn = (page) =>
  [...textOf(page).matchAll(/^```(js|sh)\r?\n([^]*?)^```/gm)].map(([, language, code]) => ({ language, code }));
