// Where the fields are largest, for the report of a run that diverges.
#pragma once

#include <array>

#include "engine/layout.h"
#include "kernels/view.h"

namespace leapwave::engine {

// Cells are in the simulation's axes.
struct Heat {
  // The first cell with the largest E, in the order of the engine's axes.
  std::array<int, 3> hottest{};
  float size = 0;
  // How many cells have overflowed, and the sums of their indices.
  double overflowed = 0;
  std::array<double, 3> sums{};

  // The hottest; or, once values have overflowed, the middle of those that have.
  std::array<int, 3> cell() const;
};

Heat heat_of(const kernels::View& view, const Layout& layout, Range rows);

}  // namespace leapwave::engine
