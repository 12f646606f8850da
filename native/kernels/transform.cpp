// Running Fourier sums, as a product of a batch of time samples with all frequencies at once.
#include "kernels/entry.h"
#include "kernels/vec.h"

namespace leapwave::kernels::LEAPWAVE_ISA {

void transform(const TransformJob& job) {
  constexpr size_t kWidth = kLanes / 2, kVectors = kGroup / kWidth;
  Wide samples[kMostSamples][kVectors];
  for (size_t s = 0; s < job.sample_count; s++) {
    const float* from = job.samples + s * job.stride;
    float padded[kGroup];
    if (job.points < kGroup) {
      for (size_t point = 0; point < kGroup; point++) padded[point] = point < job.points ? from[point] : 0;
      from = padded;
    }
    for (size_t v = 0; v < kVectors; v++) samples[s][v] = widen(from + v * kWidth);
  }

  Wide* real = reinterpret_cast<Wide*>(job.sums);
  const double* phasors = job.phasors;
  for (size_t f = 0; f < job.frequencies; f++, real += 2 * kVectors, phasors += 2 * job.sample_count) {
    Wide* imaginary = real + kVectors;
    // Eight sums at a time stay in registers on every instruction set, and hide the latency of each other.
    for (size_t v = 0; v * kWidth < job.points; v += 4) {
      Wide r0 = real[v], r1 = real[v + 1], r2 = real[v + 2], r3 = real[v + 3];
      Wide i0 = imaginary[v], i1 = imaginary[v + 1], i2 = imaginary[v + 2], i3 = imaginary[v + 3];
      for (size_t s = 0; s < job.sample_count; s++) {
        const Wide cos = splat(phasors[2 * s]), sin = splat(phasors[2 * s + 1]), *x = samples[s] + v;
        r0 = madd(x[0], cos, r0), r1 = madd(x[1], cos, r1), r2 = madd(x[2], cos, r2), r3 = madd(x[3], cos, r3);
        i0 = madd(x[0], sin, i0), i1 = madd(x[1], sin, i1), i2 = madd(x[2], sin, i2), i3 = madd(x[3], sin, i3);
      }
      real[v] = r0, real[v + 1] = r1, real[v + 2] = r2, real[v + 3] = r3;
      imaginary[v] = i0, imaginary[v + 1] = i1, imaginary[v + 2] = i2, imaginary[v + 3] = i3;
    }
  }
}

}  // namespace leapwave::kernels::LEAPWAVE_ISA
