// From the media at each point of a block to the block's coefficient vectors.
#pragma once

#include <vector>

#include "engine/spec.h"

namespace leapwave::engine {

// Adds `weight` parts of one response to another.
void blend(Response& sum, const Response& part, double weight);

// The coefficients of one block, laid out as view.h describes.
struct BlockCoefficients {
  std::vector<float> gains;
  std::vector<float> response;  // empty for a block with no loss and no poles
  std::vector<float> scales;    // empty for a block with a plain H update
  uint16_t real_poles = 0, complex_poles = 0;

  // `points` holds the lanes of Ex, then of Ey, then of Ez.
  void pack(const std::vector<Response>& points);

  bool operator==(const BlockCoefficients&) const = default;
};

}  // namespace leapwave::engine
