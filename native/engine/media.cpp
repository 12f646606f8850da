#include "engine/media.h"

#include <algorithm>

#include "engine/bundle.h"
#include "support/parallel.h"

namespace leapwave::engine {
namespace {

// The rows that are painted at once: enough to amortise culling, few enough to stay in the cache.
constexpr int kPlanesAtOnce = 8, kRowsAtOnce = 16;

// The blocks of each bundle that need more than a gain, with their rows.
template <class Item>
class Findings {
 public:
  explicit Findings(size_t bundles) : found_(bundles) {}

  void note(size_t bundle, size_t row, int block, std::optional<Item> item) {
    if (!item) return;
    item->block = uint32_t(block);
    found_[bundle].emplace_back(row, *item);
  }

  RowLists<Item> by_row(size_t rows) const {
    return RowLists<Item>(rows, [&](auto add) {
      for (const auto& bundle : found_) {
        for (const auto& [row, item] : bundle) add(row, item);
      }
    });
  }

 private:
  std::vector<std::vector<std::pair<size_t, Item>>> found_;
};

}  // namespace

Media::Media(const Spec& spec, const Layout& layout, StopFlag stop)
    : layout_(layout), block_media_(layout.rows() * size_t(layout.blocks), spec.threads) {
  const size_t across = size_t((layout.cells[1] + kRowsAtOnce - 1) / kRowsAtOnce);
  const size_t bundles = size_t((layout.cells[0] + kPlanesAtOnce - 1) / kPlanesAtOnce) * across;
  Findings<kernels::ResponseBlock> responses(bundles);
  Findings<kernels::ScaleBlock> scales(bundles);
  VectorPool pool(layout.lanes);
  parallel_for(bundles, spec.threads, [&](size_t task, int) {
    stop.check();
    const std::array begin{int(task / across) * kPlanesAtOnce, int(task % across) * kRowsAtOnce, 0};
    const std::array end{std::min(layout.cells[0], begin[0] + kPlanesAtOnce),
                         std::min(layout.cells[1], begin[1] + kRowsAtOnce), layout.cells[2]};
    Bundle bundle(spec, layout, pool, begin, end);
    for (int i = begin[0]; i < end[0]; i++) {
      for (int j = begin[1]; j < end[1]; j++) {
        const size_t row = layout.row(i, j);
        for (int b = 0; b < layout.blocks; b++) {
          const Stored stored = bundle.block_at(i, j, b);
          block_media_[row * size_t(layout.blocks) + size_t(b)] = stored.gains;
          responses.note(task, row, b, stored.response);
          scales.note(task, row, b, stored.scale);
        }
      }
    }
  });
  coefficients_ = pool.aligned_copy();
  responses_ = responses.by_row(layout.rows());
  scales_ = scales.by_row(layout.rows());

  size_t vectors = 0;
  for (kernels::ResponseBlock& block : responses_.items()) {
    if (vectors > UINT32_MAX) throw std::length_error("too many cells hold poles");
    block.state = uint32_t(vectors);
    vectors += size_t(3 * layout.parts * (block.real_poles + 2 * block.complex_poles));
  }
  pole_states_ = Buffer<float>(vectors * size_t(layout.lanes), spec.threads, stop);
}

void Media::expose(kernels::View& view, std::vector<uint8_t>& row_duties) const {
  view.block_media = block_media_.data();
  view.coefficients = coefficients_.data();
  view.pole_states = pole_states_.data();
  view.responses = responses_.view();
  view.scales = scales_.view();
  responses_.mark(row_duties, kernels::kResponses);
  scales_.mark(row_duties, kernels::kScales);
}

float Media::gain(int component, size_t row, int k) const {
  const size_t lanes = size_t(layout_.lanes), place = size_t(k + layout_.ghost);
  const size_t vector = block_media_[row * size_t(layout_.blocks) + place / lanes] + size_t(component);
  return coefficients_[vector * lanes + place % lanes];
}

}  // namespace leapwave::engine
