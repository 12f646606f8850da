#include "engine/surfaces.h"

#include <algorithm>

#include "engine/lane.h"
#include "support/parallel.h"

namespace leapwave::engine {
namespace {

constexpr size_t kRowsPerTask = 128;

// An edge with the lists that it counts into.
struct Draft {
  const Drafts* of;
  const Drafts::Edge* edge;

  std::span<const EdgePlace> sources() const { return {&of->sources[edge->first_source], edge->sources}; }
  const EdgePlace& place() const { return sources()[0]; }

  // Of term 0, which is constant, and of the others. Both are empty past the edge's last.
  std::span<const float> weights(size_t term) const {
    if (term > edge->terms) return {};
    return {&of->weights[edge->first_weight + term * edge->sources], edge->sources};
  }
  const Drafts::Term* term(size_t term) const {
    return term == 0 || term > edge->terms ? nullptr : &of->terms[edge->first_term + term - 1];
  }
};

// The blocks of a run of rows. Their records and terms count from the run's first.
struct Batch {
  struct Entry {
    size_t row;
    kernels::SurfaceBlock block;
    std::span<const uint32_t> edges;  // one for each lane in use
  };

  std::vector<Entry> entries;
  std::vector<kernels::SurfaceTerm> terms;
  size_t vectors = 0;
};

}  // namespace

size_t completing_row(const Layout& layout, bool coupled, int component, int i, int j) {
  std::array at{i, j};
  if (coupled && component < 2 && (layout.periodic[component] || at[component] + 1 < layout.cells[component])) {
    at[component] = (at[component] + 1) % layout.cells[component];
  }
  return layout.row(at[0], layout.holds(at[1]) ? at[1] : j);
}

class Surfaces::Builder {
 public:
  Builder(Surfaces& surfaces, const Spec& spec, const Layout& layout, VectorPool& pool, StopFlag stop)
      : surfaces_(surfaces), spec_(spec), layout_(layout), lanes_(size_t(layout.lanes)), pool_(pool), stop_(stop) {}

  void build(const std::vector<Drafts>& all) {
    list_edges(all);
    group_edges();
    batches_.resize((layout_.rows() + kRowsPerTask - 1) / kRowsPerTask);
    each_batch([&](size_t task) { plan_batch(task); });
    surfaces_.records_ = Buffer<float>(place_blocks() * lanes_, spec_.threads, stop_);
    each_batch([&](size_t task) {
      for (const Batch::Entry& entry : batches_[task].entries) write_record(entry);
    });
  }

 private:
  template <class Work>
  void each_batch(Work work) {
    parallel_for(batches_.size(), spec_.threads, [&](size_t task, int) {
      stop_.check();
      work(task);
    });
  }

  size_t component_of(const EdgePlace& place) const { return place.field / lanes_ % kComponents; }
  size_t list_of(const EdgePlace& place) const { return 3 * size_t(place.row) + component_of(place); }
  const Draft& draft(uint32_t edge) const { return drafts_.view().items[edge]; }

  // Numbers the edges by row, component and place in the row.
  void list_edges(const std::vector<Drafts>& all) {
    drafts_ = RowLists<Draft>(3 * layout_.rows(), [&](auto add) {
      for (const Drafts& drafts : all) {
        for (const Drafts::Edge& edge : drafts.edges) add(list_of(drafts.sources[edge.first_source]), {&drafts, &edge});
      }
    });
    for (size_t list = 0; layout_.parts == 2 && list < 3 * layout_.rows(); list++) {
      std::ranges::sort(drafts_.of(list), {}, [](const Draft& each) { return each.place().field; });
    }
    surfaces_.edges_ = RowLists<kernels::SurfaceEdge>(3 * layout_.rows(), [&](auto add) {
      for (const Draft& each : drafts_.items()) add(list_of(each.place()), {each.place().field, 0, 0});
    });
  }

  size_t completing_row(const EdgePlace& place) const {
    const uint32_t rows = uint32_t(layout_.held_rows);
    return engine::completing_row(layout_, surfaces_.coupled_, int(component_of(place)), int(place.row / rows),
                                  layout_.row_at(int(place.row % rows)));
  }

  void group_edges() {
    groups_ = RowLists<uint32_t>(layout_.rows(), [&](auto add) {
      for (uint32_t edge = 0; edge < drafts_.items().size(); edge++) add(completing_row(draft(edge).place()), edge);
    });
  }

