// A direct solver for a matrix that joins each cell of a plane to those around it: nested dissection, with one dense
// front per dividing line. For N cells it takes N^1.5 work and N log N memory.
#pragma once

#include <functional>

#include "engine/stop.h"
#include "modes/plane.h"
#include "modes/vectors.h"

namespace leapwave::modes {

// The block that joins a cell to its neighbour of each colour, as [cell][colour][row][column].
struct Stencils {
  size_t unknowns;
  Vector blocks;
};

// Finds the matrix of a linear map by applying it to all the cells of one colour at a time.
Stencils stencils_of(const Plane& plane, size_t unknowns, const std::function<Vector(const Vector&)>& map);

// Returns the function that applies the matrix's inverse. A real matrix is factorised in real numbers.
std::function<Vector(const Vector&)> factorise(const Plane& plane, const Stencils& matrix, engine::StopFlag stop);

}  // namespace leapwave::modes
