#include "engine/coupling.h"

#include <algorithm>

#include "engine/lane.h"
#include "engine/region.h"
#include "engine/vector_pool.h"
#include "support/parallel.h"

namespace leapwave::engine {
namespace {

int channels_of(const Spec& spec) {
  size_t most = 0;
  for (const MediumSpec& medium : spec.media) most = std::max(most, medium.tensor ? medium.tensor->mixes.size() : 0);
  return int(most);
}

size_t block_vectors(int channels) {
  return kernels::kVectorsIn<kernels::TensorScales> + size_t(channels) * kernels::kVectorsIn<kernels::TensorMix>;
}

kernels::NodeWeights<float> weights_of_node(const AxisSpec& axis, int n) {
  if (axis.invariant()) return {0, 1};
  const auto width = [](const Stagger& of, int at) { return of.samples.high[size_t(at)] - of.samples.low[size_t(at)]; };
  const double below = n > 0 || axis.periodic ? width(axis.centres, (n + axis.cells - 1) % axis.cells) : 0;
  const double both = 2 * width(axis.nodes, n);
  return {float(below / both), float(width(axis.centres, n) / both)};
}

// The tensor media of a region, at the points of each E component and at the nodes.
class TensorMap {
 public:
  TensorMap(const Spec& spec, const Layout& layout, const Region& region)
      : spec_(spec), layout_(layout), region_(region), surfaces_(region.surface_edges()) {
    for (int c = 0; c < 3; c++) paintings_[c] = spec.scene->paint(layout.outer[c], region.samples(c));
    paintings_[kAtNodes] = spec.scene->paint(0, region.samples(Region::kNodes));
  }

  // Writes a row's coefficients, as view.h describes them, and returns the blocks that hold any.
  std::array<int, 2> fill(std::vector<float>& values, const Media& media, int channels, int i, int j) const {
    const size_t lanes = size_t(layout_.lanes);
    const size_t per_block = block_vectors(channels) * lanes;
    const int nz = layout_.cells[2];
    values.assign(size_t(layout_.blocks) * per_block, 0);
    std::array held{layout_.blocks, 0};
    for (int k = -layout_.ghost; k < nz + layout_.ghost; k++) {
      const Cell cell{i, j, (k + nz) % nz};
      const int block = (k + layout_.ghost) / layout_.lanes;
      const Tensor* at_node = surfaces_.rule_at(region_.outer(cell)) ? nullptr : tensor_at(kAtNodes, cell);
      const std::optional scales = scales_at(media, cell, k != cell[2]);
      if (!scales && !at_node) continue;
      held = {std::min(held[0], block), block + 1};
      Lane lane(&values[size_t(block) * per_block + size_t(k + layout_.ghost) % lanes], lanes);
      lane.put(scales.value_or(kernels::TensorScales<float>{}));
      if (!at_node) continue;
      for (const auto& mix : at_node->mixes) lane.put(in_engine_axes(mix));
    }
    return held;
  }

 private:
  static constexpr int kAtNodes = 3;

  // None if no component of the cell lies in a tensor medium. A ghost lends its field, and takes nothing back.
  std::optional<kernels::TensorScales<float>> scales_at(const Media& media, const Cell& cell, bool ghost) const {
    kernels::TensorScales<float> scales{};
    bool any = false;
    for (int p = 0; p < 3; p++) {
      const Tensor* own = region_.is_alive(p, cell) ? tensor_at(p, cell) : nullptr;
      if (!own) continue;
      any = true;
      scales.to_state[p] = float(own->scale[layout_.outer[p]]);
      if (ghost) continue;
      const float share = spec_.axes[layout_.outer[p]].invariant() ? 1 : 0.5f;
      scales.to_field[p] = share * scales.to_state[p] * media.gain(p, layout_.row(cell[0], cell[1]), cell[2]);
    }
    return any ? std::optional(scales) : std::nullopt;
  }

  kernels::TensorMix<float> in_engine_axes(const std::array<std::array<double, 3>, 3>& mix) const {
    kernels::TensorMix<float> turned;
    for (int p = 0; p < 3; p++) {
      for (int n = 0; n < 2; n++) turned.from[p][n] = float(mix[layout_.outer[p]][layout_.outer[(p + 1 + n) % 3]]);
    }
    return turned;
  }

