#include "engine/row_memory.h"

#include <cstring>
#include <stdexcept>
#include <type_traits>

#include "engine/axes.h"
#include "engine/surface_state.h"
#include "engine/surfaces.h"

namespace leapwave::engine {
namespace {

// A count that the compiler knows, so that copying one value is no call.
constexpr std::integral_constant<size_t, 1> kOne;

template <class Item>
std::span<const Item> items_of(const kernels::RowLists<Item>& lists, size_t row) {
  if (!lists.starts) return {};
  return {lists.items + lists.starts[row], lists.items + lists.starts[row + 1]};
}

}  // namespace

template <class Visit>
void RowMemory::each_field(size_t row, int parts, Visit visit) const {
  float* const first = view_.fields + layout_.row_start(row);
  if (parts == kWholeRow) return visit(first, layout_.row_stride);
  for (float* block = first; block < first + layout_.row_stride; block += kComponents * lanes_) {
    if (parts == kEy) {
      visit(block + lanes_, lanes_);
    } else {
      visit(block, lanes_);
      visit(block + 2 * lanes_, (kComponents - 2) * lanes_);
    }
  }
}

// The states of a row's blocks follow each other.
template <class Visit>
void RowMemory::each_medium(size_t row, Visit visit) const {
  const size_t parts = size_t(view_.parts);
  if (const auto blocks = items_of(view_.responses, row); !blocks.empty()) {
    const size_t vectors = blocks.back().state + state_vectors(blocks.back()) - blocks.front().state;
    for (size_t part = 0; part < parts; part++)
      visit(view_.pole_states[part] + blocks.front().state * lanes_, vectors * lanes_);
  }
  if (const auto blocks = items_of(view_.actives, row); !blocks.empty()) {
    const size_t vectors = blocks.back().state + state_vectors(blocks.back(), view_.parts) - blocks.front().state;
    visit(view_.active_states + blocks.front().state * lanes_, vectors * lanes_);
  }
  if (const auto faces = items_of(view_.skins.faces, row); !faces.empty()) {
    const size_t end = faces.back().state + parts * (1 + faces.back().branches);
    visit(view_.skins.states + faces.front().state, end - faces.front().state);
  }
  const kernels::CouplingView& coupling = view_.coupling;
  if (coupling.channels > 0 && coupling.slots[row] > 0) {
    const size_t vectors = parts * size_t(view_.blocks * coupling.channels * 3);
    visit(coupling.states + coupling.rows[coupling.slots[row]].state * lanes_, vectors * lanes_);
  }
}

template <class Visit>
void RowMemory::each_edge(int i, int j, int component, Visit visit) const {
  const size_t completing = completing_row(layout_, view_.surfaces.coupled, component, i, j);
  for (const kernels::SurfaceEdge& edge : items_of(view_.surfaces.edges, 3 * layout_.row(i, j) + size_t(component))) {
    float* change = view_.surfaces.records + edge.record * lanes_ + edge.lane;
    visit(change, kOne);
    each_lasting(view_, lanes_, edge, completing, [&](float& value) { visit(&value, kOne); });
  }
}

template <class Visit>
void RowMemory::each_span(int i, int j, int parts, Visit visit) const {
  const size_t row = layout_.row(i, j);
  each_field(row, parts, visit);
  for (int component = 0; view_.surfaces.present && component < 3; component++) {
    if (parts & (component == 1 ? kEy : kRest)) each_edge(i, j, component, visit);
  }
  if (!(parts & kRest)) return;
  for (int axis = 0; axis < 3; axis++) {
    const std::span<float> psi = psi_of_row(view_, layout_, axis, i, j);
    if (!psi.empty()) visit(psi.data(), psi.size());
  }
  each_medium(row, visit);
}

void RowMemory::append(int i, int j, int parts, MessageWriter& message) const {
  each_span(i, j, parts, [&](float* first, auto count) { message.put(first, count * sizeof(float)); });
}

void RowMemory::take(int i, int j, int parts, std::span<const std::byte>& unread) const {
  each_span(i, j, parts, [&](float* first, auto count) {
    const size_t bytes = count * sizeof(float);
    if (bytes > unread.size()) throw std::logic_error("two ranks keep other state in a row");
    std::memcpy(first, unread.data(), bytes);
    unread = unread.subspan(bytes);
  });
}

}  // namespace leapwave::engine
