// Everything that a scene is built from.
#pragma once

#include <cstdint>
#include <optional>
#include <vector>

#include "raster/solids.h"

namespace leapwave::raster {

enum class Kind { dielectric, metal, pec };

struct Medium {
  Kind kind;
  // The real part at the reference frequency, per field component. Positive in a dielectric, and unused otherwise.
  std::array<double, 3> permittivity;
};

// Which field components see a volume average in a cell that holds metal.
enum class MetalAveraging { none, tangential, all };

struct Averaging {
  bool dielectric;
  MetalAveraging metal;
};

struct Structure {
  Solid solid;
  uint32_t medium;
};

struct SceneSpec {
  std::vector<Medium> media;
  uint32_t background;
  // Later ones cover earlier ones.
  std::vector<Structure> structures;
  Averaging averaging;
  std::array<std::optional<Range>, 3> periods;
};

}  // namespace leapwave::raster
