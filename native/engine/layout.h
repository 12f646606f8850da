// Where each field value lives. The engine turns the simulation so that the axis that fills its vectors best is its
// own z, and the longer of the other two, which is cut into tiles, is its y. Nothing outside the engine sees this.
#pragma once

#include <array>
#include <cstddef>

#include "engine/spec.h"

namespace leapwave::engine {

struct Layout {
  Layout(const Spec& spec, int lanes);

  std::array<int, 3> outer;  // the simulation's axis for each of the engine's
  std::array<int, 3> cells;
  // Swapping two axes makes them left-handed, which is the same as turning H round.
  float magnetic_sign;
  int lanes, parts;
  int ghost;  // cells before the first real one of a row: one if z is periodic
  int blocks;
  int clear_begin, clear_end;       // the blocks that are clear of the z PML
  size_t row_stride, plane_stride;  // in floats

  size_t rows() const { return size_t(cells[0]) * size_t(cells[1]); }
  size_t row(int i, int j) const { return size_t(i) * size_t(cells[1]) + size_t(j); }
  int z_pml_blocks() const { return blocks - (clear_end - clear_begin); }

  // On average, and counting a block once for each axis whose PML holds it.
  double pml_blocks_per_row(const Spec& spec) const;

  // The time to start and end a row, beside that of one plain block.
  double row_overhead() const;

  int useful_threads(int offered) const;

  // The engine's number for one of the simulation's six components.
  int inner_component(int component) const;

  // Of one of the engine's components at cell k, in floats from the start of its row.
  size_t offset(int component, int k) const {
    return size_t((k + ghost) / lanes * 6 + component) * size_t(lanes) + size_t((k + ghost) % lanes);
  }

  // Steps through values kept z fastest in the simulation's axes, for each of the engine's axes.
  std::array<size_t, 3> outer_strides(const std::array<size_t, 3>& outer_sizes) const;
};

}  // namespace leapwave::engine
