// The algebra of 3 x 3 matrices.
#pragma once

#include <optional>

#include "raster/shape.h"

namespace leapwave::raster {

inline constexpr Matrix kIdentity{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

// The matrix whose entry in row p and column q is entry(p, q).
template <class Entry>
Matrix matrix_of(Entry entry) {
  Matrix found;
  for (int p = 0; p < 3; p++) {
    for (int q = 0; q < 3; q++) found[p][q] = entry(p, q);
  }
  return found;
}

inline Matrix scaled(const Matrix& a, double factor) {
  return matrix_of([&](int p, int q) { return factor * a[p][q]; });
}
// a + factor * b
inline Matrix added(const Matrix& a, const Matrix& b, double factor) {
  return matrix_of([&](int p, int q) { return a[p][q] + factor * b[p][q]; });
}
inline Matrix product(const Matrix& a, const Matrix& b) {
  return matrix_of([&](int p, int q) { return a[p][0] * b[0][q] + a[p][1] * b[1][q] + a[p][2] * b[2][q]; });
}
inline Matrix transposed(const Matrix& a) {
  return matrix_of([&](int p, int q) { return a[q][p]; });
}
inline Matrix outer(const Point& a, const Point& b) {
  return matrix_of([&](int p, int q) { return a[p] * b[q]; });
}
inline Matrix diagonal(const Point& entries) {
  return matrix_of([&](int p, int q) { return p == q ? entries[p] : 0; });
}
inline Point applied(const Matrix& a, const Point& x) { return {dot(a[0], x), dot(a[1], x), dot(a[2], x)}; }

Matrix inverse(const Matrix& a);

// Of a symmetric matrix, which is the sum over n of values[n] * outer(vectors[n], vectors[n]).
struct Eigen {
  Point values;
  Matrix vectors;
};

// An axis that the matrix couples to no other is one of the vectors, exactly.
Eigen eigen(Matrix symmetric);

// The lower triangle L with L L' = a, if the symmetric matrix a is positive definite.
template <size_t size>
std::optional<std::array<std::array<double, size>, size>> cholesky(
    const std::array<std::array<double, size>, size>& a) {
  std::array<std::array<double, size>, size> lower{};
  for (size_t p = 0; p < size; p++) {
    for (size_t q = 0; q <= p; q++) {
      double rest = a[p][q];
      for (size_t r = 0; r < q; r++) rest -= lower[p][r] * lower[q][r];
      if (q == p && !(rest > 0)) return {};
      lower[p][q] = q == p ? std::sqrt(rest) : rest / lower[q][q];
    }
  }
  return lower;
}

// The same for b against a positive definite a: the outer products of the vectors add up to a, and weighted by the
// values they add up to b.
Eigen eigen(const Matrix& b, const Matrix& a);

}  // namespace leapwave::raster
