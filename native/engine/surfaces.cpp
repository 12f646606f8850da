#include "engine/surfaces.h"

#include <algorithm>

#include "support/parallel.h"

namespace leapwave::engine {
namespace {

uint32_t field_of(const Layout& layout, int part, int block, int component) {
  return uint32_t((part * layout.blocks + block) * 6 + component);
}

// The order of a row's blocks, in which those of one component and part follow each other along z.
uint64_t rank_of(uint32_t field) { return uint64_t(field % 6) << 32 | field; }
uint64_t rank(const kernels::SurfaceBlock& block) { return rank_of(block.field); }

}  // namespace

void Drafts::add(const Layout& layout, size_t row, const DraftBlock& block) {
  const kernels::SurfaceBlock unplaced{field_of(layout, block.part, block.block, block.component),
                                       block.coefficients,
                                       0,
                                       0,
                                       uint32_t(sources.size()),
                                       uint32_t(terms.size()),
                                       uint16_t(block.terms.size()),
                                       uint8_t(block.component),
                                       block.coefficient_vectors,
                                       state_vectors(block.terms)};
  entries.push_back({uint32_t(row), unplaced, uint32_t(block.sources.size())});
  terms.insert(terms.end(), block.terms.begin(), block.terms.end());
  sources.insert(sources.end(), block.sources.begin(), block.sources.end());
}

Surfaces::Surfaces(const Layout& layout, std::vector<Drafts> all, int threads, StopFlag stop) {
  std::vector<size_t> source_starts{0};
  for (Drafts& drafts : all) {
    for (Drafts::Entry& entry : drafts.entries) {
      entry.block.first_source += uint32_t(source_starts.back());
      entry.block.first_term += uint32_t(terms_.size());
    }
    source_starts.push_back(source_starts.back() + drafts.sources.size());
    terms_.insert(terms_.end(), drafts.terms.begin(), drafts.terms.end());
    const auto is_crossed = [&](const Drafts::Entry& entry) { return entry.sources > 1; };
    coupled_ |= std::ranges::any_of(drafts.entries, is_crossed);
  }
  if (terms_.empty()) return;
  blocks_ = RowLists<kernels::SurfaceBlock>(layout.rows(), [&](auto add) {
    for (const Drafts& drafts : all) {
      for (const Drafts::Entry& entry : drafts.entries) add(entry.row, entry.block);
    }
  });
  const size_t floats = allot_states(layout) * size_t(layout.lanes);
  if (std::max(floats, source_starts.back()) > UINT32_MAX) throw std::length_error("too many cells lie on surfaces");
  states_ = Buffer<float>(floats, threads, stop);
  sources_.resize(source_starts.back());
  parallel_for(all.size(), threads, [&](size_t task, int) {
    for (const Drafts::Entry& entry : all[task].entries) {
      for (size_t n = entry.block.first_source; n < entry.block.first_source + entry.sources; n++) {
        sources_[n] = locate(layout, entry.block, all[task].sources[n - source_starts[task]]);
      }
    }
  });
}

std::span<kernels::SurfaceBlock> Surfaces::blocks_of(size_t row) {
  const uint32_t* starts = blocks_.view().starts;
  return std::span(blocks_.items()).subspan(starts[row], starts[row + 1] - starts[row]);
}

// Returns the vectors of them all. The first is one of zeros.
size_t Surfaces::allot_states(const Layout& layout) {
  size_t vectors = 0;
  for (size_t row = 0; row < layout.rows(); row++) {
    const std::span<kernels::SurfaceBlock> blocks = blocks_of(row);
    if (blocks.empty()) continue;
    std::ranges::sort(blocks, {}, rank);
    for (size_t n = 0; n < blocks.size(); n++) {
      if (n == 0 || blocks[n].field != blocks[n - 1].field + 6) vectors++;
      blocks[n].change = uint32_t(vectors++);
    }
    vectors++;
    for (kernels::SurfaceBlock& block : blocks) {
      block.state = uint32_t(vectors);
      vectors += block.state_vectors;
    }
  }
  return vectors;
}

uint32_t Surfaces::locate(const Layout& layout, const kernels::SurfaceBlock& reader, const DraftSource& source) {
  const int along = int(reader.field / 6) % layout.blocks * layout.lanes + source.lane + source.shift;
  const uint32_t field = field_of(layout, source.part, along / layout.lanes, source.component);
  const std::span<kernels::SurfaceBlock> blocks = blocks_of(source.row);
  const auto found = std::ranges::lower_bound(blocks, rank_of(field), {}, rank);
  if (found == blocks.end() || found->field != field) return 0;
  return found->change * uint32_t(layout.lanes) + uint32_t(along % layout.lanes) - source.lane;
}

void Surfaces::expose(const Layout& layout, kernels::View& view, std::vector<uint8_t>& row_duties) const {
  if (terms_.empty()) return;
  view.surfaces = {blocks_.view(), terms_.data(), sources_.data(), states_.data(), true, coupled_};
  blocks_.mark(row_duties, kernels::kTensors);
  const auto [starts, items] = blocks_.view();
  const auto [nx, ny, nz] = layout.cells;
  // An edge along x or y is completed with the row at its upper end.
  for (int i = 0; coupled_ && i < nx; i++) {
    for (int j = 0; j < ny; j++) {
      for (uint32_t n = starts[layout.row(i, j)]; n < starts[layout.row(i, j) + 1]; n++) {
        const int component = items[n].component;
        row_duties[layout.row((i + (component == 0)) % nx, (j + (component == 1)) % ny)] |= kernels::kTensors;
      }
    }
  }
}

}  // namespace leapwave::engine
