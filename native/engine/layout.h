// Where each field value lives. The engine turns the simulation so that the axis that fills its vectors best is its
// own z, and the longer of the other two, which is cut into tiles, is its y. Nothing outside the engine sees this.
//
// A row along z is a list of blocks, each with the six float32 components of 16, 8 or 4 cells. Each distinct block of
// coefficients is stored once, so a uniform region streams only its fields. Loss, poles, nonlinearity, cut faces and
// PML memory exist only for the blocks that need them.
#pragma once

#include <array>
#include <cstddef>

#include "engine/spec.h"

namespace leapwave::engine {

// Ex, Ey, Ez, Hx, Hy and Hz: the vectors of a block.
constexpr int kComponents = 6;

struct Layout {
  Layout(const Spec& spec, int lanes);

  std::array<int, 3> outer;  // the simulation's axis for each of the engine's
  std::array<int, 3> cells;
  std::array<bool, 3> periodic;
  // A slab holds only some rows of each plane, which may go on past the end of a periodic y. They keep their numbers.
  int first_row, held_rows;
  // Swapping two axes makes them left-handed, which is the same as turning H round.
  float magnetic_sign;
  int lanes, parts;
  int ghost;  // cells before the first real one of a row: one if z is periodic
  int blocks;
  int clear_begin, clear_end;       // the blocks that are clear of the z PML
  size_t row_stride, plane_stride;  // in floats

  // Where in its plane row j lies.
  int place(int j) const { return j - first_row + (j < first_row ? cells[1] : 0); }
  int row_at(int place) const { return (first_row + place) % cells[1]; }
  bool holds(int j) const { return place(j) < held_rows; }

  // These count the rows that are held.
  size_t rows() const { return size_t(cells[0]) * size_t(held_rows); }
  size_t row(int i, int j) const { return size_t(i) * size_t(held_rows) + size_t(place(j)); }
  // In floats, from the first field.
  size_t row_start(size_t row) const {
    return row / size_t(held_rows) * plane_stride + row % size_t(held_rows) * row_stride;
  }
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
    return size_t((k + ghost) / lanes * kComponents + component) * size_t(lanes) + size_t((k + ghost) % lanes);
  }

  // Steps through values kept z fastest in the simulation's axes, for each of the engine's axes.
  std::array<size_t, 3> outer_strides(const std::array<size_t, 3>& outer_sizes) const;
};

}  // namespace leapwave::engine
