#include "engine/media.h"

#include <algorithm>
#include <optional>

#include "engine/blend.h"
#include "engine/vector_pool.h"
#include "support/parallel.h"

namespace leapwave::engine {
namespace {

// The rows that are painted at once: enough to amortise culling, few enough to stay in the cache.
constexpr int kPlanesAtOnce = 8, kRowsAtOnce = 16;

struct PlacedResponse {
  size_t row;
  kernels::ResponseBlock block;
};

// A block's coefficients, once they are in the pool.
struct Stored {
  uint32_t gains = 0;
  std::optional<kernels::ResponseBlock> response;
};

raster::Samples part_of(const raster::Samples& all, int begin, int end) {
  const auto cut = [&](const std::vector<double>& values) {
    return std::vector<double>(values.begin() + begin, values.begin() + end);
  };
  return {cut(all.at), cut(all.low), cut(all.high)};
}

// Paints a bundle of rows and works out the coefficients of their blocks.
class Bundle {
 public:
  Bundle(const Spec& spec, const Layout& layout, VectorPool& pool, std::array<int, 3> begin, std::array<int, 3> end)
      : spec_(spec), layout_(layout), pool_(pool), begin_(begin), points_(3 * size_t(layout.lanes)) {
    std::array<size_t, 3> sizes;
    for (int c = 0; c < 3; c++) {
      std::array<raster::Samples, 3> samples;
      for (int a = 0; a < 3; a++) {
        samples[layout.outer[a]] = part_of(stagger(c, a).samples, begin[a], end[a]);
        sizes[layout.outer[a]] = size_t(end[a] - begin[a]);
      }
      paintings_[c] = spec.scene->paint(layout.outer[c], samples);
    }
    strides_ = layout.outer_strides(sizes);
    previous_.resize(size_t(layout.blocks));
  }

  Stored block_at(int i, int j, int b) {
    const std::optional<uint32_t> medium = sole_medium(i, j, b);
    if (medium) {
      if (const auto known = uniform_.find(*medium); known != uniform_.end()) return known->second;
    }
    for (int c = 0; c < 3; c++) {
      for (int lane = 0; lane < layout_.lanes; lane++) {
        respond(points_[size_t(c * layout_.lanes + lane)], c, {i, j, cell(b, lane)});
      }
    }
    packed_.pack(points_);
    // Neighbouring rows are often alike, and comparing is cheaper than the pool's lock.
    auto& [last, stored] = previous_[size_t(b)];
    if (packed_ != last) last = packed_, stored = store(packed_);
    if (medium) uniform_[*medium] = stored;
    return stored;
  }

 private:
  // The points of the engine's E component c along its axis a.
  const Stagger& stagger(int c, int a) const {
    const AxisSpec& axis = spec_.axes[layout_.outer[a]];
    return a == c ? axis.centres : axis.nodes;
  }

  // Ghost and padding lanes copy the nearest real cell, which keeps end blocks uniform.
  int cell(int b, int lane) const {
    return std::clamp(b * layout_.lanes + lane - layout_.ghost, 0, layout_.cells[2] - 1);
  }

  uint32_t id_at(int c, const std::array<int, 3>& at) const {
    return paintings_[c].ids[size_t(at[0] - begin_[0]) * strides_[0] + size_t(at[1] - begin_[1]) * strides_[1] +
                             size_t(at[2]) * strides_[2]];
  }

  double absorber_at(int c, const std::array<int, 3>& at) const {
    double sum = 0;
    for (int a = 0; a < 3; a++) sum += stagger(c, a).conductivity[size_t(at[a])];
    return sum;
  }

  std::optional<uint32_t> sole_medium(int i, int j, int b) const {
    const int first = cell(b, 0), last = cell(b, layout_.lanes - 1);
    const uint32_t id = id_at(0, {i, j, first});
    if (id >= spec_.media.size()) return {};
    for (int c = 0; c < 3; c++) {
      if (absorber_at(c, {i, j, first}) != 0) return {};
      const std::vector<double>& along_z = stagger(c, 2).conductivity;
      for (int k = first; k <= last; k++) {
        if (id_at(c, {i, j, k}) != id || along_z[size_t(k)] != 0) return {};
      }
    }
    return id;
  }

