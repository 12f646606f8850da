// A box of cells that is painted at once. The engine's own are rectangles of whole rows.
#pragma once

#include <algorithm>
#include <array>
#include <set>

#include "engine/layout.h"
#include "raster/surface_edges.h"

namespace leapwave::engine {

// In the engine's axes.
using Cell = std::array<int, 3>;

class Region {
 public:
  // Components are the engine's: 0 to 2 for E and 3 to 5 for H. This one stands for the corners of the cells.
  static constexpr int kNodes = 6;

  Region(const Spec& spec, const Layout& layout, Cell first, Cell last)
      : begin(first), end(last), spec_(spec), layout_(layout) {
    std::array<size_t, 3> sizes;
    for (int a = 0; a < 3; a++) sizes[layout.outer[a]] = size_t(end[a] - begin[a]);
    strides_ = layout.outer_strides(sizes);
  }

  // One of those that cover the grid. They lie alike whatever rows are held, so that every rank paints a row alike.
  Region(const Spec& spec, const Layout& layout, size_t number)
      : Region(spec, layout, corner(layout, number, 0), corner(layout, number, 1)) {}

  // The numbers of those with a row that is held.
  static std::vector<size_t> held(const Layout& layout) {
    std::set<size_t> columns;
    for (int place = 0; place < layout.held_rows; place++) columns.insert(size_t(layout.row_at(place) / kSides[1]));
    std::vector<size_t> numbers;
    for (size_t line = 0; line < along(layout, 0); line++) {
      for (size_t column : columns) numbers.push_back(line * along(layout, 1) + column);
    }
    return numbers;
  }

  const Cell begin, end;

  const Stagger& stagger(int component, int a) const {
    const AxisSpec& axis = spec_.axes[layout_.outer[a]];
    return component != kNodes && (a == component % 3) == (component < 3) ? axis.centres : axis.nodes;
  }

  // The points of a component, in the simulation's axes.
  std::array<raster::Samples, 3> samples(int component) const {
    std::array<raster::Samples, 3> found;
    for (int a = 0; a < 3; a++) {
      const auto cut = [&](const std::vector<double>& all) {
        return std::vector(all.begin() + begin[a], all.begin() + end[a]);
      };
      const raster::Samples& all = stagger(component, a).samples;
      found[layout_.outer[a]] = {cut(all.at), cut(all.low), cut(all.high)};
    }
    return found;
  }

  double absorber_at(int component, const Cell& at) const {
    double sum = 0;
    for (int a = 0; a < 3; a++) sum += stagger(component, a).conductivity[size_t(at[a])];
    return sum;
  }

  double depth_at(int component, const Cell& at) const {
    double deepest = 0;
    for (int a = 0; a < 3; a++) deepest = std::max(deepest, stagger(component, a).depth[size_t(at[a])]);
    return deepest;
  }

  // Whether absorbing layers act on a cell along one axis as they do on the cell before it.
  bool repeats_layers(int a, int cell) const {
    const AxisSpec& axis = spec_.axes[layout_.outer[a]];
    const auto repeats = [n = size_t(cell)](const Stagger& points) {
      return points.depth[n] == points.depth[n - 1] && points.conductivity[n] == points.conductivity[n - 1];
    };
    return repeats(axis.nodes) && repeats(axis.centres);
  }

  // A point on an electric wall must stay at zero.
  bool is_alive(int component, const Cell& cell) const {
    for (int a = 0; a < 3; a++) {
      const bool walled = stagger(component, a).derivative.gain[size_t(cell[a])] == 0;
      if (walled && !spec_.axes[layout_.outer[a]].invariant()) return false;
    }
    return true;
  }

  // A cell in the simulation's axes.
  raster::Index outer(const Cell& cell) const {
    raster::Index found;
    for (int a = 0; a < 3; a++) found[layout_.outer[a]] = cell[a];
    return found;
  }

  struct Reached {
    Cell cell;
    // Of any Bloch wall on the way.
    double phase;
  };

  // Where an offset in the simulation's axes leads from a cell.
  Reached reached(Cell cell, const raster::Index& offset) const {
    double phase = 0;
    for (int a = 0; a < 3; a++) {
      cell[a] += offset[layout_.outer[a]];
      const int turns = cell[a] < 0 ? -1 : cell[a] >= layout_.cells[a];
      cell[a] -= turns * layout_.cells[a];
      phase += turns * spec_.axes[layout_.outer[a]].bloch_phase;
    }
    return {cell, phase};
  }

  raster::SurfaceEdges surface_edges() const {
    const auto axis = [&](int a) {
      return raster::GridAxis{&spec_.axes[a].nodes.samples, &spec_.axes[a].centres.samples, spec_.axes[a].periodic};
    };
    return {*spec_.scene, {axis(0), axis(1), axis(2)}, outer(begin), outer(end)};
  }

  bool holds(const Cell& cell) const {
    return std::equal(begin.begin(), begin.end(), cell.begin(), std::less_equal<>()) &&
           std::equal(cell.begin(), cell.end(), end.begin(), std::less<>());
  }

  // Of a cell among those points.
  size_t number(const Cell& cell) const {
    return size_t(cell[0] - begin[0]) * strides_[0] + size_t(cell[1] - begin[1]) * strides_[1] +
           size_t(cell[2] - begin[2]) * strides_[2];
  }

  size_t rows() const { return size_t(end[0] - begin[0]) * size_t(end[1] - begin[1]); }
  size_t row_number(int i, int j) const { return size_t((i - begin[0]) * (end[1] - begin[1]) + j - begin[1]); }

  template <class Visit>
  void each_row(Visit visit) const {
    for (int i = begin[0]; i < end[0]; i++) {
      for (int j = begin[1]; j < end[1]; j++) visit(i, j);
    }
  }

  template <class Visit>
  void each_held_row(Visit visit) const {
    each_row([&](int i, int j) {
      if (layout_.holds(j)) visit(i, j);
    });
  }

 private:
  // Enough rows to amortise the rasteriser's culling, and few enough to stay in the cache.
  static constexpr std::array kSides{8, 16};

  static size_t along(const Layout& layout, int a) { return size_t((layout.cells[a] + kSides[a] - 1) / kSides[a]); }

  static Cell corner(const Layout& layout, size_t number, int upper) {
    const int i = int(number / along(layout, 1)) + upper;
    const int j = int(number % along(layout, 1)) + upper;
    return {std::min(layout.cells[0], i * kSides[0]), std::min(layout.cells[1], j * kSides[1]),
            upper * layout.cells[2]};
  }

  const Spec& spec_;
  const Layout& layout_;
  std::array<size_t, 3> strides_;
};

}  // namespace leapwave::engine
