// Beside a sharp edge of a perfect conductor, the transverse fields grow as r^(nu - 1), where pi / nu is the angle that
// the conductor leaves open. Yee's update takes the mean of a field along a cell's edge for its mean over the face
// that the edge pierces. On an edge that starts at the conductor's, the singular field gives the ratio of the two.
#pragma once

#include <span>

#include "raster/scene.h"
#include "raster/spec.h"

namespace leapwave::raster {

// That ratio at each sample, z fastest, and 1 away from sharp edges. A sample's interval along `radial` is the cell's
// edge, and its interval along the third axis is the face's width. The conductor's edge runs along `line`.
// The samples come from with_probe_room.
std::vector<float> singular_ratios(const SceneSpec& scene, std::span<const Structure* const> topmost_first, int radial,
                                   int line, const std::array<Samples, 3>& samples);

// The samples with room for probes just beyond their intervals, and without width along `line`.
std::array<Samples, 3> with_probe_room(std::array<Samples, 3> samples, int line);

}  // namespace leapwave::raster
