// Seeded engine specs that mix every kind of wall, linear medium, current and recorder.
#pragma once

#include <array>
#include <cstdint>
#include <random>

#include "engine/spec.h"

namespace leapwave::test {

// The standard fixes the generator's output but not that of its distributions, so they are avoided.
class Random {
 public:
  explicit Random(uint32_t seed) : bits_(seed) {}

  double between(double low, double high) { return low + (high - low) * (double(bits_()) / 4294967296.0); }
  // Both ends are included.
  int whole(int low, int high) { return low + int(bits_() % uint32_t(high - low + 1)); }
  bool chance(double share) { return between(0, 1) < share; }

 private:
  std::mt19937 bits_;
};

// All cells are 1 wide. The recorders take their last samples in step `steps` - 1.
engine::Spec random_spec(Random& random, const std::array<int, 3>& cells, int steps);

}  // namespace leapwave::test
