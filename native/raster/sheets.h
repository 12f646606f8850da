// Sheets without thickness, which add their media to the points of one grid plane.
#pragma once

#include "raster/scene.h"
#include "raster/spec.h"

namespace leapwave::raster {

// The scene's overlays, each with its solid cut down to what later ones leave of it and laid flat on its grid plane.
std::vector<Overlay> exposed_overlays(const SceneSpec& scene);

// Adds an exposed overlay to a painting of a tangential component.
void add_overlay(const Scene& scene, const Overlay& overlay, int component, const std::array<Samples, 3>& samples,
                 Painting& painting);

}  // namespace leapwave::raster
