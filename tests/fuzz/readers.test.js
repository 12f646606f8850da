import { truncateSync, writeFileSync } from "node:fs";
import * as lw from "../../dist/index.js";
import { scratchFolder } from "../scratch.js";
import { expectToSurvive } from "./harness.js";

const at = scratchFolder();

test.each(["GDSII", "STL", "CSV", "Touchstone", "JSON", "checkpoint"])(
  "a damaged %s file is read, or refused with a diagnostic",
  (target) => expectToSurvive(new URL("readers.js", import.meta.url), target),
);

test.each([
  ["a.gds", lw.readGds, "layout_too_large"],
  ["a.stl", lw.loadStl, "file_too_large"],
  ["a.csv", lw.readOpticalData, "file_too_large"],
  ["a.s2p", lw.plot, "file_too_large"],
  ["a.json", lw.load, "file_too_large"],
  ["a.yaml", lw.load, "file_too_large"],
])("%s is refused by its size alone", async (name, read, code) => {
  writeFileSync(at(name), "");
  truncateSync(at(name), 2 ** 28 + 1);
  await expect(read(at(name))).rejects.toMatchObject({ code: "too_large", diagnostics: [{ code }] });
});
