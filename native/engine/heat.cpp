#include "engine/heat.h"

#include <cmath>

namespace leapwave::engine {

std::array<int, 3> Heat::cell() const {
  std::array<int, 3> found = hottest;
  for (int axis = 0; overflowed > 0 && axis < 3; axis++) found[axis] = int(std::lround(sums[axis] / overflowed));
  return found;
}

Heat heat_of(const kernels::View& view, const Layout& layout, Range rows) {
  Heat heat;
  const auto [x, y, z] = layout.outer;
  std::array<int, 3> cell;
  for (cell[x] = 0; cell[x] < layout.cells[0]; cell[x]++) {
    for (cell[y] = rows.first; cell[y] < rows.end; cell[y]++) {
      const float* fields = view.fields + layout.row_start(layout.row(cell[x], cell[y]));
      for (cell[z] = 0; cell[z] < layout.cells[2]; cell[z]++) {
        float size = 0;
        for (int component = 0; component < 3; component++) size += std::abs(fields[layout.offset(component, cell[z])]);
        if (!std::isfinite(size)) {
          for (int axis = 0; axis < 3; axis++) heat.sums[axis] += cell[axis];
          heat.overflowed++;
        }
        if (size > heat.size) {
          heat.size = size;
          heat.hottest = cell;
        }
      }
    }
  }
  return heat;
}

}  // namespace leapwave::engine
