// Media that are given on grids of their own.
#pragma once

#include "raster/scene.h"
#include "raster/spec.h"

namespace leapwave::raster {

// The reference permittivity at a point.
double permittivity_at(const Element& element, const Point& point);

// The axes along which the reference permittivity changes.
Axes graded_axes(const Element& element);

// Splits every share of a sampled medium between the samples around its point.
Painting interpolate(const SceneSpec& scene, int component, const std::array<Samples, 3>& samples, Painting painting);

}  // namespace leapwave::raster
