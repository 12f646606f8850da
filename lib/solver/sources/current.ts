import { latticeOf, staggerOf } from "../../grid/lattice.js";
import { mapAxes } from "../../model/axes.js";
import { complex } from "../../model/complex.js";
import type { PointDipole, Simulation, UniformCurrentSource } from "../../model/types.js";
import { type Drive, offsetOf } from "./drive.js";
import { confinedSpots, pointSpots, sampler, spanSpots } from "./spots.js";
import type { Waveform } from "./waveform.js";

/** Unit amplitude is a density of 1 along each axis where the source has a size, and an integral of 1 along the rest. */
export function currentDrives(
  sim: Simulation,
  source: PointDipole | UniformCurrentSource,
  waveform: Waveform,
): Drive[] {
  const { polarization: component, center, size } = source;
  const { indices, profile } = sampler(
    mapAxes((axis) => {
      const [line, stagger] = [latticeOf(sim)[axis], staggerOf(component, axis)];
      if (size[axis] === 0) return pointSpots(line, stagger, center[axis], source.interpolate);
      const [min, max] = [center[axis] - size[axis] / 2, center[axis] + size[axis] / 2];
      const spots = spanSpots(line, stagger, min, max);
      return source.confine_to_bounds && !line.invariant ? confinedSpots(line, stagger, spots, min, max) : spots;
    }),
  );
  return [
    {
      component,
      indices,
      terms: [{ profile: profile(() => complex(1)), signal: waveform.signal(offsetOf(component)) }],
    },
  ];
}
