// The edges whose E is no function of their own D alone, or not by one law: those of tilted surfaces, and those that
// cross a metal's face. raster/surface_edges.h gives their E as a sum of terms.
//
// The Yee update treats such an edge as a constant medium, so its change of E tells its change of D, currents and PML
// included. That is noted. Once the neighbouring rows have been noted too, in a step's third phase, each term is driven
// by its weighted sum of those changes and stepped as a point of its own medium is. Their sum replaces E.
//
// The notes of a row's neighbouring blocks lie side by side, with a vector of zeros around each run of them. So the
// neighbours along z, and those across a periodic wall, are vectors that start a few floats away.
#pragma once

#include "engine/buffer.h"
#include "engine/row_lists.h"
#include "engine/surface_blocks.h"

namespace leapwave::engine {

// The blocks of some rows, packed closely.
struct Drafts {
  struct Entry {
    uint32_t row;
    // Its sources and terms count into the lists below.
    kernels::SurfaceBlock block;
    uint32_t sources;
  };

  std::vector<Entry> entries;
  std::vector<kernels::SurfaceTerm> terms;
  std::vector<DraftSource> sources;

  void add(const Layout& layout, size_t row, const DraftBlock& block);
};

class Surfaces {
 public:
  Surfaces() = default;
  Surfaces(const Layout& layout, std::vector<Drafts> all, int threads, StopFlag stop);

  void expose(const Layout& layout, kernels::View& view, std::vector<uint8_t>& row_duties) const;

  size_t state_bytes() const { return states_.size() * sizeof(float); }

 private:
  std::span<kernels::SurfaceBlock> blocks_of(size_t row);
  size_t allot_states(const Layout& layout);
  uint32_t locate(const Layout& layout, const kernels::SurfaceBlock& reader, const DraftSource& source);

  RowLists<kernels::SurfaceBlock> blocks_;
  std::vector<kernels::SurfaceTerm> terms_;
  std::vector<uint32_t> sources_;
  Buffer<float> states_;
  bool coupled_ = false;
};

}  // namespace leapwave::engine
