// Loss and poles. They depend only on the field before the step, so their share of the step is worked out first,
// kept aside while the curls are taken, and then subtracted.
#pragma once

#include "kernels/vec.h"
#include "kernels/view.h"

namespace leapwave::kernels::LEAPWAVE_ISA {

// Returns loss * E + the sum of Re(feedback * s) for one component, and advances each s by rate * s + E.
// Stepping by the change, not by the factor 1 + rate, keeps slow poles accurate in single precision.
LEAPWAVE_INLINE Vec respond(Vec e, int real_poles, int complex_poles, const Vec*& coefficient, Vec*& state) {
  Vec drag = *coefficient++ * e;
  for (int pole = 0; pole < real_poles; pole++, coefficient += 2, state++) {
    const Vec s = *state;
    drag = madd(coefficient[1], s, drag);
    *state = s + madd(coefficient[0], s, e);
  }
  for (int pole = 0; pole < complex_poles; pole++, coefficient += 4, state += 2) {
    const Vec real = state[0], imaginary = state[1];
    drag = nmadd(coefficient[3], imaginary, madd(coefficient[2], real, drag));
    state[0] = real + nmadd(coefficient[1], imaginary, madd(coefficient[0], real, e));
    state[1] = imaginary + madd(coefficient[1], real, coefficient[0] * imaginary);
  }
  return drag;
}

inline void compute_drag(const View& view, size_t row, const Block* own, Vec* drag) {
  const ResponseBlock* end = view.responses.items + view.responses.starts[row + 1];
  for (const ResponseBlock* item = view.responses.items + view.responses.starts[row]; item < end; item++) {
    const int real_poles = item->real_poles, complex_poles = item->complex_poles;
    Vec* state = reinterpret_cast<Vec*>(view.pole_states) + item->state;
    for (int part = 0; part < view.parts; part++, drag += 3) {
      const Block& block = own[part * view.blocks + int(item->block)];
      const Vec* coefficient = reinterpret_cast<const Vec*>(view.coefficients) + item->coefficients;
      drag[0] = respond(block.ex, real_poles, complex_poles, coefficient, state);
      drag[1] = respond(block.ey, real_poles, complex_poles, coefficient, state);
      drag[2] = respond(block.ez, real_poles, complex_poles, coefficient, state);
    }
  }
}

inline void apply_drag(const View& view, size_t row, Block* own, const Vec* drag) {
  const ResponseBlock* end = view.responses.items + view.responses.starts[row + 1];
  for (const ResponseBlock* item = view.responses.items + view.responses.starts[row]; item < end; item++) {
    for (int part = 0; part < view.parts; part++, drag += 3) {
      Block& block = own[part * view.blocks + int(item->block)];
      block.ex = block.ex - drag[0], block.ey = block.ey - drag[1], block.ez = block.ez - drag[2];
    }
  }
}

// Multiplies H by the `before` factors (first = 0) or the `after` factors (first = 3) of a row's scaled blocks.
inline void scale_magnetic(const View& view, size_t row, Block* own, int first) {
  const ScaleBlock* end = view.scales.items + view.scales.starts[row + 1];
  for (const ScaleBlock* item = view.scales.items + view.scales.starts[row]; item < end; item++) {
    const Vec* factor = reinterpret_cast<const Vec*>(view.coefficients) + item->coefficients + first;
    for (int part = 0; part < view.parts; part++) {
      Block& block = own[part * view.blocks + int(item->block)];
      block.hx = block.hx * factor[0], block.hy = block.hy * factor[1], block.hz = block.hz * factor[2];
    }
  }
}

}  // namespace leapwave::kernels::LEAPWAVE_ISA
