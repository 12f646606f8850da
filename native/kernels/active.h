// Media whose permittivity and conductivity follow the field or the time. With chi the extra permittivity and h the
// extra sigma dt / (2 eps0), both over the inertia, the step that the linear update began is completed by
//   (1 + chi[n+1] + h[n+1]) E[n+1] = E_linear + (chi[n] - h[n]) E[n],
// whose last term is kept from the step before.
#pragma once

#include <math.h>

#include "kernels/vec.h"
#include "kernels/view.h"

namespace leapwave::kernels::LEAPWAVE_ISA {

// Free carriers change over many cycles, so they are updated every kCarrierSteps steps. That also keeps their small
// increments from being lost in single precision.
struct CarrierState {
  Vec made, density, chi, h;
};

inline void update_carriers(const Vec* coefficients, CarrierState& state) {
  float* values = reinterpret_cast<float*>(&state);
  for (int lane = 0; lane < kLanes; lane++) {
    const auto c = [&](int n) { return reinterpret_cast<const float*>(coefficients + n)[lane]; };
    float &made = values[lane], &density = values[kLanes + lane];
    density += made - c(1) * density;
    made = 0;
    values[2 * kLanes + lane] = density > 0 ? c(3) * powf(density, c(4)) + c(5) * powf(density, c(6)) : 0;
    values[3 * kLanes + lane] = c(2) * density;
  }
}

template <int parts>
LEAPWAVE_INLINE void complete(const View& view, const ActiveBlock& item, int step, Vec* field, const Vec*& coefficient,
                              Vec*& state) {
  const Vec zero = splat(0.0f), one = splat(1.0f), two = splat(2.0f);
  const Vec cubic = coefficient[0], kerr = coefficient[1], absorption = coefficient[2];
  coefficient += 3;
  Vec chi = zero, h = zero;
  for (int tone = 0; tone < item.tones; tone++, coefficient += 4) {
    const float* phasor = view.tone_phasors + 2 * (step * item.tones + tone);
    const Vec cos = splat(phasor[0]), sin = splat(phasor[1]);
    chi = madd(coefficient[0], cos, madd(coefficient[1], sin, chi));
    h = madd(coefficient[2], cos, madd(coefficient[3], sin, h));
  }
  CarrierState& carriers = *reinterpret_cast<CarrierState*>(state + parts);
  if (item.carriers) chi = chi + carriers.chi, h = h + carriers.h;

  Vec e[parts], target[parts];
  const auto intensity = [&] { return parts == 1 ? e[0] * e[0] : madd(e[0], e[0], e[parts - 1] * e[parts - 1]); };
  for (int part = 0; part < parts; part++)
    e[part] = field[part * 6 * view.blocks], target[part] = e[part] + state[part];
  // Newton's method, from the linear field. One round is exact where nothing depends on the field.
  for (int round = 0; round < (item.nonlinear ? view.rounds : 1); round++) {
    const Vec shared = (kerr + absorption) * intensity();
    for (int part = 0; part < parts; part++) {
      const Vec own = madd(cubic * e[part], e[part], shared), extra = chi + h + own;
      e[part] = e[part] - madd(extra, e[part], e[part] - target[part]) / madd(two, own, one + extra);
    }
  }
  const Vec strength = intensity(), shared = madd(kerr - absorption, strength, chi - h);
  for (int part = 0; part < parts; part++) {
    field[part * 6 * view.blocks] = e[part];
    state[part] = madd(cubic * e[part], e[part], shared) * e[part];
  }
  state += parts;
  if (!item.carriers) return;
  carriers.made = madd(coefficient[0] * strength, strength, carriers.made);
  if ((view.first_step + step + 1) % kCarrierSteps == 0) update_carriers(coefficient, carriers);
  coefficient += kCarrierCoefficients, state += kCarrierStates;
}

inline void complete_active(const View& view, size_t row, Block* own, int step) {
  const ActiveBlock* end = view.actives.items + view.actives.starts[row + 1];
  for (const ActiveBlock* item = view.actives.items + view.actives.starts[row]; item < end; item++) {
    const Vec* coefficient = reinterpret_cast<const Vec*>(view.coefficients) + item->coefficients;
    Vec* state = reinterpret_cast<Vec*>(view.active_states) + item->state;
    for (int component = 0; component < 3; component++) {
      Vec* field = reinterpret_cast<Vec*>(own + item->block) + component;
      view.parts == 1 ? complete<1>(view, *item, step, field, coefficient, state)
                      : complete<2>(view, *item, step, field, coefficient, state);
    }
  }
}

}  // namespace leapwave::kernels::LEAPWAVE_ISA
