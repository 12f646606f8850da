// The modes of one plane, at one frequency after another.
//
// A mode changes smoothly with frequency, so the modes found at a few frequencies nearly span those in between. The
// solver keeps that span, first looks for the answer in it, and factorises only if the residual there is too large.
#pragma once

#include "engine/stop.h"
#include "modes/maxwell.h"

namespace leapwave::modes {

struct Mode {
  Complex index;
  std::array<Maxwell::Field, 2> fields;
  // The eigenvector x, where it differs from E.
  Vector uncoupled;
};

class Solver {
 public:
  Solver(Plane plane, engine::StopFlag stop) : plane_(plane), stop_(stop) {}

  std::vector<Mode> solve(Problem problem);
  int factorisations() const { return factorisations_; }

 private:
  struct Guess {
    std::vector<EigenPair> pairs;
    bool good = false;
  };

  Guess from_known(const Maxwell& maxwell, Complex shift, size_t count) const;
  std::vector<EigenPair> from_scratch(const Maxwell& maxwell, Complex shift, size_t count, double tolerance,
                                      const std::vector<EigenPair>& rough);

  const Plane plane_;
  const engine::StopFlag stop_;
  std::vector<Vector> known_;  // orthonormal
  int factorisations_ = 0;
};

}  // namespace leapwave::modes
