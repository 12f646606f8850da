// From the terms of surface edges to the numbers that step them, one edge at a time.
#pragma once

#include <span>
#include <vector>

#include "engine/blend.h"
#include "engine/region.h"

namespace leapwave::engine {

// One part of one component of E, at one cell.
struct EdgePlace {
  // Stands for any row that only another rank holds. An edge that draws on one is stepped there.
  static constexpr uint32_t kElsewhere = UINT32_MAX;

  uint32_t row;
  uint32_t field;  // in floats, from the start of the row

  bool operator==(const EdgePlace&) const = default;
};

// The edges of some rows, packed closely, before they have their places in blocks.
struct Drafts {
  struct Term {
    uint32_t law;  // into `laws`: the loss and then the poles, as response.h lists them
    float strength;
    uint16_t real_poles, complex_poles;
  };

  // Its first source is itself. It has a weight for each source in its constant term, and then in each other term.
  struct Edge {
    float inertia;  // of the Yee update
    uint32_t first_source, first_term, first_weight;
    uint16_t sources, terms;
  };

  std::vector<Edge> edges;
  std::vector<EdgePlace> sources;
  std::vector<Term> terms;
  std::vector<float> weights, laws;

  bool draw_on_others() const { return sources.size() > edges.size(); }

  // The floats that the edges will take in the engine, if they fill their blocks.
  size_t record_floats() const;
};

class SurfaceDrafter {
 public:
  SurfaceDrafter(const Spec& spec, const Layout& layout, const Region& region, Drafts& drafts)
      : spec_(spec), layout_(layout), region_(region), drafts_(drafts) {}

  // Makes `response`, which is that of the edge's own mixture, what the Yee update must apply. An edge that draws on
  // no other and has one law needs no draft. One in a turned crystal keeps its inertia, on which coupling.h relies.
  void add(int component, const Cell& cell, std::span<const raster::EdgeTerm> terms, bool in_crystal,
           Response& response);

 private:
  // The weight is over the inertia of the term, and has the phase of any Bloch wall between the two edges.
  struct Tap {
    size_t term;  // 0 is the constant one
    int component;
    Cell cell;
    std::complex<double> weight;
  };

  // Where a term acts: at one of the engine's components, or at a node.
  struct Place {
    int kind;
    Cell cell;
  };

  Place place_of(const raster::EdgeTerm& term) const;
  void find_response(const raster::Law& law, const Place& at, Response& response) const;
  void add_term(const raster::EdgeTerm& term, bool alone);
  void add_tap(size_t term, const raster::EdgeTap& tap, double inertia);
  void fold_into(Response& response) const;
  void draft_law(Response& law);
  void draft_edge(int part, Drafts::Edge edge);
  EdgePlace edge_place(int part, int component, const Cell& cell) const;

  const Spec& spec_;
  const Layout& layout_;
  const Region& region_;
  Drafts& drafts_;

  int component_ = 0;
  Cell cell_{};
  // The first `law_count_` are those of the edge's terms that are not constant. The others keep their memory.
  std::vector<Response> laws_;
  size_t law_count_ = 0;
  std::vector<Tap> taps_;
};

}  // namespace leapwave::engine
