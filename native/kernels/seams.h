// Periodic and Bloch walls. Real and imaginary parts meet only here.
#pragma once

#include "kernels/vec.h"
#include "kernels/view.h"

namespace leapwave::kernels::LEAPWAVE_ISA {

// A complex row as it is one period further on (direction 1) or back (-1) along axis `normal`. Only what a curl reads
// is copied, the tangential E ahead or H behind: another tile may be writing the rest.
inline const Block* turned_row(const View& view, int normal, float direction, const Block* row, Block* copy) {
  const AxisView& axis = normal == 0 ? view.x : view.y;
  const Vec cos = splat(axis.turn_cos), sin = splat(direction * axis.turn_sin);
  const Vec* from = &row->ex;
  Vec* to = &copy->ex;
  for (int first = direction > 0 ? 0 : 3, part = 6 * view.blocks; first < part; first += 6) {
    for (int n = first + 1 - normal; n <= first + 2; n += 1 + normal) {
      to[n] = nmadd(sin, from[part + n], cos * from[n]);
      to[part + n] = madd(sin, from[n], cos * from[part + n]);
    }
  }
  return copy;
}

// A periodic row has a ghost cell at each end. The lower one repeats the last cell's H update, which the first cell's
// E update needs before the row has got that far; the upper one lends the first cell's E to the last.
class Ghosts {
 public:
  Ghosts(const View& view, float* fields) : view_(view), fields_(fields) {}

  LEAPWAVE_INLINE void refresh_magnetic() const { copy(view_.z.cells, 0, 3, 5, -1); }

  LEAPWAVE_INLINE void refresh_electric() const { refresh_electric(0), refresh_electric(1), refresh_electric(2); }

  // The lower ghost's H update has PML memory of its own, which must follow the last cell's to the bit.
  void refresh_memory(float* memory) const { copy(memory, 4, view_.z.cells, 0, 0, 2, -1); }

  LEAPWAVE_INLINE void refresh_electric(int component) const {
    copy(view_.z.cells, 0, component, component + 1, -1);
    if (component < 2) copy(1, view_.z.cells + 1, component, component + 1, 1);
  }

 private:
  LEAPWAVE_INLINE void copy(int source, int ghost, int first_component, int end_component, float direction) const {
    copy(fields_, 6, source, ghost, first_component, end_component, direction);
  }

  // In a row whose blocks have `vectors` vectors each.
  LEAPWAVE_INLINE void copy(float* row, int vectors, int source, int ghost, int first_component, int end_component,
                            float direction) const {
    const auto cell = [&](unsigned k) { return row + k / kLanes * unsigned(vectors) * kLanes + k % kLanes; };
    const float* from = cell(unsigned(source));
    float* to = cell(unsigned(ghost));
    const int part = view_.blocks * vectors * kLanes;
    const float cos = view_.z.turn_cos, sin = direction * view_.z.turn_sin;
    for (int n = first_component * kLanes; n < end_component * kLanes; n += kLanes) {
      if (view_.parts == 1) {
        to[n] = from[n];
      } else {
        to[n] = cos * from[n] - sin * from[part + n];
        to[part + n] = cos * from[part + n] + sin * from[n];
      }
    }
  }

  const View& view_;
  float* fields_;
};

}  // namespace leapwave::kernels::LEAPWAVE_ISA
