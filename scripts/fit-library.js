/**
 * Writes the library and its table: `node scripts/fit-library.js FOLDER [--effort N] [MATERIAL...]`.
 * It fits the variants that are missing or miss their target, and those of the materials named. A fit is replaced only
 * by a better one. Build the library before and after.
 */
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";
import { format, resolveConfig } from "prettier";
import { fewestPoles } from "../dist/materials/fitting/fewest-poles.js";
import { errorOf } from "../dist/materials/fitting/samples.js";
import { allEntries, packed, unpacked } from "../dist/materials/library-entry.js";
import { meets, variantsIn } from "./library-data.js";

const OUTPUT = fileURLToPath(new URL("../lib/materials/library-data.json", import.meta.url));
const PAGE = fileURLToPath(new URL("../docs/library-of-materials.md", import.meta.url));

/** Defaults where Tidy3D's own rests on data that is not public and there is a choice. */
const DEFAULTS = { Si3N4: "Luke2015PMLStable" };

/** A fit with a larger error than this also gets a detailed one, from which fits over narrower bands are made. */
const DETAIL = { tolerance: 3e-3, maxPoles: 10, effort: 1 };

const MOST_EFFORT = 5;

const { values, positionals } = parseArgs({ allowPositionals: true, options: { effort: { type: "string" } } });
const [folder, ...named] = positionals;
if (folder === undefined) {
  console.error("Usage: node scripts/fit-library.js FOLDER [--effort N] [MATERIAL...]");
  process.exit(2);
}

/** The damping (rad/s) of a PML-stable pole: several times the rate at which waves near it can grow in a PML. */
const PML_DAMPING = 3e12;

/** Damps lossless poles. Re c takes all but a thousandth of the loss that is linear in ω, which leaves k ∝ ω³. */
function damped({ eps_inf, poles }, samples) {
  const model = {
    eps_inf,
    poles: poles.map(([a, c]) => [
      { real: -PML_DAMPING, imag: a.imag },
      { real: (0.999 * 2 * PML_DAMPING * a.imag * c.imag) / (PML_DAMPING ** 2 - a.imag ** 2), imag: c.imag },
    ]),
  };
  return { ...model, error: errorOf(model, samples) };
}

/** The goals to try in turn. The first that is met gives the fit. */
function goalsOf({ variant, tidy3d, target, samples }) {
  const within = (tolerance, maxPoles, families) => ({ tolerance, maxPoles, families });
  if (variant.includes("PMLStable")) return [within(target.error, target.poles, ["ultraviolet"])];
  const transparent = samples.every(({ index }) => index.imag < 1e-5);
  if (transparent) return [within(1e-6, tidy3d ? target.poles : 4, ["lossless"])];
  if (tidy3d) return [within(Math.min(target.error, 0.01), target.poles)];
  return [within(2e-3, 4), within(target.error, target.poles)];
}

function fitOf(source, effort = Number(values.effort ?? 2)) {
  let fit;
  for (const goal of goalsOf(source)) {
    fit = fewestPoles(source.samples, { ...goal, effort, leastEpsInf: 1 });
    if (fit.error <= goal.tolerance) break;
  }
  if (source.variant.includes("PMLStable")) fit = damped(fit, source.samples);
  return meets(fit, source.target) || effort >= MOST_EFFORT ? fit : fitOf(source, MOST_EFFORT);
}

function entryOf(source, known) {
  const { name, variant, range, target, samples, citation } = source;
  const measured = (model) => model && { ...unpacked(model), error: errorOf(unpacked(model), samples) };

  let [fit, detailed] = [measured(known?.fit), measured(known?.detailed)];
  if (!fit || !meets(fit, target) || named.includes(name)) {
    const fresh = fitOf(source);
    if (fit === undefined || fit.poles.length > target.poles || fresh.error < fit.error) fit = fresh;
    const close = fit.error > 2 * DETAIL.tolerance && fewestPoles(samples, { ...DETAIL, leastEpsInf: 1 });
    if (close && !(detailed?.error <= close.error)) detailed = close;
    const figures = ({ poles, error }) => `${poles.length ?? poles} poles, ${error.toPrecision(3)}`;
    const detail = detailed ? `; detailed ${figures(detailed)}` : "";
    console.log(
      `${name} ${variant}: ${figures(fit)} (target ${figures(target)})${detail}${meets(fit, target) ? "" : " MISSED"}`,
    );
  }
  const better = detailed && detailed.error < fit.error;
  return { name, variant, range, citation, fit: packed(fit), detailed: better ? packed(detailed) : undefined };
}

const entries = [];
const defaults = { ...DEFAULTS };
for await (const source of variantsIn(folder)) {
  const { name, variant, tidy3d } = source;
  entries.push(
    entryOf(
      source,
      allEntries().find((known) => known.name === name && known.variant === variant),
    ),
  );
  if (tidy3d?.default || !(name in defaults)) defaults[name] = variant;
}
const rows = entries.map((entry) => ({ ...entry, default: defaults[entry.name] === entry.variant }));
const write = async (filepath, content) =>
  writeFileSync(filepath, await format(content, { ...(await resolveConfig(filepath)), filepath }));
await write(OUTPUT, JSON.stringify(rows));

const lines = entries.map(({ name, variant, range, fit }) => {
  const label = defaults[name] === variant ? `**${variant}**` : variant;
  const error = fit.error < 1e-6 ? "under 1e-6" : fit.error.toExponential(1);
  return `| ${name} | ${label} | ${range.join(" to ")} | ${fit.poles.length} | ${error} |`;
});
const [prose] = readFileSync(PAGE, "utf8").split("## Variants");
const heading = "| Material | Variant | Range (µm) | Poles | Error |\n|-|-|-|-|-|";
await write(PAGE, `${prose}## Variants\n\nDefaults are in bold.\n\n${heading}\n${lines.join("\n")}\n`);
