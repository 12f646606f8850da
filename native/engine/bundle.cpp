#include "engine/bundle.h"

#include <algorithm>

namespace leapwave::engine {
namespace {

raster::Samples part_of(const raster::Samples& all, int begin, int end) {
  const auto cut = [&](const std::vector<double>& values) {
    return std::vector<double>(values.begin() + begin, values.begin() + end);
  };
  return {cut(all.at), cut(all.low), cut(all.high)};
}

}  // namespace

Bundle::Bundle(const Spec& spec, const Layout& layout, VectorPool& pool, Cell begin, Cell end)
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

Stored Bundle::block_at(int i, int j, int b) {
  const bool absorbing = absorbs(i, j, b);
  const std::optional<uint32_t> medium = absorbing ? std::nullopt : sole_medium(i, j, b);
  if (medium) {
    if (const auto known = uniform_.find(*medium); known != uniform_.end()) return known->second;
  }
  for (int c = 0; c < 3; c++) {
    for (int lane = 0; lane < layout_.lanes; lane++) {
      respond(points_[size_t(c * layout_.lanes + lane)], c, {i, j, cell(b, lane)});
    }
  }
  packed_.pack(points_);
  packed_.scales.clear();
  if (absorbing) pack_scales(i, j, b);
  // Neighbouring rows are often alike, and comparing is cheaper than the pool's lock.
  auto& [last, stored] = previous_[size_t(b)];
  if (packed_ != last) last = packed_, stored = store(packed_);
  if (medium) uniform_[*medium] = stored;
  return stored;
}

const Stagger& Bundle::stagger(int component, int a) const {
  const AxisSpec& axis = spec_.axes[layout_.outer[a]];
  return (a == component % 3) == (component < 3) ? axis.centres : axis.nodes;
}

// Ghost and padding lanes copy the nearest real cell, which keeps end blocks uniform.
int Bundle::cell(int b, int lane) const {
  return std::clamp(b * layout_.lanes + lane - layout_.ghost, 0, layout_.cells[2] - 1);
}

uint32_t Bundle::id_at(int component, const Cell& at) const {
  return paintings_[component].ids[size_t(at[0] - begin_[0]) * strides_[0] + size_t(at[1] - begin_[1]) * strides_[1] +
                                   size_t(at[2]) * strides_[2]];
}

double Bundle::absorber_at(int component, const Cell& at) const {
  double sum = 0;
  for (int a = 0; a < 3; a++) sum += stagger(component, a).conductivity[size_t(at[a])];
  return sum;
}

// Ex and Hx between them have both kinds of point on every axis.
bool Bundle::absorbs(int i, int j, int b) const {
  const int first = cell(b, 0), last = cell(b, layout_.lanes - 1);
  for (int component : {0, 3}) {
    const double* along_z = stagger(component, 2).conductivity.data();
    if (absorber_at(component, {i, j, first}) != 0) return true;
    if (std::any_of(along_z + first, along_z + last + 1, [](double sigma) { return sigma != 0; })) return true;
  }
  return false;
}

std::optional<uint32_t> Bundle::sole_medium(int i, int j, int b) const {
  const int first = cell(b, 0), last = cell(b, layout_.lanes - 1);
  const uint32_t id = id_at(0, {i, j, first});
  if (id >= spec_.media.size()) return {};
  for (int c = 0; c < 3; c++) {
    for (int k = first; k <= last; k++) {
      if (id_at(c, {i, j, k}) != id) return {};
    }
  }
  return id;
}

void Bundle::respond(Response& sum, int component, const Cell& at) const {
  sum.inertia = sum.loss = sum.permittivity = 0;
  sum.poles.clear();
  const auto add = [&](uint32_t medium, double weight) {
    blend(sum, spec_.media[medium][layout_.outer[component]], weight);
  };
  const uint32_t id = id_at(component, at);
  if (id < spec_.media.size()) {
    add(id, 1);
  } else {
    const raster::Painting& painting = paintings_[component];
    const size_t mixture = id - spec_.media.size();
    for (uint32_t n = painting.starts[mixture]; n < painting.starts[mixture + 1]; n++) {
      add(painting.shares[n].medium, painting.shares[n].weight);
    }
  }
  const double absorber = absorber_at(component, at) * sum.permittivity;
  sum.inertia += absorber, sum.loss += 2 * absorber;
}

void Bundle::pack_scales(int i, int j, int b) {
  const size_t lanes = size_t(layout_.lanes);
  packed_.scales.resize(6 * lanes);
  for (size_t n = 0; n < 3 * lanes; n++) {
    const double absorber = absorber_at(3 + int(n / lanes), {i, j, cell(b, int(n % lanes))});
    packed_.scales[n] = float(1 - absorber), packed_.scales[3 * lanes + n] = float(1 / (1 + absorber));
  }
}

Stored Bundle::store(const BlockCoefficients& block) {
  Stored stored{pool_.intern(block.gains), {}, {}};
  if (!block.response.empty()) {
    stored.response = {0, pool_.intern(block.response), 0, block.real_poles, block.complex_poles};
  }
  if (!block.scales.empty()) stored.scale = {0, pool_.intern(block.scales)};
  return stored;
}

}  // namespace leapwave::engine
