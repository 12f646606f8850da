// What goes into a row and what is read from it, at the row's own time level.
#pragma once

#include "kernels/vec.h"
#include "kernels/view.h"

namespace leapwave::kernels::LEAPWAVE_ISA {

inline void add_currents(const View& view, size_t row, float* fields, int step, bool magnetic) {
  const RowLists<Tap>& taps = view.current_taps;
  for (const Tap* tap = taps.items + taps.starts[row]; tap < taps.items + taps.starts[row + 1]; tap++) {
    const CurrentView& current = view.currents[tap->owner];
    const int64_t age = view.first_step + step - current.first;
    if (current.patch.magnetic != magnetic || age < 0 || age >= current.steps) continue;
    const float* signals = current.signals + age * current.terms;
    const float* weights = current.weights + size_t(tap->first) * size_t(current.terms);
    for (uint32_t point = 0; point < current.patch.per_row; point++) {
      float sum = 0;
      for (int term = 0; term < current.terms; term++) sum += signals[term] * *weights++;
      fields[current.patch.offsets[point]] += sum;
    }
  }
}

// The density before a step, which may fall between two of its updates.
inline float carrier_density(const CarrierTap& tap, int64_t step) {
  if (!tap.density) return 0;
  const float elapsed = float(step % kCarrierSteps) / kCarrierSteps;
  return *tap.density + (*tap.made - elapsed * *tap.share_lost * *tap.density);
}

// With `averaging`, magnetic samples that were taken before the step become the mean of before and after.
template <bool averaging>
inline void record(const View& view, const RowLists<Tap>& taps, size_t row, const float* fields, int step) {
  for (const Tap* tap = taps.items + taps.starts[row]; tap < taps.items + taps.starts[row + 1]; tap++) {
    const RecorderView& recorder = view.recorders[tap->owner];
    const PatchView& patch = recorder.patch;
    if (recorder.slots[step] < 0 || (averaging && !patch.magnetic)) continue;
    for (int part = 0; part < view.parts; part++) {
      const float* from = fields + part * view.blocks * 6 * kLanes;
      float* to = recorder.samples + size_t(recorder.slots[step] * view.parts + part) * patch.points + tap->first;
      for (uint32_t point = 0; point < patch.per_row; point++) {
        const float value = recorder.carriers
                                ? carrier_density(recorder.carriers[tap->first + point], view.first_step + step)
                                : from[patch.offsets[point]];
        to[point] = averaging ? 0.5f * (to[point] + value) : value;
      }
    }
  }
}

// The integral of E² + H² along a row, in double precision so that neither tiny nor huge fields are lost.
inline double row_energy(const View& view, const float* fields) {
  constexpr int kHalf = kLanes / 2;
  union {
    Wide whole;
    double lanes[kHalf];
  } sum{splat(0.0)};
  for (int part = 0; part < view.parts; part++) {
    for (int b = 0; b < view.blocks; b++, fields += 6 * kLanes) {
      for (int half = 0; half < kLanes; half += kHalf) {
        Wide squares = splat(0.0);
        for (int component = 0; component < 6; component++) {
          const Wide value = widen(fields + component * kLanes + half);
          squares = madd(value, value, squares);
        }
        sum.whole = madd(squares, widen(view.z_widths + b * kLanes + half), sum.whole);
      }
    }
  }
  double total = 0;
  for (double lane : sum.lanes) total += lane;
  return total;
}

}  // namespace leapwave::kernels::LEAPWAVE_ISA
