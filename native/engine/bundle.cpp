#include "engine/bundle.h"

#include <algorithm>
#include <cmath>

#include "raster/mixtures.h"

namespace leapwave::engine {

Bundle::Bundle(const Spec& spec, const Layout& layout, VectorPool& pool, const Region& region)
    : spec_(spec),
      layout_(layout),
      pool_(pool),
      region_(region),
      surfaces_(region.surface_edges()),
      drafter_(spec, layout, region, drafts_),
      points_(3 * size_t(layout.lanes)),
      previous_(size_t(layout.blocks)),
      kept_numbers_(region.rows() * size_t(layout.blocks)) {
  // An edge in a turned crystal keeps the inertia of its own medium.
  const bool may_skip = !surfaces_.empty() && !has_crystals(spec);
  for (int c = 0; c < 3; c++) {
    const auto unneeded = [&](const raster::Block& block) { return may_skip && is_replaced(c, block); };
    paintings_[c] = spec.scene->paint(layout.outer[c], region.samples(c), unneeded);
  }
  for (const raster::Painting& painting : paintings_) {
    has_series_ |= std::ranges::any_of(painting.shares, &raster::Share::series);
  }
  if (spec.scene->conformal()) openings_.emplace(spec, layout, region);
  for (int c = 0; openings_ && c < 3; c++) skins_[c] = spec.scene->skins(layout.outer[c], region.samples(3 + c));
  for (int c = 0; spec.magnetic_scene && c < 3; c++) {
    std::array<raster::Samples, 3> points = region.samples(3 + c);
    for (raster::Samples& along : points) along.low = along.high = along.at;
    outside_pmc_[c] = spec.magnetic_scene->open_shares(layout.outer[c], points);
  }
}

Stored Bundle::block_at(int i, int j, int b) {
  const bool conducts = is_cut(i, j, b) || holds_pmc(i, j, b);
  const bool irregular = conducts || absorbs(i, j, b);
  const bool surface = holds_surface(i, j, b);
  const std::optional<uint32_t> medium = irregular || surface ? std::nullopt : sole_medium(i, j, b);
  if (medium) {
    if (const auto known = uniform_.find(*medium); known != uniform_.end()) return known->second;
  }
  const bool may_repeat = !medium && !conducts && !surface;
  uint32_t& number = kept_number(i, j, b);
  if (may_repeat) number = like_neighbour(i, j, b);
  if (number > 0) return kept_[number - 1];
  for (int c = 0; c < 3; c++) {
    for (int lane = 0; lane < layout_.lanes; lane++) {
      respond(points_[size_t(c * layout_.lanes + lane)], c, {i, j, cell(b, lane)});
    }
    if (surface) draft_surface(c, i, j, b);
  }
  packed_.pack(points_);
  packed_.scales.clear();
  if (irregular) pack_scales(i, j, b);
  // Neighbouring rows are often alike, and comparing is cheaper than the pool's lock.
  auto& [last, stored] = previous_[size_t(b)];
  if (packed_ != last) {
    last = packed_;
    stored = store(packed_);
  }
  stored.tensor = medium && spec_.media[*medium].tensor;
  if (medium) uniform_[*medium] = stored;
  if (may_repeat) {
    kept_.push_back(stored);
    number = uint32_t(kept_.size());
  }
  return stored;
}

void Bundle::draft_skins(int i, int j, std::vector<SkinDraft>& drafts) const {
  for (int c = 0; c < 3; c++) {
    for (Cell at{i, j, 0}; !skins_[c].empty() && at[2] < layout_.cells[2]; at[2]++) {
      const auto [medium, density] = skins_[c][region_.number(at)];
      if (density == 0 || is_pmc(c, at)) continue;
      const double inertia = openings_->face(c, at) * (1 + region_.absorber_at(3 + c, at));
      drafts.push_back({layout_.row(i, j), uint32_t(layout_.offset(3 + c, at[2])), medium, density / inertia});
    }
  }
}

uint32_t& Bundle::kept_number(int i, int j, int b) {
  return kept_numbers_[region_.row_number(i, j) * size_t(layout_.blocks) + size_t(b)];
}

// The number of a block in the row before, along x or y, that has the same media in the same absorbing layers.
uint32_t Bundle::like_neighbour(int i, int j, int b) {
  for (int a = 0; a < 2; a++) {
    const int place = a == 0 ? i : j;
    const int other_i = i - (a == 0);
    const int other_j = j - (a == 1);
    if (place == region_.begin[a] || !region_.repeats_layers(a, place)) continue;
    const uint32_t number = kept_number(other_i, other_j, b);
    bool alike = number > 0;
    for (int c = 0; c < 3; c++) {
      for (int k = cell(b, 0); alike && k <= cell(b, layout_.lanes - 1); k++) {
        alike = id_at(c, {i, j, k}) == id_at(c, {other_i, other_j, k});
      }
    }
    if (alike) return number;
  }
  return 0;
}

// Ghost and padding lanes copy the nearest real cell, which keeps end blocks uniform.
int Bundle::cell(int b, int lane) const {
  return std::clamp(b * layout_.lanes + lane - layout_.ghost, 0, layout_.cells[2] - 1);
}

uint32_t Bundle::id_at(int component, const Cell& at) const { return paintings_[component].ids[region_.number(at)]; }

// Ex and Hx between them have both kinds of point on every axis.
bool Bundle::absorbs(int i, int j, int b) const {
  const int first = cell(b, 0);
  const int last = cell(b, layout_.lanes - 1);
  for (int component : {0, 3}) {
    const double* along_z = region_.stagger(component, 2).conductivity.data();
    if (region_.absorber_at(component, {i, j, first}) != 0) return true;
    if (std::any_of(along_z + first, along_z + last + 1, [](double sigma) { return sigma != 0; })) return true;
  }
  return false;
}

bool Bundle::is_cut(int i, int j, int b) const {
  if (!openings_) return false;
  for (int k = cell(b, 0); k <= cell(b, layout_.lanes - 1); k++) {
    for (int c = 0; c < 3; c++) {
      const double edge = openings_->edge(c, {i, j, k});
      const uint32_t id = id_at(c, {i, j, k});
      const bool conducts = id < spec_.media.size() && std::isinf(spec_.media[id].tables[layout_.outer[c]].values[0]);
      if ((edge != 1 && !conducts) || openings_->face(c, {i, j, k}) != 1) return true;
    }
  }
  return false;
}

bool Bundle::is_pmc(int axis, const Cell& at) const {
  return spec_.magnetic_scene && outside_pmc_[axis][region_.number(at)] == 0;
}

bool Bundle::holds_pmc(int i, int j, int b) const {
  if (!spec_.magnetic_scene) return false;
  for (int k = cell(b, 0); k <= cell(b, layout_.lanes - 1); k++) {
    if (is_pmc(0, {i, j, k}) || is_pmc(1, {i, j, k}) || is_pmc(2, {i, j, k})) return true;
  }
  return false;
}

std::optional<uint32_t> Bundle::sole_medium(int i, int j, int b) const {
  const int first = cell(b, 0);
  const int last = cell(b, layout_.lanes - 1);
  const uint32_t id = id_at(0, {i, j, first});
  if (id >= spec_.media.size()) return {};
  for (int c = 0; c < 3; c++) {
    const bool fades = !spec_.media[id].tables[layout_.outer[c]].deep_values.empty();
    if (fades && region_.depth_at(c, {i, j, first}) + region_.depth_at(c, {i, j, last}) > 0) return {};
    for (int k = first; k <= last; k++) {
      if (id_at(c, {i, j, k}) != id) return {};
    }
  }
  return id;
}

void Bundle::respond(Response& sum, int component, const Cell& at) const {
  sum.clear();
  const double open = openings_ ? openings_->edge(component, at) : 1;
  if (open == 0) {
    sum.inertia = INFINITY;
    return;
  }
  const double depth = region_.depth_at(component, at);
  const auto add = [&](const raster::Share& share) {
    sum.add(spec_, share, layout_.outer[component], 1 / open, depth);
  };
  const uint32_t id = id_at(component, at);
  if (id < spec_.media.size()) {
    add({id, 1});
  } else {
    const raster::Painting& painting = paintings_[component];
    const size_t mixture = id - spec_.media.size();
    for (uint32_t n = painting.starts[mixture]; n < painting.starts[mixture + 1]; n++) add(painting.shares[n]);
  }
  sum.absorb(region_.absorber_at(component, at));
}

// Whether the rules of nodes take the place of the mixtures of all these edges.
bool Bundle::is_replaced(int component, const raster::Block& block) const {
  Cell first, last;
  for (int a = 0; a < 3; a++) {
    first[a] = region_.begin[a] + int(block.begin[layout_.outer[a]]);
    last[a] = region_.begin[a] + int(block.end[layout_.outer[a]]);
  }
  for (int i = first[0]; i < last[0]; i++) {
    for (int j = first[1]; j < last[1]; j++) {
      for (int k = first[2]; k < last[2]; k++) {
        const bool replaced = surfaces_.replaces(layout_.outer[component], region_.outer({i, j, k}));
        if (!replaced || !region_.is_alive(component, {i, j, k})) return false;
      }
    }
  }
  return true;
}

bool Bundle::on_surface(int component, const Cell& at) const {
  const uint32_t id = id_at(component, at);
  const raster::Painting& painting = paintings_[component];
  if (id >= spec_.media.size() && painting.shares[painting.starts[id - spec_.media.size()]].series) return true;
  return surfaces_.covers(layout_.outer[component], region_.outer(at));
}

bool Bundle::holds_surface(int i, int j, int b) const {
  if (surfaces_.empty() && !has_series_) return false;
  for (int k = cell(b, 0); k <= cell(b, layout_.lanes - 1); k++) {
    if (on_surface(0, {i, j, k}) || on_surface(1, {i, j, k}) || on_surface(2, {i, j, k})) return true;
  }
  return false;
}

// Replaces the responses of one component's surface edges, and drafts those that have several terms.
void Bundle::draft_surface(int component, int i, int j, int b) {
  for (int lane = 0; lane < layout_.lanes; lane++) {
    const Cell at{i, j, cell(b, lane)};
    const bool is_real = at[2] == b * layout_.lanes + lane - layout_.ghost;
    if (!is_real || !on_surface(component, at) || !region_.is_alive(component, at)) continue;
    const uint32_t id = id_at(component, at);
    raster::read_shares(paintings_[component], spec_.media.size(), id, shares_);
    const bool in_crystal = id < spec_.media.size() && spec_.media[id].tensor;
    drafter_.add(component, at, surfaces_.terms(layout_.outer[component], region_.outer(at), shares_), in_crystal,
                 points_[size_t(component * layout_.lanes + lane)]);
  }
}

void Bundle::pack_scales(int i, int j, int b) {
  const size_t lanes = size_t(layout_.lanes);
  packed_.scales.resize(kernels::kVectorsIn<kernels::MagneticScales> * lanes);
  for (size_t lane = 0; lane < lanes; lane++) {
    const Cell at{i, j, cell(b, int(lane))};
    kernels::MagneticScales<float> scales;
    for (int c = 0; c < 3; c++) {
      const double absorber = region_.absorber_at(3 + c, at);
      const double open = openings_ ? openings_->face(c, at) : 1;
      float& before = scales.before[c];
      before = float(open * (1 - absorber));
      scales.after[c] = is_pmc(c, at) ? 0 : float(1 / (open * (1 + absorber)));
      // Rounding must not turn a face into an amplifier.
      while (double(before) * scales.after[c] > 1) before = std::nextafter(before, 0.0f);
    }
    Lane(&packed_.scales[lane], lanes).put(scales);
  }
  if (std::all_of(packed_.scales.begin(), packed_.scales.end(), [](float scale) { return scale == 1; }))
    packed_.scales.clear();
}

Stored Bundle::store(const BlockCoefficients& block) {
  Stored stored{pool_.intern(block.gains), {}, {}, {}};
  if (!block.response.empty()) {
    stored.response = {0, pool_.intern(block.response), 0, block.real_poles, block.complex_poles, block.isotropic};
  }
  if (!block.active.empty())
    stored.active = {0, pool_.intern(block.active), 0, block.tones, block.nonlinear, block.carriers};
  if (!block.scales.empty()) stored.scale = {0, pool_.intern(block.scales)};
  return stored;
}

}  // namespace leapwave::engine
