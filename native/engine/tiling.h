// Cuts a pass of many steps into tiles that each stay in one core's cache.
//
// A row's H needs the old E of the row above it, and its E needs the new H of the row below. So with t the step and p
// the phase (H is 0, E is 1), work depends only on work with no higher u = y + t and no lower v = y - t - p.
// Cutting both u and v at the same evenly spaced rows gives diamonds in the y-t plane, each of which depends on just
// the two below it. y is treated as a ring, which a periodic axis is and which does the others no harm.
//
// Each diamond is swept along x by a front x + t = constant, so only a slanted sheet of it is live at once. On a
// periodic x axis each step starts one plane further on, with H alone, and ends one period later, with E alone.
//
// Threads take diamonds in order, and each waits only for the fronts of the two below it.
//
// Tensor media add a third phase, which again needs the row below. Then v = y - 2t - p, and x moves on by two planes.
#pragma once

#include <algorithm>
#include <array>
#include <compare>
#include <map>
#include <optional>
#include <vector>

#include "engine/caches.h"
#include "engine/slab.h"
#include "kernels/view.h"

namespace leapwave::engine {

// The steps of a pass that tiles are sized for.
constexpr int kUsualPass = 128;

constexpr kernels::Phase kPhases[]{kernels::kMagnetic, kernels::kElectric, kernels::kCoupled};

struct GridShape {
  int planes, rows;
  bool periodic_x, periodic_y;
  int phases;  // 2, or 3 with tensors
};

struct TileSizes {
  // How many diamonds lie side by side. With none, the pass is one tile that holds all rows: for grids too thin to cut.
  int columns;
  int fronts_at_once;
};

// slab.h says what these mean.
struct Diamond {
  int level, position;

  auto operator<=>(const Diamond&) const = default;
};

// The rows of one tile, as slices with no plane yet.
struct Tile {
  int first_step = 0;
  std::vector<kernels::Slice> slices;
  std::vector<size_t> step_starts{0};  // into slices, from first_step on

  int end_step() const { return first_step + int(step_starts.size()) - 1; }
};

class Tiling {
 public:
  // With a slab, only its own tiles are counted, and y is a ring only if it is periodic.
  Tiling(GridShape shape, TileSizes sizes, int steps, const std::optional<Slab>& slab = {});

  int fronts_at_once() const { return fronts_at_once_; }

  // Tiles are numbered so that each comes after those that it depends on.
  size_t count() const { return count_; }
  std::vector<size_t> parents(size_t tile) const;
  Tile tile(size_t number) const;

  // The parents that other ranks step have the numbers after a slab's own.
  size_t count_with_parents() const { return std::max(count_, diamonds_.size()); }
  std::optional<size_t> number(Diamond diamond) const;
  Diamond diamond(size_t number) const;
  Tile tile(Diamond diamond) const;

  // Those that a phase of a step covers. On a periodic x axis they go on past its end.
  Range planes(int step, int phase) const {
    const int first = shape_.periodic_x ? step * drift() + phase : 0;
    return {first, first + shape_.planes};
  }

  // The fronts that cross a tile.
  Range fronts(const Tile& tile) const;

  // Calls visit(slice) for the work of fronts_at_once() fronts, in an order that meets every dependency. Each step
  // takes all their planes, so the next finds most of its own in the second-level cache.
  template <class Visit>
  void each_slice(const Tile& tile, int first_front, Visit visit) const {
    const int end_front = first_front + fronts_at_once_;
    const int per_step = 1 + drift();
    const int span = shape_.planes + drift();
    for (int step = tile.first_step; step < tile.end_step(); step++) {
      const int first = std::max(0, first_front - step * per_step);
      const int end = std::min(span, end_front - step * per_step);
      for (int along = first; along < end; along++) each_slice_of_plane(tile, step, along, visit);
    }
  }

 private:
  // The row at which a diamond starts.
  int cut(int number) const { return floor_of(int64_t(number) * shape_.rows, columns_) - shift_; }
  // How many planes further on each step starts.
  int drift() const { return shape_.periodic_x ? shape_.phases - 1 : 0; }

  // `along` counts from the plane at which the step starts.
  template <class Visit>
  void each_slice_of_plane(const Tile& tile, int step, int along, Visit visit) const {
    const int phases = phases_at(along);
    const size_t level = size_t(step - tile.first_step);
    for (size_t n = tile.step_starts[level]; n < tile.step_starts[level + 1]; n++) {
      kernels::Slice slice = tile.slices[n];
      slice.plane = shape_.periodic_x ? (along + step * drift()) % shape_.planes : along;
      slice.phases &= phases;
      if (slice.phases) visit(slice);
    }
  }

  // On a periodic x axis, phase p covers one period from the step's p-th plane on.
  int phases_at(int along) const {
    int phases = 0;
    for (int phase = 0; phase < shape_.phases; phase++) {
      const int start = shape_.periodic_x ? phase : 0;
      if (along >= start && along < start + shape_.planes) phases |= kPhases[phase];
    }
    return phases;
  }

  // rows(phase) is the Range that the phase covers in this step.
  template <class Rows>
  void add_step(Tile& tile, int step, Rows rows) const;

  std::array<Diamond, 2> parents_of(Diamond diamond) const;
  void list_diamonds(const Slab& slab, int levels);

  GridShape shape_;
  int columns_, fronts_at_once_, steps_;
  int shift_;
  bool is_ring_;
  size_t count_;
  // Only a slab has these.
  std::vector<Diamond> diamonds_;
  std::map<Diamond, size_t> numbers_;
};

// Diamonds as wide as fit the caches, but enough of them to keep every thread busy.
int tile_width(GridShape shape, double row_bytes, Caches caches, int threads);
int tile_columns(GridShape shape, double row_bytes, Caches caches, int threads);

TileSizes tile_sizes(GridShape shape, double row_bytes, Caches caches, int columns);

}  // namespace leapwave::engine