  void plan_batch(size_t task) {
    for (size_t row = task * kRowsPerTask; row < std::min(layout_.rows(), (task + 1) * kRowsPerTask); row++) {
      const std::span<uint32_t> group = groups_.of(row);
      // A block costs what its dearest edge does, so edges of a kind go together.
      std::ranges::sort(group, std::greater(), [&](uint32_t edge) {
        return std::tuple(draft(edge).edge->terms, draft(edge).edge->sources, edge);
      });
      for (size_t first = 0; first < group.size(); first += lanes_) {
        plan_block(batches_[task], row, group.subspan(first, std::min(lanes_, group.size() - first)));
      }
    }
  }

  void plan_block(Batch& batch, size_t row, std::span<const uint32_t> edges) {
    kernels::SurfaceBlock block{uint32_t(batch.vectors), uint32_t(batch.terms.size()), 0, 0};
    for (uint32_t edge : edges) {
      block.neighbours = std::max(block.neighbours, uint16_t(draft(edge).edge->sources - 1));
      block.terms = std::max(block.terms, uint16_t(draft(edge).edge->terms + 1));
    }
    batch.vectors += kernels::kVectorsIn<kernels::SurfaceHead> + block.neighbours;
    for (size_t number = 0; number < block.terms; number++) {
      batch.terms.push_back(plan_term(edges, number));
      batch.vectors += weight_vectors(batch.terms.back()) + (number == 0 ? 0 : state_vectors(batch.terms.back()));
    }
    batch.entries.push_back({row, block, edges});
  }

  kernels::SurfaceTerm plan_term(std::span<const uint32_t> edges, size_t number) const {
    kernels::SurfaceTerm term{0, 0, 0, kernels::kMostNeighbours, 0};
    for (uint32_t edge : edges) {
      const std::span<const float> weights = draft(edge).weights(number);
      for (size_t source = 1; source < weights.size(); source++) {
        if (weights[source] == 0) continue;
        term.first_neighbour = std::min(term.first_neighbour, uint16_t(source - 1));
        term.end_neighbour = std::max(term.end_neighbour, uint16_t(source));
      }
      if (const Drafts::Term* own = draft(edge).term(number)) {
        term.real_poles = std::max(term.real_poles, own->real_poles);
        term.complex_poles = std::max(term.complex_poles, own->complex_poles);
      }
    }
    term.first_neighbour = std::min(term.first_neighbour, term.end_neighbour);
    if (number > 0) term.law = pool_.intern(pack_law(edges, number, term));
    return term;
  }

  // A lane without this term is never driven, so it takes the first lane's law. Then many blocks share one.
  std::vector<float> pack_law(std::span<const uint32_t> edges, size_t number, const kernels::SurfaceTerm& term) const {
    std::vector<float> values = idle_law(term.real_poles, term.complex_poles, lanes_, 1);
    for (size_t lane = 0; lane < lanes_; lane++) {
      const Draft& each = draft(edges[lane < edges.size() && draft(edges[lane]).term(number) ? lane : 0]);
      const Drafts::Term& own = *each.term(number);
      const size_t reals = law_size(own.real_poles, 0);
      const size_t spare = law_size(term.real_poles, 0) - reals;
      for (size_t n = 0; n < law_size(own.real_poles, own.complex_poles); n++) {
        values[(n < reals ? n : n + spare) * lanes_ + lane] = each.of->laws[own.law + n];
      }
    }
    return values;
  }

  // Joins the batches, and returns the vectors of all records.
  size_t place_blocks() {
    size_t vectors = 0;
    for (Batch& batch : batches_) {
      if (vectors + batch.vectors > UINT32_MAX) throw std::length_error("too many cells lie on surfaces");
      for (auto& [row, block, edges] : batch.entries) {
        block.record += uint32_t(vectors);
        block.first_term += uint32_t(surfaces_.terms_.size());
        for (uint32_t lane = 0; lane < edges.size(); lane++) {
          kernels::SurfaceEdge& edge = surfaces_.edges_.items()[edges[lane]];
          edge = {edge.field, block.record, lane};
        }
      }
      surfaces_.terms_.insert(surfaces_.terms_.end(), batch.terms.begin(), batch.terms.end());
      vectors += batch.vectors;
    }
    surfaces_.blocks_ = RowLists<kernels::SurfaceBlock>(layout_.rows(), [&](auto add) {
      for (const Batch& batch : batches_) {
        for (const Batch::Entry& entry : batch.entries) add(entry.row, entry.block);
      }
    });
    return vectors;
  }

