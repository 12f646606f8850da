#include "raster/matrix.h"

namespace leapwave::raster {

Matrix inverse(const Matrix& a) {
  const Matrix cofactors{cross(a[1], a[2]), cross(a[2], a[0]), cross(a[0], a[1])};
  return scaled(transposed(cofactors), 1 / dot(a[0], cofactors[0]));
}

// Jacobi's method: each rotation clears one entry off the diagonal.
Eigen eigen(Matrix a) {
  constexpr int kMostSweeps = 12;
  constexpr double kNegligible = 1e-13;
  Matrix vectors = kIdentity;
  const double size = norm(a[0]) + norm(a[1]) + norm(a[2]);
  bool rotated = true;
  for (int sweep = 0; rotated && sweep < kMostSweeps; sweep++) {
    rotated = false;
    for (int r = 0; r < 3; r++) {
      const auto [p, q] = plane_axes(r);
      if (std::abs(a[p][q]) <= kNegligible * size) continue;
      rotated = true;
      const double ratio = (a[q][q] - a[p][p]) / (2 * a[p][q]);
      const double tangent = std::copysign(1.0, ratio) / (std::abs(ratio) + std::sqrt(ratio * ratio + 1));
      const double cosine = 1 / std::sqrt(tangent * tangent + 1);
      const double sine = tangent * cosine;
      const auto rotate = [&](double& first, double& second) {
        const double turned = cosine * first - sine * second;
        second = sine * first + cosine * second;
        first = turned;
      };
      a[p][p] -= tangent * a[p][q];
      a[q][q] += tangent * a[p][q];
      a[p][q] = a[q][p] = 0;
      rotate(a[r][p], a[r][q]);
      a[p][r] = a[r][p];
      a[q][r] = a[r][q];
      for (int k = 0; k < 3; k++) rotate(vectors[p][k], vectors[q][k]);
    }
  }
  return {{a[0][0], a[1][1], a[2][2]}, vectors};
}

Eigen eigen(const Matrix& b, const Matrix& a) {
  const Matrix lower = cholesky(a).value();
  const Matrix undo = inverse(lower);
  Eigen found = eigen(product(product(undo, b), transposed(undo)));
  for (Point& vector : found.vectors) vector = applied(lower, vector);
  return found;
}

}  // namespace leapwave::raster
