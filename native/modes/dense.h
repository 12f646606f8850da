#pragma once

#include "modes/vectors.h"

namespace leapwave::modes {

// All eigenvalues and unit eigenvectors of a small square matrix, given by rows, by the shifted QR algorithm.
std::vector<EigenPair> dense_eigenpairs(std::vector<Vector> matrix);

}  // namespace leapwave::modes
