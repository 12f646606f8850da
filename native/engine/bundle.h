// Paints a bundle of rows and works out the coefficients of their blocks.
#pragma once

#include <optional>
#include <unordered_map>

#include "engine/blend.h"
#include "engine/layout.h"
#include "engine/vector_pool.h"
#include "kernels/view.h"

namespace leapwave::engine {

// A block's coefficients, once they are in the pool.
struct Stored {
  uint32_t gains = 0;
  std::optional<kernels::ResponseBlock> response;
  std::optional<kernels::ScaleBlock> scale;
};

class Bundle {
 public:
  // A cell, in the engine's axes.
  using Cell = std::array<int, 3>;

  Bundle(const Spec& spec, const Layout& layout, VectorPool& pool, Cell begin, Cell end);

  Stored block_at(int i, int j, int b);

 private:
  // Components are the engine's: 0 to 2 for E, and 3 to 5 for H.
  const Stagger& stagger(int component, int axis) const;
  int cell(int b, int lane) const;
  uint32_t id_at(int component, const Cell& at) const;
  double absorber_at(int component, const Cell& at) const;
  bool absorbs(int i, int j, int b) const;
  std::optional<uint32_t> sole_medium(int i, int j, int b) const;
  void respond(Response& sum, int component, const Cell& at) const;
  void pack_scales(int i, int j, int b);
  Stored store(const BlockCoefficients& block);

  const Spec& spec_;
  const Layout& layout_;
  VectorPool& pool_;
  const Cell begin_;
  std::array<raster::Painting, 3> paintings_;
  std::array<size_t, 3> strides_;
  std::vector<Response> points_;
  BlockCoefficients packed_;
  std::vector<std::pair<BlockCoefficients, Stored>> previous_;
  std::unordered_map<uint32_t, Stored> uniform_;
};

}  // namespace leapwave::engine
