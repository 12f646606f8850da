#include "engine/lookahead.h"

#include <algorithm>

#include "engine/blend.h"
#include "engine/layout.h"

namespace leapwave::engine {

Lookahead::Lookahead(const kernels::View& view, int lanes, const Tile& tile)
    : view_(view),
      lanes_(size_t(lanes)),
      chunk_bytes_(size_t(view.blocks) * kernels::kFetchVectors * lanes_ * sizeof(float)) {
  std::vector<bool> seen(size_t(view.y.cells));
  for (const kernels::Slice& slice : tile.slices) {
    row_updates_ += size_t(slice.end_row - slice.first_row);
    for (int row = std::max(0, slice.first_row - 1); row <= std::min(slice.end_row, view.y.cells - 1); row++) {
      if (!seen[size_t(row)]) entries_.push_back({row, slice.step});
      seen[size_t(row)] = true;
    }
  }
}

kernels::Fetches Lookahead::fronts(int first, int end) {
  chunks_.clear();
  for (int front = first; front < end; front++) {
    for (const auto& [row, step] : entries_) {
      // A front reads the plane after the one that it updates.
      const int plane = view_.x.periodic ? (front + 1 - step) % view_.x.cells : front + 1 - step;
      if (plane >= 0 && plane < view_.x.cells) add_row(size_t(plane), size_t(row));
    }
  }
  if (chunks_.empty()) chunks_.push_back(reinterpret_cast<const char*>(view_.zeros));
  const size_t updates = row_updates_ * size_t(end - first) + 1;
  const size_t pace = std::min(kernels::kPaceUnit, chunks_.size() * kernels::kPaceUnit / updates);
  return {chunks_.data(), 0, pace};
}

void Lookahead::add(const float* start, size_t vectors) {
  const size_t bytes = vectors * lanes_ * sizeof(float);
  for (size_t done = 0; done < bytes; done += chunk_bytes_)
    chunks_.push_back(reinterpret_cast<const char*>(start) + done);
}

void Lookahead::add_row(size_t i, size_t j) {
  const kernels::AxisView& x = view_.x;
  const kernels::AxisView& y = view_.y;
  const size_t blocks = size_t(view_.blocks * view_.parts);
  const size_t place = size_t(modulo(int(j) - view_.first_row, y.cells));
  const size_t row = i * size_t(view_.held_rows) + place;
  const auto add_memory = [&](const float* memory, size_t index, size_t count) {
    const size_t vectors = count * kernels::kVectorsIn<kernels::Psi>;
    add(memory + index * vectors * lanes_, vectors);
  };
  add(view_.fields + i * view_.plane_stride + place * view_.row_stride, kComponents * blocks);
  if (x.at[i].pml_layer >= 0) add_memory(x.psi, size_t(x.at[i].pml_layer) * size_t(view_.held_rows) + place, blocks);
  if (y.at[j].pml_layer >= 0) add_memory(y.psi, i * size_t(y.pml_layers) + size_t(y.at[j].pml_layer), blocks);
  add_memory(view_.z.psi, row, blocks - size_t((view_.clear_end - view_.clear_begin) * view_.parts));
  const auto& [starts, items] = view_.responses;
  if (starts[row] < starts[row + 1]) {
    const kernels::ResponseBlock& first = items[starts[row]];
    const kernels::ResponseBlock& last = items[starts[row + 1] - 1];
    for (int part = 0; part < view_.parts; part++) {
      add(view_.pole_states[part] + first.state * lanes_, last.state - first.state + state_vectors(last));
    }
  }
}

}  // namespace leapwave::engine
