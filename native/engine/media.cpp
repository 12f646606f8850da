#include "engine/media.h"

#include <algorithm>
#include <cstddef>

#include "engine/bundle.h"
#include "support/parallel.h"

namespace leapwave::engine {
namespace {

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

// Gives each block its place in the state, and returns the vectors of them all.
template <class Item, class Size>
size_t allot_state(RowLists<Item>& blocks, Size vectors_of) {
  size_t vectors = 0;
  for (Item& block : blocks.items()) {
    if (vectors > UINT32_MAX) throw std::length_error("too many cells keep a state");
    block.state = uint32_t(vectors);
    vectors += vectors_of(block);
  }
  return vectors;
}

}  // namespace

Media::Media(const Spec& spec, const Layout& layout, StopFlag stop)
    : layout_(layout), block_media_(layout.rows() * size_t(layout.blocks), spec.threads) {
  const std::vector<size_t> regions = Region::held(layout);
  const size_t bundles = regions.size();
  Findings<kernels::ResponseBlock> responses(bundles);
  Findings<kernels::ScaleBlock> scales(bundles);
  Findings<kernels::ActiveBlock> actives(bundles);
  std::vector<Drafts> drafts(bundles);
  std::vector<std::vector<SkinDraft>> skins(bundles);
  VectorPool pool(layout.lanes);
  parallel_for(bundles, spec.threads, [&](size_t task, int) {
    stop.check();
    const Region region(spec, layout, regions[task]);
    Bundle bundle(spec, layout, pool, region);
    region.each_held_row([&](int i, int j) {
      const size_t row = layout.row(i, j);
      for (int b = 0; b < layout.blocks; b++) {
        const Stored stored = bundle.block_at(i, j, b);
        block_media_[row * size_t(layout.blocks) + size_t(b)] = stored.gains;
        responses.note(task, row, b, stored.response);
        scales.note(task, row, b, stored.scale);
        actives.note(task, row, b, stored.active);
      }
      bundle.draft_skins(i, j, skins[task]);
    });
    drafts[task] = std::move(bundle.drafts());
  });
  surfaces_ = Surfaces(spec, layout, std::move(drafts), pool, stop);
  skins_ = Skins(spec, layout, skins);
  coefficients_ = pool.aligned_copy();
  responses_ = responses.by_row(layout.rows());
  scales_ = scales.by_row(layout.rows());
  actives_ = actives.by_row(layout.rows());
  const size_t lanes = size_t(layout.lanes);
  const size_t parts = size_t(layout.parts);
  const size_t poles = allot_state(responses_, [](const auto& block) { return state_vectors(block); });
  const size_t others = allot_state(actives_, [&](const auto& block) { return state_vectors(block, layout.parts); });
  pole_states_ = Buffer<float>(poles * parts * lanes, spec.threads, stop);
  active_states_ = Buffer<float>(others * lanes, spec.threads, stop);
}

void Media::expose(kernels::View& view, std::vector<uint8_t>& row_extras) const {
  view.block_media = block_media_.data();
  view.coefficients = coefficients_.data();
  view.pole_states[0] = pole_states_.data();
  view.pole_states[1] = pole_states_.data() + pole_states_.size() / 2;
  view.responses = responses_.view();
  view.scales = scales_.view();
  view.actives = actives_.view();
  view.active_states = active_states_.data();
  surfaces_.expose(view, row_extras);
  skins_.expose(view, row_extras);
  actives_.mark(row_extras, kernels::kActives);
  responses_.mark(row_extras, kernels::kResponses);
  scales_.mark(row_extras, kernels::kScales);
}

float Media::gain(int component, size_t row, int k) const {
  const size_t lanes = size_t(layout_.lanes);
  const size_t place = size_t(k + layout_.ghost);
  const size_t vector = block_media_[row * size_t(layout_.blocks) + place / lanes] + size_t(component);
  return coefficients_[vector * lanes + place % lanes];
}

kernels::CarrierTap Media::carriers(int component, size_t row, int k) const {
  const size_t lanes = size_t(layout_.lanes);
  const size_t place = size_t(k + layout_.ghost);
  const auto [starts, items] = actives_.view();
  const auto is_before = [&](const kernels::ActiveBlock& block) { return block.block < place / lanes; };
  const kernels::ActiveBlock* item = std::partition_point(items + starts[row], items + starts[row + 1], is_before);
  if (item == items + starts[row + 1] || item->block != place / lanes || !item->carriers) return {};
  // Of each component's state and coefficients, those of the carriers come last.
  const size_t components = size_t(component) + 1;
  const size_t state_end = item->state + components * state_vectors(*item, layout_.parts) / 3;
  const size_t law_end = item->coefficients + components * active_vectors(item->tones, true);
  using State = kernels::CarrierState<float>;
  using Law = kernels::CarrierLaw<float>;
  const float* state = &active_states_[(state_end - kernels::kVectorsIn<kernels::CarrierState>)*lanes + place % lanes];
  const float* law = &coefficients_[(law_end - kernels::kVectorsIn<kernels::CarrierLaw>)*lanes + place % lanes];
  const auto member = [&](const float* record, size_t offset) { return record + offset / sizeof(float) * lanes; };
  return {.made = member(state, offsetof(State, made)),
          .density = member(state, offsetof(State, density)),
          .share_lost = member(law, offsetof(Law, share_lost))};
}

}  // namespace leapwave::engine
