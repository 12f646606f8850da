// The spacings, walls and PML of the three axes, in the form that the kernels read.
#pragma once

#include <array>
#include <vector>

#include "engine/buffer.h"
#include "engine/layout.h"
#include "kernels/view.h"

namespace leapwave::engine {

class Stations {
 public:
  Stations(const Spec& spec, const Layout& layout, StopFlag stop);

  void expose(kernels::View& view) const;

  // The width of a cell along one of the engine's axes, or 1 where the axis is flat.
  double width(int axis, int cell) const { return widths_[axis][size_t(cell)]; }

 private:
  std::array<kernels::AxisView, 3> axes_;
  std::array<std::vector<kernels::Station>, 3> stations_;
  std::array<std::vector<double>, 3> widths_;
  std::array<Buffer<float>, 3> memory_;
  Buffer<float> z_stations_, z_widths_;
};

}  // namespace leapwave::engine