  void respond(Response& sum, int c, const std::array<int, 3>& at) const {
    const double absorber = absorber_at(c, at);
    sum.inertia = absorber, sum.loss = 2 * absorber;
    sum.poles.clear();
    const uint32_t id = id_at(c, at);
    if (id < spec_.media.size()) return blend(sum, spec_.media[id][layout_.outer[c]], 1);
    const raster::Painting& painting = paintings_[c];
    const size_t mixture = id - spec_.media.size();
    for (uint32_t n = painting.starts[mixture]; n < painting.starts[mixture + 1]; n++) {
      blend(sum, spec_.media[painting.shares[n].medium][layout_.outer[c]], painting.shares[n].weight);
    }
  }

  Stored store(const BlockCoefficients& block) {
    Stored stored{pool_.intern(block.gains), {}};
    if (!block.response.empty()) {
      stored.response = {0, pool_.intern(block.response), 0, block.real_poles, block.complex_poles};
    }
    return stored;
  }

  const Spec& spec_;
  const Layout& layout_;
  VectorPool& pool_;
  const std::array<int, 3> begin_;
  std::array<raster::Painting, 3> paintings_;
  std::array<size_t, 3> strides_;
  std::vector<Response> points_;
  BlockCoefficients packed_;
  std::vector<std::pair<BlockCoefficients, Stored>> previous_;
  std::unordered_map<uint32_t, Stored> uniform_;
};

}  // namespace

Media::Media(const Spec& spec, const Layout& layout, StopFlag stop)
    : layout_(layout), block_media_(layout.rows() * size_t(layout.blocks), spec.threads) {
  const auto [nx, ny, nz] = layout.cells;
  const size_t across = size_t((ny + kRowsAtOnce - 1) / kRowsAtOnce);
  std::vector<std::vector<PlacedResponse>> found(size_t((nx + kPlanesAtOnce - 1) / kPlanesAtOnce) * across);
  VectorPool pool(layout.lanes);
  parallel_for(found.size(), spec.threads, [&](size_t task, int) {
    stop.check();
    const std::array begin{int(task / across) * kPlanesAtOnce, int(task % across) * kRowsAtOnce, 0};
    const std::array end{std::min(layout.cells[0], begin[0] + kPlanesAtOnce),
                         std::min(layout.cells[1], begin[1] + kRowsAtOnce), layout.cells[2]};
    Bundle bundle(spec, layout, pool, begin, end);
    for (int i = begin[0]; i < end[0]; i++) {
      for (int j = begin[1]; j < end[1]; j++) {
        for (int b = 0; b < layout.blocks; b++) {
          Stored stored = bundle.block_at(i, j, b);
          block_media_[layout.row(i, j) * size_t(layout.blocks) + size_t(b)] = stored.gains;
          if (!stored.response) continue;
          stored.response->block = uint32_t(b);
          found[task].push_back({layout.row(i, j), *stored.response});
        }
      }
    }
  });
  coefficients_ = pool.aligned_copy();

  responses_ = RowLists<kernels::ResponseBlock>(layout.rows(), [&](auto add) {
    for (const auto& bundle : found) {
      for (const PlacedResponse& placed : bundle) add(placed.row, placed.block);
    }
  });
  size_t vectors = 0;
  for (kernels::ResponseBlock& block : responses_.items()) {
    if (vectors > UINT32_MAX) throw std::length_error("too many cells hold poles");
    block.state = uint32_t(vectors);
    vectors += size_t(3 * layout.parts * (block.real_poles + 2 * block.complex_poles));
  }
  pole_states_ = Buffer<float>(vectors * size_t(layout.lanes), spec.threads);
}

void Media::expose(kernels::View& view, std::vector<uint8_t>& row_duties) const {
  view.block_media = block_media_.data();
  view.coefficients = coefficients_.data();
  view.pole_states = pole_states_.data();
  view.responses = responses_.view();
  responses_.mark(row_duties, kernels::kResponses);
}

float Media::gain(int component, size_t row, int k) const {
  const size_t lanes = size_t(layout_.lanes), place = size_t(k + layout_.ghost);
  const size_t vector = block_media_[row * size_t(layout_.blocks) + place / lanes] + size_t(component);
  return coefficients_[vector * lanes + place % lanes];
}

}  // namespace leapwave::engine
