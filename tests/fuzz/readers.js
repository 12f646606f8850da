// Feeds damaged files to one reader.
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import * as lw from "../../dist/index.js";
import { withTemporaryFolder } from "../../dist/formats/atomic-file.js";
import { CheckpointReader, writeCheckpoint } from "../../dist/formats/checkpoint-file.js";
import { readTouchstone } from "../../dist/formats/touchstone-reader.js";
import { planRun } from "../../dist/plan/plan.js";
import { resumeSolver } from "../../dist/runtime/checkpoint.js";
import { box, library, path, reference } from "../../scripts/gds-shapes.js";
import { core, CORE, guide } from "../layout/support.js";
import { range } from "../seeded.js";
import { fuzz } from "./harness.js";
import { damagedBytes, damagedValue } from "./mutations.js";

const inTests = (name) => new URL(`../${name}`, import.meta.url);
const array = { columns: 3, rows: 2, columnStep: [400, 0], rowStep: [0, 400] };
const part = [
  box(CORE, 0, 0, 200, 100),
  path(
    CORE,
    [
      [0, 0],
      [100, 200],
      [300, 200],
    ],
    80,
    { type: 1 },
  ),
];
const corners = [
  [0, 0, 0],
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];
const faces = [
  [0, 2, 1],
  [0, 1, 3],
  [1, 2, 3],
  [0, 3, 2],
].map((face) => face.map((corner) => corners[corner]));
const facet = (face) =>
  `facet normal 0 0 0\nouter loop\n${face.map((corner) => `vertex ${corner.join(" ")}\n`).join("")}endloop\nendfacet\n`;
const packedFacet = (face) =>
  Buffer.concat([Buffer.from(Float32Array.from([0, 0, 0, ...face.flat()]).buffer), Buffer.alloc(2)]);
const rows = (between) => range(8).map((n) => [0.4 + n / 10, 1.5 - n / 100, n / 1000].join(between));

/** For each target: the file's name, its reader, and whole files. */
const READERS = {
  GDSII: [
    "a.gds",
    (file) => lw.loadLayout(file, { layers: [core] }),
    [library({ top: [...guide, reference("part", [900, 900], { array, degrees: 30 })], part })],
  ],
  STL: [
    "a.stl",
    lw.loadStl,
    [
      `solid a\n${faces.map(facet).join("")}endsolid a\n`,
      Buffer.concat([Buffer.alloc(80), Buffer.of(4, 0, 0, 0), ...faces.map(packedFacet)]),
    ],
  ],
  CSV: [
    "a.csv",
    lw.readOpticalData,
    [
      ["wavelength (um),n,k", ...rows(",")].join("\n"),
      ['A film\r\n"λ, µm";n;k', ...rows(";")].join("\r\n").replaceAll(".", ","),
    ],
  ],
  Touchstone: [
    "a.s2p",
    readTouchstone,
    [["! Port[1] = in", "# GHz S MA R 50", ...rows(" ").map((row) => `${row} 1 0 1 0 1 0`)].join("\n")],
  ],
  JSON: ["a.json", lw.loadSimulation, [readFileSync(inTests("../examples/nanodisk.json"))]],
};

/** Checksums stop nearly all damage, so half of these files are damaged before theirs are made. */
async function checkpoints(file) {
  const whole = readFileSync(inTests("fixtures/checkpoint-v2"));
  const plan = planRun(await lw.loadSimulation(inTests("fixtures/checkpoint-v2.json").pathname));
  writeFileSync(file, whole);
  const { header, pieces } = await CheckpointReader.use(file, (reader) => {
    const found = [];
    while (reader.position + 36 < whole.length) {
      const { length, take } = reader.piece(1);
      found.push(Buffer.from(take(length)));
    }
    return { header: reader.header, pieces: found };
  });
  return async (dice) => {
    const place = dice.whole(0, pieces.length - 1);
    const run = JSON.parse(
      JSON.stringify(damagedValue(header.run, dice), (_, value) => (typeof value === "bigint" ? 1 : value)) ?? "null",
    );
    const part = dice.pick(["file", "file", "header", "piece"]);
    if (part === "file") writeFileSync(file, damagedBytes(whole, dice));
    else if (part === "header") await writeCheckpoint(file, { ...header, run }, pieces);
    else await writeCheckpoint(file, header, pieces.with(place, damagedBytes(pieces[place], dice)));
    const solver = await resumeSolver(plan, { threads: 1 }, file);
    while (!solver.done) solver.advance();
    solver.finish();
    solver.dispose();
  };
}

const isRefusal = (error) =>
  error instanceof lw.LeapwaveError && error.code !== "internal" && error.diagnostics.length > 0;

lw.setLogLevel("error");
await withTemporaryFolder(async (folder) => {
  if (process.argv[2] === "checkpoint") return fuzz(100, await checkpoints(join(folder, "checkpoint")), isRefusal);
  const [name, read, samples] = READERS[process.argv[2]];
  const attempt = (dice) => {
    writeFileSync(join(folder, name), damagedBytes(Buffer.from(dice.pick(samples)), dice));
    return read(join(folder, name));
  };
  return fuzz(400, attempt, isRefusal);
});
