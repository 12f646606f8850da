// Everything that the cells remember, in a form that is the same for every layout and instruction set.
//
// The grid is cut into pieces of kPieceSide cells in x and y, and whole in z; pieces, and the cells in one, run z or
// else y fastest. A piece starts with a fingerprint of how many values each cell has. Then each cell gives, for the
// real and then the imaginary part, in the simulation's axes:
//   Ex, Ey, Ez, Hx, Hy, Hz;
//   for each axis whose PML holds it, the memory over its feed, of the differences of the four transverse components;
//   for each component of E, its real poles, and then the position and the speed of its complex ones;
//   for each component of E that lies on a surface, its last field, and the state of each of its terms;
//   for each component of H that lies on lossy metal, its last field, and the current of each branch.
// Last, each component of E that is nonlinear or modulated gives the term kept for each part, and any carriers.
#pragma once

#include <span>
#include <vector>

#include "engine/layout.h"
#include "kernels/view.h"

namespace leapwave::engine {

class State {
 public:
  static constexpr int kPieceSide = 16;

  State(const kernels::View& view, const Layout& layout, int threads);

  size_t pieces() const { return along(0) * along(1); }
  // How many values each cell of a piece has. Those that only other ranks hold have none.
  std::vector<uint32_t> sizes(size_t piece) const;
  std::vector<float> read(size_t piece) const;

  // Throws std::invalid_argument if the values come from cells that remember other things.
  void write(size_t piece, std::span<const float> values) const;

 private:
  struct Place {
    int i, j, k;
    size_t row, block, lane;
  };

  size_t along(int axis) const { return size_t((cells_[axis] + kPieceSide - 1) / kPieceSide); }
  float sign(int component) const { return component < 3 ? 1 : layout_.magnetic_sign; }

  struct Box {
    std::array<int, 3> corner;
    std::array<size_t, 3> sizes;
  };

  Box box_of(size_t piece) const;

  // Where each cell's values start, and where the last one's end.
  std::vector<size_t> starts(size_t piece) const;

  // A cell's lane of its Psi along one of the engine's axes; null outside that PML.
  float* psi_at(const Place& at, size_t part, int axis) const;

  // Calls visit(the cell's number in the piece, its place), for the cells that are held, on several threads.
  template <class Visit>
  void each_cell(size_t piece, Visit visit) const;

  // Each of these calls visit(a value, its sign against the simulation's).
  template <class Visit>
  void each_value(const Place& at, Visit visit) const;
  template <class Visit>
  void each_memory(const Place& at, size_t part, Visit visit) const;
  template <class Visit>
  void each_pole(const Place& at, size_t part, Visit visit) const;
  template <class Visit>
  void each_surface(const Place& at, size_t part, Visit visit) const;
  template <class Visit>
  void each_skin(const Place& at, size_t part, Visit visit) const;
  template <class Visit>
  void each_active(const Place& at, Visit visit) const;

  const kernels::View& view_;
  const Layout& layout_;
  const int threads_;
  const size_t lanes_;
  std::array<int, 3> cells_, inner_;  // for each of the simulation's axes
};

}  // namespace leapwave::engine
