// The averaging rules: from what lies in a cell to the shares of media that one field component sees there.
#pragma once

#include "raster/metal_rule.h"
#include "raster/scene.h"
#include "raster/survey.h"

namespace leapwave::raster {

// One mixer serves one thread.
class Mixer {
 public:
  Mixer(const SceneSpec& scene, int component, Finder finder)
      : scene_(scene), component_(component), surveyor_(scene, component), metal_rule_(scene, component, finder) {}

  // One share or more, valid until the next call. A single share has weight one.
  std::span<const Share> mix(const Cell& cell);

 private:
  const Element& element(uint32_t medium) const { return scene_.media[medium][component_]; }
  Kind kind(uint32_t medium) const { return element(medium).kind; }
  uint32_t without_whisker(const Cell& cell, uint32_t metal) const;
  bool holds(const Cell& cell, Kind wanted) const;
  bool on_metal_surface(const Cell& cell) const;
  uint32_t beside_pec(const Survey& survey, uint32_t pec) const;
  uint32_t staircase(const Cell& cell) const;
  void average(const Survey& survey, uint32_t at_point, const Cell& cell);
  bool keep(const Survey& survey, bool with_metal);
  void weigh_polarised(double normal_square, const Point& at);
  std::vector<double> section_fractions(const Cell& cell, Axes flat, uint32_t at_point);
  void weigh_on_contours(double normal_square, uint32_t at_point, const Cell& cell);

  const SceneSpec& scene_;
  int component_;
  Surveyor surveyor_;
  MetalRule metal_rule_;
  std::vector<Fill> fills_;
  MetalAveraging metal_ = MetalAveraging::none;  // the rule for the cell in hand
  std::vector<Share> shares_;
};

}  // namespace leapwave::raster
