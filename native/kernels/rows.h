// Where row j of plane i lies, and the memory of its PML.
#pragma once

#include "kernels/vec.h"
#include "kernels/view.h"

namespace leapwave::kernels::LEAPWAVE_ISA {

LEAPWAVE_INLINE size_t place_in_plane(const View& view, int j) {
  return size_t(j - view.first_row + (j < view.first_row ? view.y.cells : 0));
}

LEAPWAVE_INLINE size_t row_number(const View& view, int i, int j) {
  return size_t(i) * size_t(view.held_rows) + place_in_plane(view, j);
}

LEAPWAVE_INLINE float* row_fields(const View& view, int i, int j) {
  return view.fields + size_t(i) * view.plane_stride + place_in_plane(view, j) * view.row_stride;
}

LEAPWAVE_INLINE Block* row_blocks(const View& view, int i, int j) {
  return reinterpret_cast<Block*>(row_fields(view, i, j));
}

LEAPWAVE_INLINE int z_pml_blocks(const View& view) { return view.blocks - (view.clear_end - view.clear_begin); }

// These two are null outside their PML.
LEAPWAVE_INLINE Psi<Vec>* psi_along_x(const View& view, int i, int j) {
  const int layer = view.x.at[i].pml_layer;
  if (layer < 0) return nullptr;
  const size_t row = row_number(view, layer, j);
  return reinterpret_cast<Psi<Vec>*>(view.x.psi) + row * size_t(view.blocks * view.parts);
}

LEAPWAVE_INLINE Psi<Vec>* psi_along_y(const View& view, int i, int j) {
  const int layer = view.y.at[j].pml_layer;
  if (layer < 0) return nullptr;
  const size_t row = size_t(i) * size_t(view.y.pml_layers) + size_t(layer);
  return reinterpret_cast<Psi<Vec>*>(view.y.psi) + row * size_t(view.blocks * view.parts);
}

LEAPWAVE_INLINE Psi<Vec>* psi_along_z(const View& view, int i, int j) {
  return reinterpret_cast<Psi<Vec>*>(view.z.psi) + row_number(view, i, j) * size_t(z_pml_blocks(view) * view.parts);
}

}  // namespace leapwave::kernels::LEAPWAVE_ISA
