#include "engine/state.h"

#include <algorithm>
#include <stdexcept>

#include "engine/axes.h"
#include "engine/surface_state.h"
#include "engine/surfaces.h"
#include "support/parallel.h"

namespace leapwave::engine {
namespace {

constexpr size_t kCellsPerThread = 8000;
constexpr size_t kTasksPerThread = 4;

template <class Item>
const Item* item_at(const kernels::RowLists<Item>& lists, size_t row, size_t block) {
  const Item* first = lists.items + lists.starts[row];
  const Item* end = lists.items + lists.starts[row + 1];
  const Item* found = std::partition_point(first, end, [&](const Item& item) { return item.block < block; });
  return found < end && found->block == block ? found : nullptr;
}

// A whole number that a float holds exactly.
float fingerprint(const std::vector<size_t>& starts) {
  uint32_t hash = 2166136261;
  for (size_t start : starts) hash = (hash ^ uint32_t(start)) * 16777619;
  return float(hash >> 8);
}

}  // namespace

State::State(const kernels::View& view, const Layout& layout, int threads)
    : view_(view), layout_(layout), threads_(threads), lanes_(size_t(layout.lanes)) {
  for (int a = 0; a < 3; a++) {
    cells_[layout.outer[a]] = layout.cells[a];
    inner_[layout.outer[a]] = a;
  }
}

State::Box State::box_of(size_t piece) const {
  if (piece >= pieces()) throw std::out_of_range("the state has no such piece");
  const std::array corner{int(piece / along(1)) * kPieceSide, int(piece % along(1)) * kPieceSide, 0};
  return {corner,
          {size_t(std::min(kPieceSide, cells_[0] - corner[0])), size_t(std::min(kPieceSide, cells_[1] - corner[1])),
           size_t(cells_[2])}};
}

template <class Visit>
void State::each_cell(size_t piece, Visit visit) const {
  const Box box = box_of(piece);
  const std::array<int, 3>& corner = box.corner;
  const std::array<size_t, 3>& sizes = box.sizes;
  const std::array<size_t, 3> strides = layout_.outer_strides(sizes);
  const int x = layout_.outer[0];
  const int y = layout_.outer[1];
  const int z = layout_.outer[2];
  const size_t threads = std::clamp<size_t>(sizes[0] * sizes[1] * sizes[2] / kCellsPerThread, 1, size_t(threads_));
  const size_t rows = sizes[x] * sizes[y];
  const size_t tasks = std::min(rows, kTasksPerThread * threads);
  parallel_for(tasks, int(threads), [&](size_t task, int) {
    for (size_t row = task * rows / tasks; row < (task + 1) * rows / tasks; row++) {
      const size_t a = row / sizes[y];
      const size_t b = row % sizes[y];
      const int i = corner[x] + int(a);
      const int j = corner[y] + int(b);
      for (size_t c = 0; layout_.holds(j) && c < sizes[z]; c++) {
        const int k = corner[z] + int(c);
        const unsigned along_row = unsigned(k + layout_.ghost);
        const unsigned lanes = unsigned(lanes_);
        visit(a * strides[0] + b * strides[1] + c * strides[2],
              Place{i, j, k, layout_.row(i, j), along_row / lanes, along_row % lanes});
      }
    }
  });
}

template <class Visit>
void State::each_value(const Place& at, Visit visit) const {
  float* row = view_.fields + layout_.row_start(at.row);
  for (size_t part = 0; part < size_t(view_.parts); part++) {
    float* lane = row + (part * size_t(view_.blocks) + at.block) * kComponents * lanes_ + at.lane;
    for (int c = 0; c < kComponents; c++) visit(lane[size_t(c / 3 * 3 + inner_[c % 3]) * lanes_], sign(c));
    each_memory(at, part, visit);
    each_pole(at, part, visit);
    each_surface(at, part, visit);
    each_skin(at, part, visit);
  }
  each_active(at, visit);
}

float* State::psi_at(const Place& at, size_t part, int axis) const {
  const std::span<float> row = psi_of_row(view_, layout_, axis, at.i, at.j);
  if (row.empty() || (axis == 2 && view_.z.at[at.k].pml_layer < 0)) return nullptr;
  const size_t clear = axis == 2 ? size_t(view_.clear_end - view_.clear_begin) : 0;
  const size_t block = at.block < size_t(view_.clear_begin) ? at.block : at.block - clear;
  const size_t record = part * (size_t(view_.blocks) - clear) + block;
  return row.data() + record * kernels::kVectorsIn<kernels::Psi> * lanes_ + at.lane;
}

template <class Visit>
void State::each_memory(const Place& at, size_t part, Visit visit) const {
  for (int axis = 0; axis < 3; axis++) {
    const int a = inner_[axis];
    float* psi = psi_at(at, part, a);
    if (!psi) continue;
    for (int c = 0; c < kComponents; c++) {
      if (c % 3 == axis) continue;
      // Of the engine's two transverse components, the later has the first slot.
      const int own = inner_[c % 3];
      const int slot = c / 3 * 2 + (own < 3 - a - own ? 1 : 0);
      visit(psi[size_t(slot) * lanes_], sign(c));
    }
  }
}

// A block has room for the most poles of any of its cells. Those that feed nothing back are spare.
template <class Visit>
void State::each_pole(const Place& at, size_t part, Visit visit) const {
  const kernels::ResponseBlock* item = item_at(view_.responses, at.row, at.block);
  if (!item) return;
  const size_t copies = item->isotropic ? 1 : 3;
  for (int component : inner_) {
    const float* coefficient = view_.coefficients + (item->coefficients + copies) * lanes_ + at.lane;
    float* state = view_.pole_states[part] + item->state * lanes_ + at.lane;
    for (int pole = 0; pole < item->real_poles + item->complex_poles; pole++) {
      const size_t order = pole < item->real_poles ? 1 : 2;
      const size_t size = order * lanes_;
      const bool used = feeds_back(coefficient + (item->isotropic ? 0 : size_t(component) * 2 * size), order, lanes_);
      for (size_t n = 0; used && n < order; n++) visit(state[size_t(component) * size + n * lanes_], 1.0f);
      coefficient += copies * 2 * size;
      state += 3 * size;
    }
  }
}

template <class Visit>
void State::each_surface(const Place& at, size_t part, Visit visit) const {
  const kernels::SurfaceView& surfaces = view_.surfaces;
  if (!surfaces.present) return;
  const auto [starts, items] = surfaces.edges;
  for (int component : inner_) {
    const size_t list = 3 * at.row + size_t(component);
    const size_t field =
        ((part * size_t(view_.blocks) + at.block) * kComponents + size_t(component)) * lanes_ + at.lane;
    const std::span<const kernels::SurfaceEdge> edges(items + starts[list], items + starts[list + 1]);
    const auto edge = std::ranges::lower_bound(edges, field, {}, &kernels::SurfaceEdge::field);
    if (edge == edges.end() || edge->field != field) continue;
    const size_t completing = completing_row(layout_, surfaces.coupled, component, at.i, at.j);
    each_lasting(view_, lanes_, *edge, completing, [&](float& value) { visit(value, 1.0f); });
  }
}

template <class Visit>
void State::each_skin(const Place& at, size_t part, Visit visit) const {
  if (!view_.skins.states) return;
  const auto [starts, items] = view_.skins.faces;
  const std::span<const kernels::SkinFace> faces(items + starts[at.row], items + starts[at.row + 1]);
  for (int component : inner_) {
    const size_t field = layout_.offset(3 + component, at.k);
    const auto face = std::ranges::lower_bound(faces, field, {}, &kernels::SkinFace::field);
    if (face == faces.end() || face->field != field) continue;
    const size_t values = 1 + face->branches;
    for (float& value : std::span(view_.skins.states + face->state + part * values, values)) visit(value, sign(3));
  }
}

template <class Visit>
void State::each_active(const Place& at, Visit visit) const {
  const kernels::ActiveBlock* item = item_at(view_.actives, at.row, at.block);
  if (!item) return;
  const size_t vectors = active_vectors(item->tones, item->carriers);
  const size_t states = state_vectors(*item, view_.parts) / 3;
  for (int component : inner_) {
    const float* coefficient = view_.coefficients + (item->coefficients + size_t(component) * vectors) * lanes_;
    const auto is_set = [&](size_t vector) { return coefficient[vector * lanes_ + at.lane] != 0; };
    bool used = false;
    for (size_t vector = 0; vector < vectors; vector++) used = used || is_set(vector);
    const bool carriers = item->carriers && is_set(active_vectors(item->tones, false));
    float* state = view_.active_states + (item->state + size_t(component) * states) * lanes_ + at.lane;
    for (size_t n = 0; used && n < (carriers ? states : size_t(view_.parts)); n++) visit(state[n * lanes_], 1.0f);
  }
}

std::vector<uint32_t> State::sizes(size_t piece) const {
  const auto [x, y, z] = box_of(piece).sizes;
  std::vector<uint32_t> sizes(x * y * z);
  each_cell(piece, [&](size_t cell, const Place& at) {
    uint32_t count = 0;
    each_value(at, [&](float&, float) { count++; });
    sizes[cell] = count;
  });
  return sizes;
}

std::vector<size_t> State::starts(size_t piece) const {
  const std::vector<uint32_t> counts = sizes(piece);
  std::vector<size_t> starts(counts.size() + 1, 1);
  for (size_t cell = 0; cell < counts.size(); cell++) starts[cell + 1] = starts[cell] + counts[cell];
  return starts;
}

std::vector<float> State::read(size_t piece) const {
  const std::vector<size_t> places = starts(piece);
  std::vector<float> values(places.back());
  values[0] = fingerprint(places);
  each_cell(piece, [&](size_t cell, const Place& at) {
    float* to = values.data() + places[cell];
    each_value(at, [&](float& value, float turn) { *to++ = turn * value; });
  });
  return values;
}

void State::write(size_t piece, std::span<const float> values) const {
  const std::vector<size_t> places = starts(piece);
  if (values.size() != places.back() || values[0] != fingerprint(places)) {
    throw std::invalid_argument("the cells keep other state");
  }
  each_cell(piece, [&](size_t cell, const Place& at) {
    const float* from = values.data() + places[cell];
    each_value(at, [&](float& value, float turn) { value = turn * *from++; });
  });
}

}  // namespace leapwave::engine
