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
// Tensor media add a third phase, which again needs the row below. Then v = y - 2t - p, and x moves on by two planes.
#pragma once

#include <algorithm>
#include <array>
#include <vector>

#include "engine/caches.h"
#include "kernels/view.h"

namespace leapwave::engine {

// The steps of a pass that tiles are sized for.
constexpr int kUsualPass = 128;

struct GridShape {
  int planes, rows;
  bool periodic_x, periodic_y;
  int phases;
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
  // With no columns, the pass is one tile that holds all rows: for grids too thin to cut.
  Tiling(GridShape shape, int columns, int steps);

  // Tiles are numbered so that each comes after those that it depends on.
  size_t count() const { return columns_ == 0 ? 1 : size_t(levels_) * size_t(columns_); }
  std::vector<size_t> parents(size_t tile) const;
  Tile tile(size_t number) const;

  // The fronts that cross a tile, as [first, end).
  std::array<int, 2> fronts(const Tile& tile) const;

  // Calls visit(slice) for the work of one front, in an order that meets every dependency.
  template <class Visit>
  void each_slice(const Tile& tile, int front, Visit visit) const {
    const int drift = this->drift(), per_step = 1 + drift, span = shape_.planes + drift;
    const int first = std::max(tile.first_step, (front - span + per_step) / per_step);
    for (int step = first; step < tile.end_step() && step * per_step <= front; step++) {
      const int along = front - step * per_step;
      // Phase p covers the planes from p on, if x is periodic.
      const int phases =
          drift == 0 ? ~0 : ((2 << std::min(along, drift)) - 1) & (~0 << std::max(0, along - shape_.planes + 1));
      const size_t level = size_t(step - tile.first_step);
      for (size_t n = tile.step_starts[level]; n < tile.step_starts[level + 1]; n++) {
        kernels::Slice slice = tile.slices[n];
        slice.plane = drift ? (front - step) % shape_.planes : along;
        slice.phases &= phases;
        if (slice.phases) visit(slice);
      }
    }
  }

 private:
  using Range = std::array<int, 2>;

  int cut(int number) const { return int(int64_t(number) * shape_.rows / columns_); }
  int drift() const { return shape_.periodic_x ? shape_.phases - 1 : 0; }

  // rows(phase) is the Range that the phase covers in this step.
  template <class Rows>
  void add_step(Tile& tile, int step, Rows rows) const;

  GridShape shape_;
  int columns_, steps_, levels_;
};

// How many diamonds to put side by side: as few as fit the caches, but enough to keep every thread busy.
int choose_columns(GridShape shape, double row_bytes, Caches caches, int threads);

}  // namespace leapwave::engine
