#include "engine/openings.h"

namespace leapwave::engine {
namespace {

void flatten(raster::Samples& samples) { samples.low = samples.high = samples.at; }

}  // namespace

Openings::Openings(const Spec& spec, const Layout& layout, const Region& region) : spec_(spec), region_(region) {
  for (int c = 0; c < 3; c++) {
    std::array<raster::Samples, 3> lines = region.samples(c), planes = region.samples(3 + c);
    for (int a : {(c + 1) % 3, (c + 2) % 3}) {
      const AxisSpec& axis = spec.axes[layout.outer[a]];
      raster::Samples& nodes = lines[layout.outer[a]];
      const bool invariant = axis.cells == 1 && !axis.periodic;
      nodes.at.push_back(invariant ? nodes.at[0] : axis.centres.samples.high[size_t(region.end[a] - 1)]);
      flatten(nodes);
    }
    flatten(planes[layout.outer[c]]);
    edges_[c] = spec.scene->open_shares(layout.outer[c], lines);
    edge_strides_[c] = layout.outer_strides({lines[0].at.size(), lines[1].at.size(), lines[2].at.size()});
    // A face is shut only where it conducts along both of its axes.
    faces_[c] = spec.scene->open_shares(layout.outer[(c + 1) % 3], planes);
    const std::vector<float> other = spec.scene->open_shares(layout.outer[(c + 2) % 3], planes);
    for (size_t n = 0; n < other.size(); n++) faces_[c][n] = std::max(faces_[c][n], other[n]);
  }
}

double Openings::edge(int component, const Cell& cell) const {
  size_t number = 0;
  for (int a = 0; a < 3; a++) number += size_t(cell[a] - region_.begin[a]) * edge_strides_[component][a];
  return edges_[component][number];
}

double Openings::face(int axis, const Cell& cell) const {
  const double open = faces_[axis][region_.number(cell)];
  if (open == 1) return 1;
  // The highest frequency of a face grows with the root of its edges' shares over its own.
  double longest = 0;
  for (int turn : {1, 2}) {
    Cell next = cell;
    next[(axis + 3 - turn) % 3]++;
    longest = std::max({longest, edge((axis + turn) % 3, cell), edge((axis + turn) % 3, next)});
  }
  return longest == 0 ? 1 : std::max(open, spec_.least_opening * longest);
}

}  // namespace leapwave::engine
