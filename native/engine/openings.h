// Conformal PEC, after Dey and Mittra. Faraday's law is applied to the part of each face that is open, around the open
// parts of its edges. The field kept on a cut edge is its mean along the whole edge, so the curl stays as it is: the
// edge's medium is divided by its open share, and the face's change of H by its own.
#pragma once

#include <array>
#include <vector>

#include "engine/region.h"

namespace leapwave::engine {

class Openings {
 public:
  Openings(const Spec& spec, const Layout& layout, const Region& region);

  // The open share of the edge of an E component. The cell may lie one past the region, across the edge.
  double edge(int component, const Cell& cell) const;

  // The open share of the face across an axis, raised where it is too small for the time step.
  double face(int axis, const Cell& cell) const;

 private:
  const Spec& spec_;
  const Region& region_;
  std::array<std::vector<float>, 3> edges_, faces_;
  std::array<std::array<size_t, 3>, 3> edge_strides_;
};

}  // namespace leapwave::engine
