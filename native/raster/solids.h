// The solids that a scene is made of. Coordinates in a plane are listed by rising axis.
#pragma once

#include <memory>
#include <span>

#include "raster/frame.h"

namespace leapwave::raster {

using Solid = std::shared_ptr<const Shape>;
using Range = std::array<double, 2>;
using Vertex = std::array<double, 2>;

Solid make_box(const Box& box);
Solid make_sphere(const Point& center, double radius);
Solid make_cylinder(int axis, Range extent, Vertex center, double radius);

// A polygon of three or more vertices, which may touch itself, extruded along `axis`.
Solid make_prism(int axis, Range extent, std::vector<Vertex> vertices);

// Keeps the points whose first `axes` coordinates lie within radius + slope * (third coordinate) of zero.
struct Rounding {
  int axes;
  double radius, slope;
};

// The rounded part of a box in a frame. The box of a cone must not reach past its tip.
Solid make_convex(const Frame& frame, const Box& box, const Rounding& rounding);

// An edge that moves with the height, from heights[0] up to but not including heights[1]. The inside is on its left.
struct Wall {
  struct Corner {
    Vertex origin, slope;

    Point at(double height) const { return {origin[0] + height * slope[0], origin[1] + height * slope[1], height}; }
  };

  Range heights;
  Corner tail, head;
};

// What the walls enclose over a finite extent of a frame's third coordinate.
Solid make_walled(const Frame& frame, Range extent, std::vector<Wall> walls);

// Nine coordinates per triangle. Without `even_odd`, the triangles of each shell must be wound alike.
Solid make_mesh(std::span<const double> coordinates, bool even_odd);

enum class Operation { intersection, difference, symmetric_difference };

// Each operand is the union of a list.
Solid make_clip(Operation operation, std::vector<Solid> a, std::vector<Solid> b);

// The part of a solid between two planes normal to `axis`, moved along that axis by `shift`.
Solid make_slice(Solid solid, int axis, Range extent, double shift);

}  // namespace leapwave::raster
