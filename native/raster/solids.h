// The solids that a scene is made of. Coordinates in a plane are listed by rising axis.
#pragma once

#include <memory>

#include "raster/shape.h"

namespace leapwave::raster {

using Solid = std::shared_ptr<const Shape>;
using Range = std::array<double, 2>;
using Vertex = std::array<double, 2>;

Solid make_box(const Box& box);
Solid make_sphere(const Point& center, double radius);
Solid make_cylinder(int axis, Range extent, Vertex center, double radius);

// A polygon of three or more vertices, which may touch itself, extruded along `axis`.
Solid make_prism(int axis, Range extent, std::vector<Vertex> vertices);

// The part of a solid between two planes normal to `axis`, moved along that axis by `shift`.
Solid make_slice(Solid solid, int axis, Range extent, double shift);

}  // namespace leapwave::raster
