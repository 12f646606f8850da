// Affine maps between the scene and a solid's own coordinates.
#pragma once

#include "raster/shape.h"

namespace leapwave::raster {

struct Affine {
  std::array<Point, 3> rows;
  Point shift;

  Point turn(const Point& p) const { return {dot(rows[0], p), dot(rows[1], p), dot(rows[2], p)}; }
  Point column(int axis) const { return {rows[0][axis], rows[1][axis], rows[2][axis]}; }
  Point operator()(const Point& p) const { return advanced(shift, turn(p), 1); }

  // The box around the image. Zero weights are skipped, as the box may be endless.
  Box operator()(const Box& box) const {
    Box image{shift, shift};
    for (int row = 0; row < 3; row++) {
      for (int axis = 0; axis < 3; axis++) {
        const double weight = rows[row][axis];
        if (weight == 0) continue;
        image.min[row] += weight * (weight > 0 ? box.min : box.max)[axis];
        image.max[row] += weight * (weight > 0 ? box.max : box.min)[axis];
      }
    }
    for (int row = 0; row < 3; row++) {
      if (std::isnan(image.min[row])) image.min[row] = -kInfinity;
      if (std::isnan(image.max[row])) image.max[row] = kInfinity;
    }
    return image;
  }
};

struct Frame {
  Affine to_world, to_local;

  // The scene's gradient of a function, from its gradient in the frame.
  Point normal(const Point& local) const {
    return {dot(to_local.column(0), local), dot(to_local.column(1), local), dot(to_local.column(2), local)};
  }

  // Marks the plane on which local coordinate k has a value, if it passes through a box given in local coordinates.
  void mark_plane(int k, double value, const Box& local, Landmarks& landmarks) const {
    if (value < local.min[k] || value > local.max[k]) return;
    landmarks.add_plane(to_local.rows[k], value - to_local.shift[k]);
  }
};

}  // namespace leapwave::raster