  const Tensor* tensor_at(int kind, const Cell& cell) const {
    const uint32_t id = paintings_[kind].ids[region_.number(cell)];
    return id < spec_.media.size() && spec_.media[id].tensor ? &*spec_.media[id].tensor : nullptr;
  }

  const Spec& spec_;
  const Layout& layout_;
  const Region& region_;
  const raster::SurfaceEdges surfaces_;
  std::array<raster::Painting, 4> paintings_;
};

}  // namespace

Coupling::Coupling(const Spec& spec, const Layout& layout, const Media& media, StopFlag stop)
    : layout_(layout), channels_(channels_of(spec)) {
  if (channels_ == 0) return;
  VectorPool pool(layout.lanes);
  // Slot 0 stands for every row without a tensor: no blocks, and coefficients and state that stay zero.
  const std::vector<float> zeros(size_t(layout.blocks * layout.lanes) * block_vectors(channels_));
  rows_.push_back({pool.intern(zeros), 0, 0, 0});
  std::vector<kernels::CoupledRow> found(layout.rows());
  const std::vector<size_t> regions = Region::held(layout);
  parallel_for(regions.size(), spec.threads, [&](size_t task, int) {
    stop.check();
    const Region region(spec, layout, regions[task]);
    const TensorMap map(spec, layout, region);
    std::vector<float> values;
    region.each_held_row([&](int i, int j) {
      const auto [first, end] = map.fill(values, media, channels_, i, j);
      if (first < end) found[layout.row(i, j)] = {pool.intern(values), 0, first, end};
    });
  });
  const size_t per_row = size_t(layout.parts * layout.blocks * channels_ * 3);
  slots_.resize(layout.rows());
  for (size_t row = 0; row < found.size(); row++) {
    if (found[row].end_block == 0) continue;
    if (rows_.size() * per_row > UINT32_MAX) throw std::length_error("too many cells hold tensors");
    found[row].state = uint32_t(rows_.size() * per_row);
    slots_[row] = uint32_t(rows_.size());
    rows_.push_back(found[row]);
  }
  coefficients_ = pool.aligned_copy();
  states_ = Buffer<float>(rows_.size() * per_row * size_t(layout.lanes), spec.threads, stop);
  weigh_nodes(spec);
}

void Coupling::weigh_nodes(const Spec& spec) {
  for (int a = 0; a < 3; a++) {
    const AxisSpec& axis = spec.axes[layout_.outer[a]];
    const size_t lanes = a == 2 ? size_t(layout_.lanes) : 1;
    const size_t ghost = a == 2 ? size_t(layout_.ghost) : 0;
    constexpr size_t kVectors = kernels::kVectorsIn<kernels::NodeWeights>;
    to_nodes_[a] = Buffer<float>(kVectors * (size_t(axis.cells) + ghost + lanes));
    for (int n = 0; n < axis.cells; n++) {
      const size_t place = size_t(n) + ghost;
      Lane(&to_nodes_[a][place / lanes * kVectors * lanes + place % lanes], lanes).put(weights_of_node(axis, n));
    }
  }
}

void Coupling::expose(kernels::View& view, std::vector<uint8_t>& row_extras) const {
  if (!needed()) return;
  view.coupling = {.channels = channels_,
                   .block_vectors = int(block_vectors(channels_)),
                   .slots = slots_.data(),
                   .rows = rows_.data(),
                   .coefficients = coefficients_.data(),
                   .states = states_.data(),
                   .to_nodes = {to_nodes_[0].data(), to_nodes_[1].data(), to_nodes_[2].data()}};
  const auto [nx, ny, nz] = layout_.cells;
  for (int i = 0; i < nx; i++) {
    for (int place = 0; place < layout_.held_rows; place++) {
      const int j = layout_.row_at(place);
      if (slots_[layout_.row(i, j)] == 0) continue;
      const int above = layout_.holds((j + 1) % ny) ? (j + 1) % ny : j;
      for (size_t row : {layout_.row(i, j), layout_.row((i + 1) % nx, j), layout_.row(i, above)}) {
        row_extras[row] |= kernels::kTensors;
      }
    }
  }
}

double Coupling::state_vectors(const Spec& spec) { return 3.0 * channels_of(spec) * (spec.complex_fields ? 2 : 1); }

}  // namespace leapwave::engine
