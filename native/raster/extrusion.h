// Carries the scene's section at a plane on through the absorbing layers behind that plane.
#pragma once

#include "raster/spec.h"

namespace leapwave::raster {

// Afterwards the scene holds at any point what it held at the nearest point whose coordinate along `axis` is in `kept`.
void extrude(SceneSpec& scene, int axis, Range kept);

}  // namespace leapwave::raster
