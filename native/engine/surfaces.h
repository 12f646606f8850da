// The edges whose E is no function of their own D alone, or not by one law: those of tilted surfaces, and those that
// cross a metal's face. raster/surface_edges.h gives their E as a sum of terms.
//
// The Yee update treats such an edge as a constant medium, so its change of E tells its change of D, currents and PML
// included. That is noted. Once the neighbouring rows have been noted too, in a step's third phase, each term is driven
// by its weighted sum of those changes and stepped as a point of its own medium is. Their sum replaces E.
//
// A surface crosses a row in a few cells. So the edges that one row completes are packed into the lanes of blocks,
// whatever their component and place, and each block gathers the changes that it needs.
#pragma once

#include "engine/buffer.h"
#include "engine/row_lists.h"
#include "engine/surface_drafts.h"
#include "engine/vector_pool.h"

namespace leapwave::engine {

// An edge along x or y is completed with the row at its upper end, if that is held and edges draw on others.
size_t completing_row(const Layout& layout, bool coupled, int component, int i, int j);

class Surfaces {
 public:
  Surfaces() = default;

  // The laws of the terms go into the pool.
  Surfaces(const Spec& spec, const Layout& layout, std::vector<Drafts> all, VectorPool& pool, StopFlag stop);

  void expose(kernels::View& view, std::vector<uint8_t>& row_extras) const;

  size_t state_bytes() const { return records_.size() * sizeof(float); }

 private:
  class Builder;

  RowLists<kernels::SurfaceEdge> edges_;
  RowLists<kernels::SurfaceBlock> blocks_;
  std::vector<kernels::SurfaceTerm> terms_;
  Buffer<float> records_;
  bool coupled_ = false;
  bool crystals_ = false;
};

}  // namespace leapwave::engine
