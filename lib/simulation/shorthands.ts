import { type Complex, complex } from "../model/complex.js";
import { DataArray } from "../model/data-array.js";
import { error, LeapwaveError } from "../model/diagnostics.js";
import type { BoundaryEdge } from "../model/types.js";
import type { Input } from "./builder.js";
import { type AutoGrid, BoundarySpec, CustomSourceTime, GridSpec, PECMedium } from "./classes.js";

/** A perfect electric conductor. */
export const PEC: PECMedium = PECMedium({ name: "PEC" });

/** Cubic cells with sides of `dl` µm. */
export function uniformGridSpec(dl: number): GridSpec {
  const grid = { type: "UniformGrid", dl } as const;
  return GridSpec({ grid_x: grid, grid_y: grid, grid_z: grid });
}

type AutoGridOptions = Omit<Input<AutoGrid>, "type" | "attrs"> &
  Pick<Input<GridSpec>, "wavelength" | "override_structures" | "snapping_points">;

/** The same automatic grid along all three axes. */
export function autoGridSpec({
  wavelength,
  override_structures,
  snapping_points,
  ...options
}: AutoGridOptions = {}): GridSpec {
  const grid = { ...options, type: "AutoGrid" } as const;
  return GridSpec({ grid_x: grid, grid_y: grid, grid_z: grid, wavelength, override_structures, snapping_points });
}

/** The same wall on all six sides, apart from the axes that `others` names: `allSides(Periodic(), { z: PML() })`. */
export function allSides(
  wall: Input<BoundaryEdge>,
  others: Partial<Record<"x" | "y" | "z", Input<BoundaryEdge>>> = {},
): BoundarySpec {
  const both = (edge = wall) => ({ minus: edge, plus: edge });
  return BoundarySpec({ x: both(others.x), y: both(others.y), z: both(others.z) });
}

type SampledSourceTime = Omit<Input<CustomSourceTime>, "source_time_dataset"> & {
  /** The envelope at the times 0, dt, 2·dt and so on. */
  readonly values: ArrayLike<number | Complex>;
  /** Seconds between samples. */
  readonly dt: number;
};

/** A source time whose envelope is given at equal steps. */
export function sourceTimeFromValues({ values, dt, ...fields }: SampledSourceTime): CustomSourceTime {
  if (!(dt > 0 && Number.isFinite(dt))) {
    throw LeapwaveError.of("invalid", [
      error("out_of_range", ["dt"], `${dt} is not a time step.`, "Use a positive number of seconds.", dt),
    ]);
  }
  const samples = Array.from(values, (value) => (typeof value === "number" ? complex(value) : value));
  const envelope = DataArray.from({
    type: "TimeDataArray",
    coords: { t: samples.map((_, index) => index * dt) },
    values: samples.flatMap(({ real, imag }) => [real, imag]),
    complex: true,
  });
  return CustomSourceTime({ ...fields, source_time_dataset: { values: envelope } });
}
