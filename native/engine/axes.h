// The spacings, walls and PML of the three axes, in the form that the kernels read.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/buffer.h"
#include "engine/layout.h"
#include "kernels/view.h"

namespace leapwave::engine {

// The memory of a row in the PML of one of the engine's axes, as [part][block]. It is empty outside that PML.
std::span<float> psi_of_row(const kernels::View& view, const Layout& layout, int axis, int i, int j);

class Axes {
 public:
  Axes(const Spec& spec, const Layout& layout, StopFlag stop);

  void expose(kernels::View& view) const;

  // The width of a cell along one of the engine's axes, or 1 where the axis is flat.
  double width(int axis, int cell) const { return widths_[axis][size_t(cell)]; }

 private:
  std::array<kernels::AxisView, 3> views_;
  std::array<std::vector<kernels::AxisCell>, 3> cells_;
  std::array<std::vector<double>, 3> widths_;
  std::array<Buffer<float>, 3> psi_;
  Buffer<float> z_factors_, z_widths_;
};

}  // namespace leapwave::engine
