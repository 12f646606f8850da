// The edges of tilted surfaces; engine/surfaces.h has the method.
#pragma once

#include "kernels/response.h"
#include "kernels/seams.h"
#include "kernels/vec.h"
#include "kernels/view.h"

namespace leapwave::kernels::LEAPWAVE_ISA {

struct SurfaceLanes {
  Vec inertia, plain;
};

struct SurfaceState {
  Vec last, constant;
};

static_assert(sizeof(SurfaceLanes) == kSurfaceLanes * sizeof(Vec) &&
              sizeof(SurfaceState) == kSurfaceState * sizeof(Vec));

// The next value of an array that holds several kinds.
template <class Value, class Place>
LEAPWAVE_INLINE Value& take(Place*& place) {
  Value& value = *reinterpret_cast<Value*>(place);
  place += sizeof(Value) / sizeof(Place);
  return value;
}

// The sum over a term's sources of weight * (the change of D).
LEAPWAVE_INLINE Vec drive_of(const SurfaceTerm& term, const uint32_t* source, const float* states,
                             const Vec*& weights) {
  Vec sum = splat(0.0f);
  for (uint32_t used = term.sources; used; used >>= 1, source++) {
    if (used & 1) sum = madd(*weights++, load(states + *source), sum);
  }
  return sum;
}

template <class Pole>
LEAPWAVE_INLINE Vec advance_term(int poles, const Vec*& coefficients, Vec*& states, Vec before, Vec next) {
  for (; poles > 0; poles--) {
    const Pole& pole = take<const Pole>(coefficients);
    next = pole.advance(take<typename Pole::State>(states), before, next);
  }
  return next;
}

// Each term's field y gains (its drive) - loss * y - the poles' share, and E is the sum of them all.
LEAPWAVE_INLINE void complete_block(const View& view, const SurfaceBlock& block, Vec& e) {
  const SurfaceView& surfaces = view.surfaces;
  const Vec* coefficients = reinterpret_cast<const Vec*>(view.coefficients) + block.coefficients;
  Vec* states = reinterpret_cast<Vec*>(surfaces.states) + block.state;
  const uint32_t* sources = surfaces.sources + block.first_source;
  const SurfaceTerm* terms = surfaces.terms + block.first_term;
  const Vec plain = take<const SurfaceLanes>(coefficients).plain;
  SurfaceState& state = take<SurfaceState>(states);
  const Vec from_crystal = e - state.last;
  state.constant = state.constant + (drive_of(terms[0], sources, surfaces.states, coefficients) +
                                     nmadd(plain, from_crystal, from_crystal));
  Vec sum = state.constant;
  for (int n = 1; n < block.terms; n++) {
    Vec& field = take<Vec>(states);
    const Vec drive = drive_of(terms[n], sources, surfaces.states, coefficients);
    const Vec* law = reinterpret_cast<const Vec*>(view.coefficients) + terms[n].law;
    Vec change = nmadd(take<const Vec>(law), field, drive);
    change = advance_term<RealPole>(terms[n].real_poles, law, states, field, change);
    change = advance_term<ComplexPole>(terms[n].complex_poles, law, states, field, change);
    field = field + change;
    sum = sum + field;
  }
  e = state.last = madd(plain, e, sum);
}

inline float* fields_of(const View& view, int i, int j) {
  return view.fields + size_t(i) * view.plane_stride + size_t(j) * view.row_stride;
}

// Gives one component of a row its field, once the changes of all its neighbours are noted.
inline void complete_surfaces(const View& view, int component, int i, int j) {
  if (!view.surfaces.present) return;
  const auto& [starts, items] = view.surfaces.blocks;
  const size_t row = size_t(i) * size_t(view.y.cells) + size_t(j);
  float* fields = fields_of(view, i, j);
  for (const SurfaceBlock* block = items + starts[row]; block < items + starts[row + 1]; block++) {
    if (block->component == component) complete_block(view, *block, reinterpret_cast<Vec*>(fields)[block->field]);
  }
  if (view.z.periodic && starts[row] < starts[row + 1]) Ghosts(view, fields).refresh_electric(component);
}

// After a row's E update, which added (the change of D) / inertia to each of its surface edges.
inline void note_surfaces(const View& view, int i, int j) {
  if (!view.surfaces.present) return;
  const auto& [starts, items] = view.surfaces.blocks;
  const size_t row = size_t(i) * size_t(view.y.cells) + size_t(j);
  const Vec* fields = reinterpret_cast<const Vec*>(fields_of(view, i, j));
  const Vec* coefficients = reinterpret_cast<const Vec*>(view.coefficients);
  Vec* states = reinterpret_cast<Vec*>(view.surfaces.states);
  for (const SurfaceBlock* block = items + starts[row]; block < items + starts[row + 1]; block++) {
    const auto& lanes = reinterpret_cast<const SurfaceLanes&>(coefficients[block->coefficients]);
    auto& state = reinterpret_cast<SurfaceState&>(states[block->state]);
    states[block->change] = lanes.inertia * (fields[block->field] - state.last);
    state.last = fields[block->field];
    // What the third phase reads is scattered, so it is asked for well before.
    const auto fetch = [](const Vec* from, size_t vectors) {
      for (size_t byte = 0; byte < vectors * sizeof(Vec); byte += 64)
        prefetch(reinterpret_cast<const char*>(from) + byte);
    };
    fetch(coefficients + block->coefficients, block->coefficient_vectors);
    fetch(states + block->state, block->state_vectors);
  }
  for (int component = 0; !view.surfaces.coupled && component < 3; component++)
    complete_surfaces(view, component, i, j);
}

}  // namespace leapwave::kernels::LEAPWAVE_ISA
