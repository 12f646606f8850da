// Loss and poles. They depend only on the field before the step, so the row's walk takes them beside the curls.
#pragma once

#include "kernels/vec.h"
#include "kernels/view.h"

namespace leapwave::kernels::LEAPWAVE_ISA {

struct Triple {
  Vec x, y, z;
};

// Each of these advances a pole's state s by rate * s + E, and takes Re(feedback * s) from the new field.
// Stepping by the change, not by the factor 1 + rate, keeps slow poles accurate in single precision.
struct RealPole {
  Vec rate, feedback;
  struct State {
    Vec s;
  };

  LEAPWAVE_INLINE Vec advance(State& state, Vec e, Vec next) const {
    const Vec s = state.s;
    state.s = s + madd(rate, s, e);
    return nmadd(feedback, s, next);
  }
};

// A complex pole and its conjugate are a damped spring, which takes six operations where the complex state takes eight.
struct ComplexPole {
  Vec stiffness, damping, from_position, from_speed;
  struct State {
    Vec position, speed;
  };

  LEAPWAVE_INLINE Vec advance(State& state, Vec e, Vec next) const {
    const Vec position = state.position, speed = state.speed;
    const Vec new_speed = speed + nmadd(stiffness, position, nmadd(damping, speed, e));
    state.speed = new_speed, state.position = position + new_speed;
    return nmadd(from_speed, speed, nmadd(from_position, position, next));
  }
};

// `stride` is 0 where the three components share their coefficients, and 1 where each has its own.
template <class Pole, int stride>
LEAPWAVE_INLINE void advance_poles(int count, const Vec*& coefficients, Vec*& states, const Triple& e, Triple& next) {
  const Pole* pole = reinterpret_cast<const Pole*>(coefficients);
  auto* state = reinterpret_cast<typename Pole::State*>(states);
  for (; count > 0; count--, pole += 1 + 2 * stride, state += 3) {
    const Pole first{pole[0]};
    next.x = first.advance(state[0], e.x, next.x);
    next.y = (stride ? pole[1] : first).advance(state[1], e.y, next.y);
    next.z = (stride ? pole[2] : first).advance(state[2], e.z, next.z);
  }
  coefficients = reinterpret_cast<const Vec*>(pole), states = reinterpret_cast<Vec*>(state);
}

// Takes loss * E and the poles' share from `next`, the field after the step. `e` is the field before it.
template <int stride>
LEAPWAVE_INLINE void respond(const ResponseBlock& item, const Vec* coefficients, Vec* states, const Triple& e,
                             Triple& next) {
  next.x = nmadd(coefficients[0], e.x, next.x);
  next.y = nmadd(coefficients[stride], e.y, next.y);
  next.z = nmadd(coefficients[2 * stride], e.z, next.z);
  coefficients += 1 + 2 * stride;
  advance_poles<RealPole, stride>(item.real_poles, coefficients, states, e, next);
  advance_poles<ComplexPole, stride>(item.complex_poles, coefficients, states, e, next);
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
