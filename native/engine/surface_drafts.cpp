#include "engine/surface_drafts.h"

#include <algorithm>

namespace leapwave::engine {
namespace {

// A new law is compared with those of this many terms before it.
constexpr size_t kRecentTerms = 8;

bool is_constant(const Response& law) { return law.loss == 0 && law.poles.empty(); }

bool is_same(const Response& a, const Response& b) {
  return a.inertia == b.inertia && a.loss == b.loss && a.poles == b.poles;
}

}  // namespace

size_t Drafts::record_floats() const {
  size_t floats = sources.size() + edges.size() * (kernels::kVectorsIn<kernels::SurfaceHead> - 1);
  floats += size_t(std::ranges::count_if(weights, [](float weight) { return weight != 0; }));
  for (const Edge& edge : edges) {
    for (const Term& term : std::span(terms).subspan(edge.first_term, edge.terms)) {
      floats += kernels::kVectorsIn<kernels::SurfaceTermHead> + term.real_poles + 2u * term.complex_poles;
    }
  }
  return floats;
}

void SurfaceDrafter::add(int component, const Cell& cell, std::span<const raster::EdgeTerm> terms, bool in_crystal,
                         Response& response) {
  component_ = component;
  cell_ = cell;
  law_count_ = 0;
  taps_.clear();
  // A run may add loss to its PML and go on from the same state, so there each term keeps a state of its own.
  const bool in_pml = std::ranges::any_of(terms, [&](const raster::EdgeTerm& term) {
    const Place at = place_of(term);
    return region_.depth_at(at.kind, at.cell) > 0;
  });
  for (const raster::EdgeTerm& term : terms) add_term(term, in_pml);
  const auto is_own = [&](const Tap& tap) { return tap.component == component && tap.term == taps_[0].term; };
  if (!in_crystal && std::ranges::all_of(taps_, is_own)) return fold_into(response);

  const double inertia = in_crystal ? response.inertia : 1;
  response.clear();
  response.inertia = inertia;
  const Drafts::Edge edge{float(inertia), 0, uint32_t(drafts_.terms.size()), 0, 0, uint16_t(law_count_)};
  for (Response& law : std::span(laws_).first(law_count_)) draft_law(law);
  for (int part = 0; part < layout_.parts; part++) draft_edge(part, edge);
}

// All the edges at a node must see its laws alike, so absorbing layers act as they do at the node.
SurfaceDrafter::Place SurfaceDrafter::place_of(const raster::EdgeTerm& term) const {
  Cell cell = cell_;
  if (term.end == 1) cell[component_] = (cell[component_] + 1) % layout_.cells[component_];
  return {term.end ? Region::kNodes : component_, cell};
}

void SurfaceDrafter::find_response(const raster::Law& law, const Place& at, Response& response) const {
  response.mix(spec_, law, layout_.outer[component_], 1, region_.depth_at(at.kind, at.cell));
  response.absorb(region_.absorber_at(at.kind, at.cell));
}

// Unless it is `alone`, a term joins another of the same law.
void SurfaceDrafter::add_term(const raster::EdgeTerm& term, bool alone) {
  if (laws_.size() == law_count_) laws_.emplace_back();
  const std::span<const Response> known = std::span(laws_).first(law_count_);
  Response& law = laws_[law_count_];
  find_response(term.law, place_of(term), law);
  const auto same = std::ranges::find_if(known, [&](const Response& other) { return is_same(law, other); });
  const size_t number = alone ? 1 + law_count_ : is_constant(law) ? 0 : 1 + size_t(same - known.begin());
  law_count_ = std::max(law_count_, number);
  for (const raster::EdgeTap& tap : term.taps) add_tap(number, tap, law.inertia);
}

void SurfaceDrafter::add_tap(size_t term, const raster::EdgeTap& tap, double inertia) {
  const auto [source, phase] = region_.reached(cell_, tap.offset);
  const int component = layout_.inner_component(tap.component);
  if (!region_.is_alive(component, source)) return;
  const std::complex<double> turn = phase == 0 ? 1 : std::polar(1.0, phase);
  taps_.push_back({term, component, source, tap.weight / inertia * turn});
}

// An edge with one term, which its own D drives, is a point of that term's medium.
void SurfaceDrafter::fold_into(Response& response) const {
  double gain = 0;
  for (const Tap& tap : taps_) gain += tap.weight.real();
  response = law_count_ == 0 ? Response{1, 0, 1, {}, {}, false, {}} : laws_[0];
  const double factor = 1 / (gain * response.inertia);
  response.inertia *= factor;
  response.loss *= factor;
  for (Pole& pole : response.poles) pole.feedback *= factor;
}

// The law is stored over its largest number, so that all mixtures of one dispersive medium with constant ones share it.
void SurfaceDrafter::draft_law(Response& law) {
  double largest = std::abs(law.loss);
  for (const Pole& pole : law.poles) {
    largest = std::max({largest, std::abs(pole.feedback.real()), std::abs(pole.feedback.imag())});
  }
  const auto reals = uint16_t(std::ranges::count_if(law.poles, is_real));
  std::vector<float>& all = drafts_.laws;
  Drafts::Term term{uint32_t(all.size()), float(largest / law.inertia), reals, uint16_t(law.poles.size() - reals)};
  if (largest > 0) law.inertia = largest;
  all.resize(all.size() + law_size(term.real_poles, term.complex_poles));
  float* loss = &all[term.law];
  const Lane place(loss, 1);
  write_law(law, {place, place.after(1), place.after(law_size(reals, 0)), 1});

  const auto is_alike = [&](const Drafts::Term& other) { return std::equal(loss, &all.back() + 1, &all[other.law]); };
  const auto recent = std::span(drafts_.terms).last(std::min(kRecentTerms, drafts_.terms.size()));
  if (const auto known = std::ranges::find_if(recent, is_alike); known != recent.end()) {
    all.resize(term.law);
    term.law = known->law;
  }
  drafts_.terms.push_back(term);
}

// A complex weight takes its real part from the same part of the source, and its imaginary part from the other.
void SurfaceDrafter::draft_edge(int part, Drafts::Edge edge) {
  std::vector<EdgePlace>& sources = drafts_.sources;
  edge.first_source = uint32_t(sources.size());
  edge.first_weight = uint32_t(drafts_.weights.size());
  sources.push_back(edge_place(part, component_, cell_));
  const auto each_source = [&](auto visit) {
    for (const Tap& tap : taps_) {
      for (int from = 0; from < layout_.parts; from++) {
        const double weight = from == part ? tap.weight.real() : (part - from) * tap.weight.imag();
        if (weight == 0) continue;
        const EdgePlace source = edge_place(from, tap.component, tap.cell);
        const auto own = std::span(sources).subspan(edge.first_source);
        visit(source, size_t(std::ranges::find(own, source) - own.begin()), tap.term, weight);
      }
    }
  };
  each_source([&](const EdgePlace& source, size_t number, size_t, double) {
    if (edge.first_source + number == sources.size()) sources.push_back(source);
  });
  edge.sources = uint16_t(sources.size() - edge.first_source);
  drafts_.weights.resize(edge.first_weight + size_t(edge.sources) * (1 + law_count_));
  each_source([&](const EdgePlace&, size_t number, size_t term, double weight) {
    drafts_.weights[edge.first_weight + term * edge.sources + number] += float(weight);
  });
  drafts_.edges.push_back(edge);
}

EdgePlace SurfaceDrafter::edge_place(int part, int component, const Cell& cell) const {
  const size_t part_start = layout_.row_stride / size_t(layout_.parts) * size_t(part);
  const uint32_t row = layout_.holds(cell[1]) ? uint32_t(layout_.row(cell[0], cell[1])) : EdgePlace::kElsewhere;
  return {row, uint32_t(part_start + layout_.offset(component, cell[2]))};
}

}  // namespace leapwave::engine
