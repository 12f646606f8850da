import { error, warning } from "../model/diagnostics.js";
import { withElements } from "../model/medium.js";
import { frequencyRange } from "../model/source-time.js";
import type * as Model from "../model/types.js";
import { checkPlanar, normalAxis } from "./planes.js";
import { type Findings, type Rule, brief, hz } from "./rule.js";
import { checkFrequency } from "./sources.js";

const MANY_FREQUENCIES = 2000;
const MANY_MODES = 100;

export function* checkApodization({ start, end, width }: Model.ApodizationSpec): Findings {
  if (start !== null && end !== null && end < start)
    yield error(
      "out_of_range",
      ["end"],
      `The window ends before it starts, at ${brief(start)} s.`,
      "Make end at least start.",
      end,
    );
  if ((start !== null || end !== null) && width === null)
    yield error("missing_field", ["width"], "A window with a start or an end needs a width.", "Add width, in seconds.");
}

export function* checkMonitor(monitor: Model.Monitor): Findings {
  yield* "freqs" in monitor ? checkFrequencies(monitor.freqs) : checkTimes(monitor);
  if ("exclude_surfaces" in monitor) yield* checkSurfaces(monitor);
  if ("mode_spec" in monitor) yield* checkModes(monitor);
  if (monitor.type === "DiffractionMonitor") {
    if (normalAxis(monitor) === undefined) yield* checkPlanar(monitor);
    else if (monitor.size.some((side) => side !== 0 && side !== Infinity)) {
      yield error(
        "diffraction_setup",
        ["size"],
        "A DiffractionMonitor must span the whole cell.",
        "Make both of its sides Infinity.",
        monitor.size,
      );
    }
  }
}

function* checkFrequencies(freqs: readonly number[]): Findings {
  const lowest = freqs.reduce((best, frequency, index) => (frequency < freqs[best] ? index : best), 0);
  yield* checkFrequency(freqs[lowest], ["freqs", lowest]);
  if (freqs.length > MANY_FREQUENCIES)
    yield warning(
      "many_monitor_frequencies",
      ["freqs"],
      `${freqs.length} frequencies slow the run and fill memory.`,
      `Keep to ${MANY_FREQUENCIES} or fewer.`,
    );
}

function* checkTimes({ start, stop, interval }: Model.FieldTimeMonitor | Model.FluxTimeMonitor): Findings {
  if (stop !== null && stop < start)
    yield error(
      "out_of_range",
      ["stop"],
      `The monitor stops before it starts, at ${brief(start)} s.`,
      "Make stop at least start.",
      stop,
    );
  if (start === 0 && stop === null && interval === null) {
    yield warning(
      "time_interval_default",
      ["interval"],
      "The monitor records every step of the run, which can be a lot of data.",
      "Set start, stop or interval; an interval of 1 keeps every step.",
    );
  }
}

function* checkSurfaces(monitor: Model.FluxMonitor | Model.FluxTimeMonitor | Model.ProjectionMonitor): Findings {
  const flatAxes = monitor.size.filter((side) => side === 0).length;
  if (flatAxes > 1)
    return yield error(
      "not_planar",
      ["size"],
      `A ${monitor.type} must be a plane or a box, not a line or a point.`,
      "Set at most one size to 0; in a 2D simulation, use Infinity along the missing axis.",
      monitor.size,
    );
  if (flatAxes === 1 && monitor.exclude_surfaces !== null)
    yield error(
      "conflicting_fields",
      ["exclude_surfaces"],
      "A plane has no faces to leave out.",
      "Remove exclude_surfaces, or give the monitor a volume.",
      monitor.exclude_surfaces,
    );
  if (flatAxes === 1) return;
  if (monitor.normal_dir !== null)
    yield warning(
      "normal_dir_ignored",
      ["normal_dir"],
      "A box always counts outwards, so normal_dir has no effect.",
      "Remove it.",
      monitor.normal_dir,
    );
  if ("window_size" in monitor && monitor.window_size.some((share) => share !== 0))
    yield error(
      "conflicting_fields",
      ["window_size"],
      "Only a plane can have a window.",
      "Remove window_size.",
      monitor.window_size,
    );
}

function* checkModes(monitor: Model.ModeMonitor | Model.ModeSolverMonitor): Findings {
  yield* checkPlanar(monitor);
  const count = monitor.mode_spec.num_modes;
  if (count > MANY_MODES)
    yield warning(
      "many_modes",
      ["mode_spec", "num_modes"],
      `${count} modes take long to find.`,
      `Keep to ${MANY_MODES} or fewer.`,
      count,
    );
  if (
    monitor.type === "ModeSolverMonitor" &&
    (monitor.store_fields_direction ?? monitor.direction) !== monitor.direction
  ) {
    yield error(
      "conflicting_fields",
      ["store_fields_direction"],
      "store_fields_direction differs from direction.",
      "Remove it.",
      monitor.store_fields_direction,
    );
  }
}

/** Spectra are divided by the source spectrum, so outside its band they are amplified noise. */
export const monitorsWithinSourceBand: Rule = {
  needs: ["sources"],
  *check({ sources, monitors }) {
    if (sources.length === 0) return;
    const [low, high] = sources
      .map(({ source_time }) => frequencyRange(source_time))
      .reduce((a, b) => [Math.min(a[0], b[0]), Math.max(a[1], b[1])]);
    for (const [index, monitor] of monitors.entries()) {
      const stray = "freqs" in monitor ? monitor.freqs.find((f) => f < low || f > high) : undefined;
      if (stray === undefined) continue;
      yield warning(
        "monitor_frequency_range",
        ["monitors", index, "freqs"],
        `${hz(stray)} is outside the sources' band, ${hz(low)} to ${hz(high)}.`,
        "Widen fwidth, or drop that frequency.",
        stray,
      );
    }
  },
};

export const mediaValidAtMonitors: Rule = {
  needs: [],
  *check({ medium, structures, sources, monitors }) {
    const extremes = (freqs: readonly number[]) =>
      freqs.length === 0 ? [] : [freqs.reduce((a, b) => Math.min(a, b)), freqs.reduce((a, b) => Math.max(a, b))];
    const recorded = extremes(monitors.flatMap((monitor) => ("freqs" in monitor ? monitor.freqs : [])));
    const all = [...recorded, ...extremes(sources.map(({ source_time }) => source_time.freq0))];
    for (const [index, used] of [medium, ...structures.map((structure) => structure.medium)].entries()) {
      for (const part of withElements(used)) {
        const range = part.frequency_range;
        const stray = range ? all.findIndex((f) => f < range[0] || f > range[1]) : -1;
        if (!range || stray < 0) continue;
        const path = [...(index === 0 ? [] : ["structures", index - 1]), "medium"];
        const holds = `${hz(all[stray])}, but the medium holds from ${hz(range[0])} to ${hz(range[1])}.`;
        const remedy =
          "Use a model that covers that frequency. `leapwave materials NAME` lists the library's variants.";
        yield part === used && stray < recorded.length
          ? warning("medium_frequency_range", [...path, "frequency_range"], `A monitor records ${holds}`, remedy, range)
          : warning("medium_out_of_range", path, `The run uses ${holds}`, remedy, range);
        break;
      }
    }
  },
};
