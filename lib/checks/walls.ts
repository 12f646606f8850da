import { AXES, AXIS_NAMES } from "../model/axes.js";
import { error, warning } from "../model/diagnostics.js";
import type { Boundary, BoundaryEdge } from "../model/types.js";
import { type Findings, type Rule } from "./rule.js";

export const absorbs = (wall: BoundaryEdge): boolean => "num_layers" in wall;
export const isMatchedLayer = (wall: BoundaryEdge): boolean =>
  (wall.type === "PML" || wall.type === "StablePML") && wall.num_layers > 0;
const wraps = (wall: BoundaryEdge): boolean => wall.type === "Periodic" || wall.type === "BlochBoundary";

/** The Bloch vector of an axis that wraps around, 0 if it is periodic, and otherwise undefined. */
export function blochVector({ minus, plus }: Boundary): number | undefined {
  if (!wraps(minus) || !wraps(plus)) return undefined;
  return minus.type === "BlochBoundary" ? minus.bloch_vec : 0;
}

export function* checkBoundary({ minus, plus }: Boundary): Findings {
  const walls = [minus, plus];
  const [first, second] = walls.map((wall) => (wall.type === "BlochBoundary" ? wall.bloch_vec : null));
  if (first !== second) {
    yield error(
      "boundary_pair",
      [],
      "A Bloch wall must face another with the same vector.",
      "Use one BlochBoundary for both plus and minus.",
    );
  } else if (walls.some(wraps) && walls.some(absorbs)) {
    yield error("boundary_pair", [], "A periodic wall faces an absorbing one.", "Make both periodic, or neither.");
  } else if (wraps(minus) !== wraps(plus)) {
    const { type } = wraps(minus) ? plus : minus;
    yield warning(
      "periodic_replaced",
      [],
      `A periodic wall faces a ${type}, and becomes one too.`,
      `Use ${type} on both sides.`,
    );
  }
}

export const wallsSuitAxes: Rule = {
  needs: ["size"],
  *check({ size, symmetry, boundary_spec }) {
    for (const axis of AXES) {
      const name = AXIS_NAMES[axis];
      if (symmetry[axis] === 0) continue;
      if (size[axis] === 0)
        yield error(
          "zero_size_axis",
          ["symmetry", axis],
          `The domain has no size along ${name}, so it cannot be mirrored there.`,
          "Set this symmetry to 0.",
          symmetry[axis],
        );
      if (boundary_spec[name].minus.type === "BlochBoundary")
        yield error(
          "bloch_with_symmetry",
          ["boundary_spec", name],
          `Bloch walls break the mirror symmetry along ${name}.`,
          "Set that symmetry to 0, or use Periodic walls.",
        );
    }
  },
};

export const wallsOfFlatAxes: Rule = {
  needs: ["size", "boundary_spec"],
  *check({ size, boundary_spec }) {
    for (const name of AXIS_NAMES.filter((_, axis) => size[axis] === 0)) {
      const { minus, plus } = boundary_spec[name];
      const unfit = [minus, plus].find((wall) => absorbs(wall) || wall.type === "BlochBoundary");
      const differ = !wraps(minus) && !wraps(plus) && minus.type !== plus.type;
      if (unfit === undefined && !differ) continue;
      const walls = unfit === undefined ? "two different walls" : `a ${unfit.type}`;
      yield error(
        "zero_size_axis",
        ["boundary_spec", name],
        `The domain has no size along ${name}, so it cannot have ${walls} there.`,
        `Use Periodic on both sides of ${name}.`,
      );
    }
  },
};
