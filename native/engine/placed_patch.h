// A patch in the engine's axes. Its points are numbered row by row.
#pragma once

#include <algorithm>
#include <array>
#include <stdexcept>
#include <vector>

#include "engine/layout.h"
#include "kernels/view.h"

namespace leapwave::engine {

class PlacedPatch {
 public:
  PlacedPatch(const Patch& patch, const Layout& layout, int part = 0)
      : component(layout.inner_component(patch.component)),
        sign(component < 3 ? 1 : layout.magnetic_sign),
        layout_(layout),
        strides_(layout.outer_strides({patch.indices[0].size(), patch.indices[1].size(), patch.indices[2].size()})) {
    for (int axis = 0; axis < 3; axis++) indices_[axis] = patch.indices[layout.outer[axis]];
    if (!std::ranges::all_of(indices_[1], [&](int j) { return layout.holds(j); }))
      throw std::invalid_argument("a patch reaches past its slab");
    if (size() > UINT32_MAX) throw std::invalid_argument("a patch has too many points");
    const size_t part_start = size_t(part) * layout.row_stride / size_t(layout.parts);
    for (int k : indices_[2]) offsets_.push_back(uint32_t(part_start + layout.offset(component, k)));
  }

  const int component;
  const float sign;  // of the engine's values against the simulation's

  size_t size() const { return indices_[0].size() * indices_[1].size() * indices_[2].size(); }
  kernels::PatchView view() const { return {offsets_.data(), uint32_t(offsets_.size()), component >= 3, size()}; }

  template <class Add>
  void add_taps(uint32_t owner, Add add) const {
    uint32_t first = 0;
    for (int i : indices_[0]) {
      for (int j : indices_[1]) {
        add(layout_.row(i, j), kernels::Tap{owner, first});
        first += uint32_t(offsets_.size());
      }
    }
  }

  // Calls visit(the first point, how many) for each run of rows j that are `wanted`, in the order of the points.
  template <class Wanted, class Visit>
  void each_run(Wanted wanted, Visit visit) const {
    const std::vector<int32_t>& rows = indices_[1];
    std::vector<Range> runs;
    for (auto end = rows.begin(); end != rows.end();) {
      const auto first = std::find_if(end, rows.end(), wanted);
      end = std::find_if_not(first, rows.end(), wanted);
      if (first != end) runs.push_back({int(first - rows.begin()), int(end - rows.begin())});
    }
    for (size_t a = 0; a < indices_[0].size(); a++) {
      for (Range run : runs)
        visit((a * rows.size() + size_t(run.first)) * offsets_.size(), size_t(run.size()) * offsets_.size());
    }
  }

  // Calls visit(the point's number here, its number in the simulation's order, its row, its cell along the row).
  template <class Visit>
  void each_point(Visit visit) const {
    size_t point = 0;
    for (size_t a = 0; a < indices_[0].size(); a++) {
      for (size_t b = 0; b < indices_[1].size(); b++) {
        const size_t row = layout_.row(indices_[0][a], indices_[1][b]);
        const size_t outer = a * strides_[0] + b * strides_[1];
        for (size_t c = 0; c < indices_[2].size(); c++) visit(point++, outer + c * strides_[2], row, indices_[2][c]);
      }
    }
  }

 private:
  const Layout& layout_;
  std::array<size_t, 3> strides_;
  std::array<std::vector<int32_t>, 3> indices_;
  std::vector<uint32_t> offsets_;
};

}  // namespace leapwave::engine
