#include "engine/surface_blocks.h"

#include <algorithm>

namespace leapwave::engine {
namespace {

bool is_constant(const Response& law) { return law.loss == 0 && law.poles.empty(); }

bool is_same(const Response& a, const Response& b) {
  return a.inertia == b.inertia && a.loss == b.loss && a.poles == b.poles;
}

// Where a source stands in a list, to which it is added if it is new.
size_t number_of(const DraftSource& source, std::vector<DraftSource>& sources) {
  const auto known = std::ranges::find_if(sources, [&](const DraftSource& other) {
    return other.row == source.row && other.shift == source.shift && other.component == source.component &&
           other.part == source.part;
  });
  if (known != sources.end()) return size_t(known - sources.begin());
  sources.push_back(source);
  return sources.size() - 1;
}

}  // namespace

void SurfaceDrafter::start(int component, int i, int j, int b) {
  component_ = component;
  block_ = b;
  first_ = {i, j, b * layout_.lanes - layout_.ghost};
  edges_.assign(size_t(layout_.lanes), {});
  taps_.clear();
}

// All the edges at a node must see its laws alike, so absorbing layers act as they do at the node.
SurfaceDrafter::Place SurfaceDrafter::place_of(const raster::EdgeTerm& term, Cell cell) const {
  if (term.end == 1) cell[component_] = (cell[component_] + 1) % layout_.cells[component_];
  return {term.end ? Region::kNodes : component_, cell};
}

Response SurfaceDrafter::response_of(const raster::Law& law, const Place& at) const {
  Response response;
  response.inertia = response.permittivity = law.unit;
  for (const raster::Share& share : law.shares) {
    response.add(spec_, share, layout_.outer[component_], 1, region_.depth_at(at.kind, at.cell));
  }
  response.absorb(region_.absorber_at(at.kind, at.cell));
  return response;
}

void SurfaceDrafter::add(int lane, const std::vector<raster::EdgeTerm>& terms, bool in_crystal, Response& response) {
  const Cell cell{first_[0], first_[1], first_[2] + lane};
  const size_t first_tap = taps_.size();
  Edge& edge = edges_[size_t(lane)];
  const auto lies_in_pml = [&](const raster::EdgeTerm& term) {
    const Place at = place_of(term, cell);
    return region_.depth_at(at.kind, at.cell) > 0;
  };
  const bool in_pml = std::ranges::any_of(terms, lies_in_pml);
  for (const raster::EdgeTerm& term : terms) {
    const Response law = response_of(term.law, place_of(term, cell));
    const auto known = std::ranges::find_if(edge.laws, [&](const Response& other) { return is_same(law, other); });
    // A run may add loss to its PML and go on from the same state, so there each term keeps a state of its own.
    const size_t number = in_pml ? 1 + edge.laws.size() : is_constant(law) ? 0 : 1 + size_t(known - edge.laws.begin());
    if (number > edge.laws.size()) edge.laws.push_back(law);
    for (const raster::EdgeTap& tap : term.taps) add_tap(lane, number, tap, law.inertia);
  }
  const std::span<const Tap> taps = std::span(taps_).subspan(first_tap);
  const auto is_own = [&](const Tap& tap) { return tap.source.component == component_ && tap.term == taps[0].term; };
  if (in_crystal || !std::ranges::all_of(taps, is_own)) {
    edge.inertia = in_crystal ? response.inertia : 1;
    response.clear();
    response.inertia = edge.inertia;
    return;
  }
  double gain = 0;
  for (const Tap& tap : taps) gain += tap.weight.real();
  response = edge.laws.empty() ? Response{1, 0, 1, {}, {}, false, {}} : edge.laws[0];
  const double factor = 1 / (gain * response.inertia);
  response.inertia *= factor;
  response.loss *= factor;
  for (Pole& pole : response.poles) pole.feedback *= factor;
  edge = {};
  taps_.resize(first_tap);
}

void SurfaceDrafter::add_tap(int lane, size_t term, const raster::EdgeTap& tap, double inertia) {
  Cell source{first_[0], first_[1], first_[2] + lane};
  double phase = 0;
  for (int a = 0; a < 3; a++) {
    source[a] += tap.offset[layout_.outer[a]];
    const int turns = source[a] < 0 ? -1 : source[a] / layout_.cells[a];
    source[a] -= turns * layout_.cells[a];
    phase += turns * spec_.axes[layout_.outer[a]].bloch_phase;
  }
  const int component = layout_.inner_component(tap.component);
  if (!region_.is_alive(component, source)) return;
  const DraftSource from{uint32_t(layout_.row(source[0], source[1])), source[2] - first_[2] - lane, uint8_t(component),
                         0, uint8_t(lane)};
  const std::complex<double> turn = phase == 0 ? 1 : std::polar(1.0, phase);
  taps_.push_back({lane, term, from, tap.weight / inertia * turn});
}

void SurfaceDrafter::finish(std::vector<DraftBlock>& drafts) {
  for (int part = 0; part < layout_.parts && !taps_.empty(); part++) drafts.push_back(draft(part));
}

float* SurfaceDrafter::new_vector() {
  values_.resize(values_.size() + edges_.size());
  return values_.data() + values_.size() - edges_.size();
}

DraftBlock SurfaceDrafter::draft(int part) {
  DraftBlock block{block_, component_, part, 0, 0, {}, {}};
  values_.clear();
  std::ranges::transform(edges_, new_vector(), [](const Edge& edge) { return float(edge.inertia); });
  std::ranges::transform(edges_, new_vector(), [](const Edge& edge) { return edge.inertia == 0 ? 1.0f : 0.0f; });
  size_t laws = 0;
  for (const Edge& edge : edges_) laws = std::max(laws, edge.laws.size());
  for (size_t term = 0; term <= laws; term++) pack_weights(term, part, block);
  block.coefficients = pool_.intern(values_);
  block.coefficient_vectors = uint32_t(values_.size() / edges_.size());
  for (size_t term = 1; term <= laws; term++) pack_law(term, block.terms[term]);
  return block;
}

// A complex weight takes its real part from the same part of the source, and its imaginary part from the other.
void SurfaceDrafter::pack_weights(size_t term, int part, DraftBlock& block) {
  constexpr size_t kMostSources = 32, kMostLanes = 16;
  std::array<std::array<double, kMostLanes>, kMostSources> weights{};
  uint32_t used = 0;
  for (const Tap& tap : taps_) {
    for (int from = 0; tap.term == term && from < layout_.parts; from++) {
      const double weight = from == part ? tap.weight.real() : (part - from) * tap.weight.imag();
      if (weight == 0) continue;
      DraftSource source = tap.source;
      source.part = uint8_t(from);
      const size_t number = number_of(source, block.sources);
      weights.at(number)[size_t(tap.lane)] += weight;
      used |= 1u << number;
    }
  }
  for (size_t number = 0; number < block.sources.size(); number++) {
    if (used & (1u << number)) std::copy_n(weights[number].begin(), edges_.size(), new_vector());
  }
  block.terms.push_back({0, used, 0, 0});
}

void SurfaceDrafter::pack_law(size_t term, kernels::SurfaceTerm& layout) {
  const size_t lanes = edges_.size();
  for (const Edge& edge : edges_) {
    if (edge.laws.size() < term) continue;
    const std::vector<Pole>& poles = edge.laws[term - 1].poles;
    const auto reals = uint16_t(std::ranges::count_if(poles, is_real));
    layout.real_poles = std::max(layout.real_poles, reals);
    layout.complex_poles = std::max(layout.complex_poles, uint16_t(poles.size() - reals));
  }
  values_.clear();
  new_vector();
  // A lane's unused poles forget their state at once, so that it cannot pile up.
  const auto add_spares = [&](int poles, std::initializer_list<float> spare) {
    for (; poles > 0; poles--) {
      for (float value : spare) std::fill_n(new_vector(), lanes, value);
    }
  };
  add_spares(layout.real_poles, {-1, 0});
  add_spares(layout.complex_poles, {1, 1, 0, 0});
  // A lane without this term is never driven, so it may take another's law. Then many blocks share one.
  const auto has_term = [&](const Edge& edge) { return edge.laws.size() >= term; };
  const Edge& stand_in = *std::ranges::find_if(edges_, has_term);
  for (size_t lane = 0; lane < lanes; lane++) {
    const Response& law = (has_term(edges_[lane]) ? edges_[lane] : stand_in).laws[term - 1];
    float* loss = &values_[lane];
    write_lane(law, {loss, loss + lanes, loss + (1 + 2 * layout.real_poles) * lanes, lanes, 1});
  }
  layout.law = pool_.intern(values_);
}

}  // namespace leapwave::engine
