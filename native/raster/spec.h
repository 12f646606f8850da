// Everything that a scene is built from.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "raster/solids.h"

namespace leapwave::raster {

enum class Kind { dielectric, metal, pec };

inline constexpr Range kEndless{-kInfinity, kInfinity};

// A Cartesian grid on which a medium is given, z fastest. Its values hold unchanged beyond its ends.
struct Grid {
  // Rising, with one point or more along each axis.
  std::array<std::vector<double>, 3> coords;
  bool linear;
  // The reference permittivity at each sample. It is empty where the grid has no say in averages.
  std::vector<float> permittivity;
  // A point beyond these coordinates is looked up at the nearest of them.
  std::array<Range, 3> kept{kEndless, kEndless, kEndless};

  size_t size() const { return coords[0].size() * coords[1].size() * coords[2].size(); }
};

// What one field component sees of a medium.
struct Element {
  Kind kind;
  // At the reference frequency, unless a grid gives it. Positive in a dielectric, and unused otherwise.
  double permittivity;
  // Cells that touch it are not averaged.
  bool staircase = false;
  // None in a uniform medium. The medium is the sum of its grids.
  std::vector<Grid> grids{};
};

using Medium = std::array<Element, 3>;

// Which field components see a volume average in a cell that holds metal.
enum class MetalAveraging { none, tangential, all };

struct Averaging {
  bool dielectric;
  MetalAveraging metal;
  bool conformal = false;
  // Dielectrics are averaged over a component's edge and face, in place of its cell.
  bool contour_path = false;
  // The lowest ratio by which the fields at sharp edges of conformal PEC are corrected. At 1 they are not.
  double least_singular_ratio = 1;
};

struct Structure {
  Solid solid;
  uint32_t medium;
  // The field components that see it.
  Axes components = 7;
};

// A sheet, whose medium is added to the tangential components on one grid plane.
struct Overlay {
  // The sheet is the section of this solid at `level` along `axis`.
  Solid solid;
  uint32_t medium;
  int axis;
  double level;
  // The coordinate of the grid plane.
  double plane;
  // How many of the scene's structures come before it.
  size_t after;
};

struct SceneSpec {
  std::vector<Medium> media;
  uint32_t background;
  // Later ones cover earlier ones.
  std::vector<Structure> structures;
  // Likewise, where they share a level.
  std::vector<Overlay> overlays;
  Averaging averaging;
  std::array<std::optional<Range>, 3> periods;
  // Beyond these coordinates the scene is its section at the nearest of them, extruded.
  std::array<Range, 3> kept{kEndless, kEndless, kEndless};
  // Where the stepped cells end on a wall or a mirror. A conductor that ends there has no sharp edge.
  std::array<Range, 3> walls{kEndless, kEndless, kEndless};
};

}  // namespace leapwave::raster
