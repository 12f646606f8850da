// From the terms of the surface edges in a block to the block's coefficient vectors.
#pragma once

#include <span>
#include <vector>

#include "engine/blend.h"
#include "engine/region.h"
#include "engine/vector_pool.h"

namespace leapwave::engine {

// A vector of the changes of D, which starts `shift` cells from the block that reads it.
struct DraftSource {
  uint32_t row;
  int32_t shift;
  uint8_t component, part;
  uint8_t lane;  // one that it is needed for
};

// A SurfaceBlock before it has a place in the states.
struct DraftBlock {
  int block, component, part;
  uint32_t coefficients, coefficient_vectors;
  std::vector<kernels::SurfaceTerm> terms;
  std::vector<DraftSource> sources;
};

inline uint32_t state_vectors(std::span<const kernels::SurfaceTerm> terms) {
  uint32_t vectors = kernels::kSurfaceState;
  for (const kernels::SurfaceTerm& term : terms.subspan(1)) vectors += 1u + term.real_poles + 2u * term.complex_poles;
  return vectors;
}

// Drafts one component of one block at a time.
class SurfaceDrafter {
 public:
  SurfaceDrafter(const Spec& spec, const Layout& layout, const Region& region, VectorPool& pool)
      : spec_(spec), layout_(layout), region_(region), pool_(pool) {}

  void start(int component, int i, int j, int b);

  // Makes `response`, which is that of the edge's own mixture, what the Yee update must apply. An edge that draws on
  // no other and has one law needs no more. One in a turned crystal keeps its inertia, on which coupling.h relies.
  void add(int lane, const std::vector<raster::EdgeTerm>& terms, bool in_crystal, Response& response);

  // Adds a block for each part of the fields, unless no edge needs one.
  void finish(std::vector<DraftBlock>& drafts);

 private:
  // The weight is over the inertia of the term, and has the phase of any Bloch wall between the two edges.
  struct Tap {
    int lane;
    size_t term;
    DraftSource source;
    std::complex<double> weight;
  };

  struct Edge {
    double inertia = 0;          // of the Yee update; none on a plain edge
    std::vector<Response> laws;  // of the terms that are not constant
  };

  // Where a term acts: at one of the engine's components, or at a node.
  struct Place {
    int kind;
    Cell cell;
  };

  Place place_of(const raster::EdgeTerm& term, Cell cell) const;
  Response response_of(const raster::Law& law, const Place& at) const;
  void add_tap(int lane, size_t term, const raster::EdgeTap& tap, double inertia);
  DraftBlock draft(int part);
  void pack_weights(size_t term, int part, DraftBlock& block);
  void pack_law(size_t term, kernels::SurfaceTerm& layout);
  float* new_vector();

  const Spec& spec_;
  const Layout& layout_;
  const Region& region_;
  VectorPool& pool_;
  int component_ = 0, block_ = 0;
  Cell first_{};  // the cell of lane 0
  std::vector<Edge> edges_;
  std::vector<Tap> taps_;
  std::vector<float> values_;
};

}  // namespace leapwave::engine
