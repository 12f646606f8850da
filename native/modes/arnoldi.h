#pragma once

#include <functional>

#include "modes/vectors.h"

namespace leapwave::modes {

// The eigenpairs of a linear map with the largest eigenvalues, largest first: `count` converged ones, then `spare`
// rough ones. It is Arnoldi's method with thick restarts, started from several vectors so that degenerate modes are all
// found. `start` fills the entries that take part with noise; if they span too little, fewer pairs are returned.
// A pair has converged when its residual is under `tolerance` times its eigenvalue.
std::vector<EigenPair> largest_eigenpairs(const std::function<Vector(const Vector&)>& map,
                                          const std::function<Vector()>& start, size_t count, size_t spare,
                                          double tolerance);

}  // namespace leapwave::modes
