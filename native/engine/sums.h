// The running Fourier sums of one recorder. They outlive the engine, so that its fields can be freed first.
//
// A recorder with a reduction keeps them at the reduced points, as one complex sum for both parts of a field. If they
// are also packed, they are rounded after each pass to 48 bits. That leaves 37 significant bits, where a result has 24.
#pragma once

#include <complex>
#include <span>
#include <vector>

#include "engine/buffer.h"
#include "engine/layout.h"
#include "engine/placed_patch.h"

namespace leapwave::engine {

// The samples of a pass as [sample][part][point], and their phasors as [frequency][sample][cos, sin].
struct Batch {
  const float* samples;
  size_t count;
  const double* phasors;
};

class Sums {
 public:
  Sums(const RecorderSpec& spec, const PlacedPatch& patch, const Layout& layout, size_t frequencies, int threads,
       StopFlag stop);

  // The bytes() of the sums that a recorder would have.
  static size_t bytes_of(const RecorderSpec& spec, size_t parts, size_t frequencies);

  size_t groups() const { return (count_of(kept_.sizes) + kernels::kGroup - 1) / kernels::kGroup; }
  size_t frequencies() const { return frequencies_; }
  size_t bytes() const { return plain_.size() * sizeof(double) + packed_.size() * sizeof(Packed); }

  void add(const kernels::Kernels& kernels, const Batch& batch, size_t group);

  // One frequency, as [point][real, imaginary].
  std::vector<double> spectrum(size_t frequency) const;

  // The same as it is kept, as [point][part][real, imaginary], for some of its planes across the simulation's x.
  Range planes() const { return {0, int(kept_.sizes[0])}; }
  std::vector<double> read(size_t frequency, Range planes) const;
  void write(size_t frequency, Range planes, std::span<const double> values);

  // Gives reduced sums all that plain ones of the same patch held.
  void write_unreduced(size_t frequency, std::span<const double> values);

  // Writes the sums at some positions, times a factor for each frequency, as [position][frequency][real, imaginary].
  // With `last`, memory goes back to the system as fast as `to` fills, and the sums are of no further use.
  void resample(const Stencils& stencils, std::span<const double> factors, std::span<float> to, bool last,
                StopFlag stop);

 private:
  using Complex = std::complex<double>;

  // A box of points along the simulation's axes, and how they are numbered.
  struct Points {
    std::array<size_t, 3> sizes, strides;
  };

  // The upper 48 bits of a group's float64 sums at one frequency.
  struct Packed {
    uint32_t high[2 * kernels::kGroup];
    uint16_t low[2 * kernels::kGroup];

    double get(size_t place) const;
    void set(size_t place, double value);
  };

  // The samples of a group at its reduced points, with the simulation's sign, as [part][sample][point].
  using Reduced = float[2][kernels::kMostSamples][kernels::kGroup];

  static size_t count_of(const std::array<size_t, 3>& sizes) { return sizes[0] * sizes[1] * sizes[2]; }
  static Points in_order(const std::array<size_t, 3>& sizes) { return {sizes, {sizes[1] * sizes[2], sizes[2], 1}}; }

  // Calls visit(point, weight) for the terms of one position, which is numbered with z fastest.
  template <class Visit>
  static void each_term(const Stencils& stencils, size_t position, const Points& points, Visit visit);

  // Calls visit(a kept point, its number in the planes with z fastest).
  template <class Visit>
  void each_point(Range planes, Visit visit) const;
  size_t values_in(Range planes) const;

  void reduce(const Batch& batch, size_t group, Reduced& reduced) const;
  void add_reduced(const kernels::Kernels& kernels, const Batch& batch, size_t group);
  void set_reduced(size_t point, size_t frequency, Complex sum);
  double* plain_at(size_t point, size_t part, size_t frequency) const;
  Packed& packed_at(size_t point, size_t frequency) const;
  Complex value(size_t point, size_t frequency) const;
  void check_frequency(size_t frequency) const;

  std::optional<Stencils> reduction_;
  Points sampled_, kept_;
  size_t parts_, frequencies_;
  double sign_;  // of the engine's values against the simulation's
  // Sums without a reduction have the engine's parts and sign. The others have one part, and the simulation's sign.
  size_t kept_parts_;
  double kept_sign_;
  bool is_packed_;
  Buffer<double> plain_;   // [group][part][frequency][real, imaginary][point]
  Buffer<Packed> packed_;  // [group][frequency]
};

}  // namespace leapwave::engine
