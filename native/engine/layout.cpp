#include "engine/layout.h"

#include <algorithm>
#include <cmath>
#include <stdexcept>

namespace leapwave::engine {
namespace {

// With fewer cells each, threads spend longer starting and waiting than stepping.
constexpr size_t kCellsPerThread = 12000;

constexpr size_t kLineFloats = 64 / sizeof(float);

constexpr double overhead_of_row(bool periodic) { return periodic ? 2.5 : 1.5; }

struct RowBlocks {
  int count, clear_begin, clear_end;
};

RowBlocks row_blocks(const AxisSpec& axis, int lanes) {
  const int count = (axis.cells + (axis.periodic ? 2 : 0) + lanes - 1) / lanes;
  const int begin = (axis.pml_minus + lanes - 1) / lanes;
  return {count, begin, axis.pml_plus == 0 ? count : std::max(begin, (axis.cells - axis.pml_plus) / lanes)};
}

// The time per cell with the vectors along an axis, in units of one plain block. It does not depend on the thread
// count or the caches, because the order of the axes decides how sums round.
double cost_along(const AxisSpec& axis, int lanes) {
  const RowBlocks row = row_blocks(axis, lanes);
  const double pml_blocks = row.count - (row.clear_end - row.clear_begin);
  const double per_row = row.count + 0.7 * pml_blocks + overhead_of_row(axis.periodic);
  // Long rows leave room in the cache for narrow tiles only, which go to memory more often.
  const double narrow_tiles = 1 + 0.012 * std::sqrt(double(row.count) * lanes);
  return per_row * narrow_tiles / axis.cells;
}

std::array<int, 3> order_axes(const Spec& spec, int lanes) {
  int z = spec.tuning.vector_axis;
  if (z < 0) {
    z = 2;
    for (int axis : {1, 0}) {
      if (cost_along(spec.axes[axis], lanes) < cost_along(spec.axes[z], lanes)) z = axis;
    }
  }
  const int first = (z + 1) % 3;
  const int second = (z + 2) % 3;
  if (spec.axes[first].cells <= spec.axes[second].cells) return {first, second, z};
  return {second, first, z};
}

}  // namespace

Layout::Layout(const Spec& spec, int lane_count)
    : outer(order_axes(spec, lane_count)), lanes(lane_count), parts(spec.complex_fields ? 2 : 1) {
  for (int axis = 0; axis < 3; axis++) {
    cells[axis] = spec.axes[outer[axis]].cells;
    periodic[axis] = spec.axes[outer[axis]].periodic;
  }
  if (spec.slab && (spec.slab->diamonds.rows != cells[1] || spec.slab->diamonds.periodic != periodic[1]))
    throw std::invalid_argument("the slab is of another grid");
  const Range held = spec.slab ? spec.slab->diamonds.held_rows(spec.slab->positions) : Range{0, cells[1]};
  first_row = modulo(held.first, cells[1]);
  held_rows = held.size();
  magnetic_sign = outer[1] == (outer[0] + 1) % 3 ? 1.0f : -1.0f;
  const AxisSpec& z = spec.axes[outer[2]];
  const RowBlocks row = row_blocks(z, lanes);
  ghost = z.periodic ? 1 : 0;
  blocks = row.count;
  clear_begin = row.clear_begin;
  clear_end = row.clear_end;
  row_stride = size_t(blocks * parts) * kComponents * size_t(lanes);
  // An odd number of cache lines, so that the planes of a tile do not all fall into the same cache sets.
  const size_t lines = (row_stride * size_t(held_rows) + kLineFloats - 1) / kLineFloats;
  plane_stride = (lines % 2 == 1 ? lines : lines + 1) * kLineFloats;
}

double Layout::pml_blocks_per_row(const Spec& spec) const {
  const auto share = [&](const AxisSpec& axis) { return double(axis.pml_minus + axis.pml_plus) / axis.cells; };
  return z_pml_blocks() + blocks * (share(spec.axes[outer[0]]) + share(spec.axes[outer[1]]));
}

double Layout::row_overhead() const { return overhead_of_row(ghost > 0); }

int Layout::useful_threads(int offered) const {
  return int(std::clamp<size_t>(rows() * size_t(cells[2]) / kCellsPerThread, 1, size_t(offered)));
}

int Layout::inner_component(int component) const {
  return component / 3 * 3 + int(std::find(outer.begin(), outer.end(), component % 3) - outer.begin());
}

std::array<size_t, 3> Layout::outer_strides(const std::array<size_t, 3>& outer_sizes) const {
  const std::array<size_t, 3> strides{outer_sizes[1] * outer_sizes[2], outer_sizes[2], 1};
  return {strides[outer[0]], strides[outer[1]], strides[outer[2]]};
}

}  // namespace leapwave::engine
