// The average of a cell that holds metal, for an edge that no node's tensor covers. Its media lie in parallel or in
// series, so it is passive.
#pragma once

#include <functional>

#include "raster/scene.h"
#include "raster/survey.h"

namespace leapwave::raster {

// A mean squared sine under this is rounding.
constexpr double kUntilted = 1e-9;
// Past this ratio of permittivities, a trace of metal shorts a tangential field, and a smooth average swells the shape.
constexpr double kMostSmoothedContrast = 30;

// The largest magnitude of a metal's permittivity over the least of the other media's, which is one or more.
double contrast_of(const SceneSpec& scene, const std::vector<Fill>& fills, int component);

// Gives the structures near a box, topmost first.
using Finder = std::function<std::vector<const Structure*>(const Box&)>;

class MetalRule {
 public:
  MetalRule(const SceneSpec& scene, int component, Finder finder)
      : scene_(scene), component_(component), finder_(std::move(finder)), surveyor_(scene, component) {}

  // Adds no shares where a staircase is best.
  void weigh(const Cell& cell, const Survey& survey, std::vector<Share>& shares);

 private:
  const Element& element(const Fill& fill) const { return scene_.media[fill.medium][component_]; }
  bool carries_loose_layer(const Cell& cell, double metal, double contrast);
  double metal_share(const std::vector<Fill>& fills) const;
  double metal_depth(const Cell& cell, int axis, double reach);

  const SceneSpec& scene_;
  int component_;
  Finder finder_;
  Surveyor surveyor_;
};

}  // namespace leapwave::raster
