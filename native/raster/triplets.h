// The tensors of a node between dielectrics, after Werner, Bauer and Cary (2013).
//
// Tangential E and normal D are continuous. With F their sum, each medium has E = Gamma F and D = Pi F, where
//   Gamma = 1 + n n' (1 - eps) / (n' eps n)   and   Pi = eps Gamma.
// The grid holds the mean of E along an edge, and that of D over the face that the edge crosses. So for a triplet,
//   kappa = <Gamma> / <Pi>,
// with row p of each averaged over edge p and over its face. Its symmetric part is used.
//
// That is exact at the reference frequency. To follow dispersion and loss, kappa is split along the directions in which
// it depends on the media in fixed proportions, and each direction answers as those media in parallel.
#pragma once

#include "raster/node_rule.h"
#include "raster/survey.h"

namespace leapwave::raster {

// The media along an edge, and over the face that it crosses.
struct Contour {
  std::vector<Fill> edge, face;
};

// By axis, and then below and above the node.
using Contours = std::array<std::array<Contour, 2>, 3>;

// Couples the `coupled` axes, and leaves the others to their edges. There is no rule if none is stable.
std::optional<NodeRule> triplet_rule(const SceneSpec& scene, const Contours& contours, const Point& normal,
                                     Axes coupled);

}  // namespace leapwave::raster
