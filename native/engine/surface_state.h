// What one surface edge remembers, whichever edges share its block.
#pragma once

#include <algorithm>
#include <span>

#include "engine/blend.h"
#include "kernels/view.h"

namespace leapwave::engine {

// Of one lane of a pole with one state or two. Its feedback is the later half of its coefficients.
inline bool feeds_back(const float* pole, size_t order, size_t lanes) {
  return pole[order * lanes] != 0 || pole[(2 * order - 1) * lanes] != 0;
}

// Calls visit(a value) for all that lasts from step to step. The terms and the poles that the edge does not use are
// spare. Its block is among those of the row that completes it.
template <class Visit>
void each_lasting(const kernels::View& view, size_t lanes, const kernels::SurfaceEdge& edge, size_t completing_row,
                  Visit visit) {
  const kernels::SurfaceView& surfaces = view.surfaces;
  const auto [starts, items] = surfaces.blocks;
  const std::span<const kernels::SurfaceBlock> blocks(items + starts[completing_row],
                                                      items + starts[completing_row + 1]);
  const kernels::SurfaceBlock& block =
      *std::ranges::lower_bound(blocks, edge.record, {}, &kernels::SurfaceBlock::record);
  float* value = surfaces.records + edge.record * lanes + edge.lane;
  const auto pass = [&](size_t vectors, bool kept) {
    for (; vectors > 0; vectors--, value += lanes) {
      if (kept) visit(*value);
    }
  };
  pass(1, false);
  pass(kernels::kVectorsIn<kernels::SurfaceHead> - 1, true);
  pass(block.neighbours + weight_vectors(surfaces.terms[block.first_term]), false);
  for (const kernels::SurfaceTerm& term : std::span(surfaces.terms + block.first_term, block.terms).subspan(1)) {
    const bool used = *value != 0;
    pass(weight_vectors(term) + 1, false);
    pass(1, used);
    const float* pole = view.coefficients + (term.law + 1) * lanes + edge.lane;
    for (int n = 0; n < term.real_poles + term.complex_poles; n++) {
      const size_t order = n < term.real_poles ? 1 : 2;
      pass(order, used && feeds_back(pole, order, lanes));
      pole += 2 * order * lanes;
    }
  }
}

}  // namespace leapwave::engine
