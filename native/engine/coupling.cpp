#include "engine/coupling.h"

#include <algorithm>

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

// The tensor media of a region, at the points of each E component and at the nodes.
class TensorMap {
 public:
  TensorMap(const Spec& spec, const Layout& layout, const Region& region)
      : spec_(spec), layout_(layout), region_(region), surfaces_(region.surface_edges()) {
    for (int c = 0; c < 3; c++) paintings_[c] = spec.scene->paint(layout.outer[c], region.samples(c));
    paintings_[3] = spec.scene->paint(0, region.samples(Region::kNodes));
  }

  // Writes a row's coefficients, as view.h describes them, and returns the blocks that hold any.
  std::array<int, 2> fill(std::vector<float>& values, const Media& media, int channels, int i, int j) const {
    const size_t lanes = size_t(layout_.lanes), per_block = size_t(6 + 6 * channels) * lanes;
    const int nz = layout_.cells[2];
    values.assign(size_t(layout_.blocks) * per_block, 0);
    std::array held{layout_.blocks, 0};
    for (int k = -layout_.ghost; k < nz + layout_.ghost; k++) {
      const Cell cell{i, j, (k + nz) % nz};
      const int block = (k + layout_.ghost) / layout_.lanes;
      float* lane = values.data() + size_t(block) * per_block + size_t(k + layout_.ghost) % lanes;
      const Tensor* at_node = surfaces_.rule_at(region_.outer(cell)) ? nullptr : tensor_at(3, cell);
      for (size_t p = 0; p < 3; p++) {
        const Tensor* own = region_.is_alive(int(p), cell) ? tensor_at(int(p), cell) : nullptr;
        if (own || at_node) held = {std::min(held[0], block), block + 1};
        if (own) lane[p * lanes] = float(own->scale[layout_.outer[p]]);
        if (own && k == cell[2]) {
          const float share = spec_.axes[layout_.outer[p]].invariant() ? 1 : 0.5f;
          lane[(3 + p) * lanes] = share * lane[p * lanes] * media.gain(int(p), layout_.row(i, j), k);
        }
        for (size_t n = 0; at_node && n < 2 * at_node->mixes.size(); n++) {
          const double mix = at_node->mixes[n / 2][layout_.outer[p]][layout_.outer[(p + 1 + n % 2) % 3]];
          lane[(6 + 6 * (n / 2) + 2 * p + n % 2) * lanes] = float(mix);
        }
      }
    }
    return held;
  }

 private:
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
  rows_.push_back(
      {pool.intern(std::vector<float>(size_t(layout.blocks * layout.lanes * (6 + 6 * channels_)))), 0, 0, 0});
  std::vector<kernels::CoupledRow> found(layout.rows());
  parallel_for(Region::count(layout), spec.threads, [&](size_t task, int) {
    stop.check();
    const Region region(spec, layout, task);
    const TensorMap map(spec, layout, region);
    std::vector<float> values;
    region.each_row([&](int i, int j) {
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
    const size_t lanes = a == 2 ? size_t(layout_.lanes) : 1, ghost = a == 2 ? size_t(layout_.ghost) : 0;
    const auto width = [&](const Stagger& of, int n) { return of.samples.high[size_t(n)] - of.samples.low[size_t(n)]; };
    to_nodes_[a] = Buffer<float>(2 * (size_t(axis.cells) + ghost + lanes));
    for (int n = 0; n < axis.cells; n++) {
      float* weights = &to_nodes_[a][(size_t(n) + ghost) / lanes * 2 * lanes + (size_t(n) + ghost) % lanes];
      const double below = n > 0 || axis.periodic ? width(axis.centres, (n + axis.cells - 1) % axis.cells) : 0;
      weights[0] = axis.invariant() ? 0 : float(below / (2 * width(axis.nodes, n)));
      weights[lanes] = axis.invariant() ? 1 : float(width(axis.centres, n) / (2 * width(axis.nodes, n)));
    }
  }
}

void Coupling::expose(kernels::View& view, std::vector<uint8_t>& row_duties) const {
  if (!needed()) return;
  view.coupling = {channels_,      slots_.data(),
                   rows_.data(),   coefficients_.data(),
                   states_.data(), {to_nodes_[0].data(), to_nodes_[1].data(), to_nodes_[2].data()}};
  const auto [nx, ny, nz] = layout_.cells;
  for (int i = 0; i < nx; i++) {
    for (int j = 0; j < ny; j++) {
      if (slots_[layout_.row(i, j)] == 0) continue;
      for (size_t row : {layout_.row(i, j), layout_.row((i + 1) % nx, j), layout_.row(i, (j + 1) % ny)}) {
        row_duties[row] |= kernels::kTensors;
      }
    }
  }
}

double Coupling::state_vectors(const Spec& spec) { return 3.0 * channels_of(spec) * (spec.complex_fields ? 2 : 1); }

}  // namespace leapwave::engine
