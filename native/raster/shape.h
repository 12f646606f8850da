// What the rasteriser asks of a solid. Lengths are in µm. Every solid is closed: its faces belong to it.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <vector>

namespace leapwave::raster {

using Point = std::array<double, 3>;

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

// How far from a face at coordinate x a point may be and still lie on it.
inline double slack(double x) { return std::isfinite(x) ? 1e-9 * std::max(1.0, std::abs(x)) : 0; }

// The two other axes, in rising order.
inline std::array<int, 2> plane_axes(int axis) { return {axis == 0 ? 1 : 0, axis == 2 ? 1 : 2}; }

// A set of axes, as bits.
using Axes = unsigned;
inline Axes only(int axis) { return 1u << axis; }

struct Box {
  Point min, max;

  bool meets(const Box& other) const {
    for (int axis = 0; axis < 3; axis++) {
      if (other.min[axis] > max[axis] || other.max[axis] < min[axis]) return false;
    }
    return true;
  }

  // The axes along which `other` sticks out of this box.
  Axes overhang(const Box& other) const {
    Axes axes = 0;
    for (int axis = 0; axis < 3; axis++) {
      if (other.min[axis] < min[axis] || other.max[axis] > max[axis]) axes |= only(axis);
    }
    return axes;
  }

  Box padded() const {
    Box box = *this;
    for (int axis = 0; axis < 3; axis++) {
      box.min[axis] -= slack(min[axis]);
      box.max[axis] += slack(max[axis]);
    }
    return box;
  }

  Box within(const Box& other) const {
    Box box;
    for (int axis = 0; axis < 3; axis++) {
      box.min[axis] = std::max(min[axis], other.min[axis]);
      box.max[axis] = std::min(max[axis], other.max[axis]);
    }
    return box;
  }
};

// How a solid lies in a box. It may err towards "crossed" only.
struct Cover {
  bool meets = false;
  // The axes along which the solid can change within the box. With none, it fills the box.
  Axes varies = 0;

  bool fills() const { return meets && varies == 0; }
};

// The points from `low` to `high` along `axis`, whose other two coordinates are those of `through`.
struct Line {
  int axis;
  Point through;
  double low, high;
};

// A stretch of a line inside a solid, which may run past the line's ends. The surface normals at its two ends have
// any length and either sign.
struct Span {
  double enter, leave;
  Point enter_normal, leave_normal;
};

inline Point unit(int axis) { return {double(axis == 0), double(axis == 1), double(axis == 2)}; }

// Coordinates at which a solid's cross-sections stop changing smoothly. Those outside the cell are ignored.
struct Landmarks {
  // Per axis: planes that hold a flat face or the widest section of a round one.
  std::array<std::vector<double>, 3> planes;
  // Per axis: the coordinates of vertices.
  std::array<std::vector<double>, 3> corners;
  // The smallest radius of curvature.
  double radius = kInfinity;
  // How many solids have a face that is not normal to an axis.
  int oblique = 0;
};

class Shape {
 public:
  explicit Shape(const Box& bounds) : bounds_(bounds), reach_(bounds.padded()) {}
  virtual ~Shape() = default;

  const Box& bounds() const { return bounds_; }
  // The bounds, widened by the slack.
  const Box& reach() const { return reach_; }

  Cover cover(const Box& box) const { return reach_.meets(box) ? cover_nearby(box) : Cover{}; }
  virtual bool contains(const Point& point) const { return cover({point, point}).meets; }

  // Appends the parts of the line that are inside, in any order.
  void trace(const Line& line, std::vector<Span>& spans) const {
    Box box{line.through, line.through};
    box.min[line.axis] = line.low;
    box.max[line.axis] = line.high;
    if (reach_.meets(box)) trace_nearby(line, spans);
  }

  virtual void mark(const Box& cell, Landmarks& landmarks) const = 0;

 protected:
  // These two are called only with a box or a line that meets the reach.
  virtual Cover cover_nearby(const Box& box) const = 0;
  virtual void trace_nearby(const Line& line, std::vector<Span>& spans) const = 0;

  // The span of a line that runs from one face of the bounds to the opposite one.
  Span span_across(int axis) const { return {bounds_.min[axis], bounds_.max[axis], unit(axis), unit(axis)}; }

  void mark_faces(int axis, Landmarks& landmarks) const {
    landmarks.planes[axis].push_back(bounds_.min[axis]);
    landmarks.planes[axis].push_back(bounds_.max[axis]);
  }

 private:
  Box bounds_, reach_;
};

}  // namespace leapwave::raster
