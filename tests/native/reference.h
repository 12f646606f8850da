// The equations of engine/spec.h for linear media, in plain double-precision loops over the whole grid.
#pragma once

#include <vector>

#include "engine/spec.h"

namespace leapwave::test {

struct Outputs {
  // Every recorder's values in turn: a trace, or the spectrum of each frequency, ordered as the engine gives them.
  std::vector<double> recorded;
  // The sum of E² + H² before the last step.
  double energy = 0;
};

// All cells must be 1 wide.
Outputs reference_outputs(const engine::Spec& spec, int steps);

}  // namespace leapwave::test