  // A neighbour's change of D is its inertia times its noted change of E.
  struct Neighbour {
    int32_t distance = 0;  // to that note from the start of the reader's record, in floats
    float inertia = 0;
  };

  Neighbour locate(const EdgePlace& place, const kernels::SurfaceBlock& reader) {
    if (place.row == EdgePlace::kElsewhere) return {};
    const std::span<const kernels::SurfaceEdge> list = surfaces_.edges_.of(list_of(place));
    const auto found = std::ranges::lower_bound(list, place.field, {}, &kernels::SurfaceEdge::field);
    if (found == list.end() || found->field != place.field) return {};
    const int64_t distance = (int64_t(found->record) - reader.record) * int64_t(lanes_) + found->lane;
    if (distance != int32_t(distance)) throw std::length_error("too many cells lie on surfaces");
    return {int32_t(distance), draft(uint32_t(&*found - surfaces_.edges_.items().data())).edge->inertia};
  }

  void write_record(const Batch::Entry& entry) {
    const kernels::SurfaceBlock& block = entry.block;
    for (size_t lane = 0; lane < entry.edges.size(); lane++) {
      const Draft& each = draft(entry.edges[lane]);
      Lane next(&surfaces_.records_[size_t(block.record) * lanes_ + lane], lanes_);
      next.skip(kernels::kVectorsIn<kernels::SurfaceHead>);
      std::array<float, 1 + kernels::kMostNeighbours> inertias{each.edge->inertia};
      for (size_t source = 1; source <= block.neighbours; source++) {
        const Neighbour found = source < each.sources().size() ? locate(each.sources()[source], block) : Neighbour{};
        inertias.at(source) = found.inertia;
        next.put(found.distance);
      }
      for (size_t number = 0; number <= each.edge->terms; number++) {
        const kernels::SurfaceTerm& term = surfaces_.terms_[block.first_term + number];
        const std::span<const float> weights = each.weights(number);
        next.put(weights[0] * inertias[0]);
        for (size_t source = 1u + term.first_neighbour; source <= term.end_neighbour; source++) {
          next.put(source < weights.size() ? weights[source] * inertias[source] : 0);
        }
        if (number == 0) continue;
        next.put(kernels::SurfaceTermHead<float>{.strength = each.term(number)->strength, .field = 0});
        next.skip(state_vectors(term) - kernels::kVectorsIn<kernels::SurfaceTermHead>);
      }
    }
  }

  Surfaces& surfaces_;
  const Spec& spec_;
  const Layout& layout_;
  const size_t lanes_;
  VectorPool& pool_;
  const StopFlag stop_;
  RowLists<Draft> drafts_;     // as Surfaces::edges_
  RowLists<uint32_t> groups_;  // the edges that each row completes
  std::vector<Batch> batches_;
};

Surfaces::Surfaces(const Spec& spec, const Layout& layout, std::vector<Drafts> all, VectorPool& pool, StopFlag stop) {
  if (std::ranges::all_of(all, [](const Drafts& drafts) { return drafts.edges.empty(); })) return;
  // The off-diagonal terms of a crystal reach an edge after its own row has been stepped.
  crystals_ = has_crystals(spec);
  const bool coupled_elsewhere = spec.slab && spec.slab->diamonds.phases == 3;
  coupled_ = crystals_ || coupled_elsewhere || std::ranges::any_of(all, &Drafts::draw_on_others);
  Builder(*this, spec, layout, pool, stop).build(all);
}

void Surfaces::expose(kernels::View& view, std::vector<uint8_t>& row_extras) const {
  if (terms_.empty()) return;
  view.surfaces = {edges_.view(), blocks_.view(), terms_.data(), records_.data(), true, coupled_, crystals_};
  blocks_.mark(row_extras, kernels::kTensors);
  const uint32_t* starts = edges_.view().starts;
  for (size_t row = 0; row < row_extras.size(); row++) {
    if (starts[3 * row] < starts[3 * row + 3]) row_extras[row] |= kernels::kTensors;
  }
}

}  // namespace leapwave::engine
