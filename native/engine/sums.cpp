#include "engine/sums.h"

#include <algorithm>
#include <bit>
#include <stdexcept>

namespace leapwave::engine {
namespace {

using kernels::kGroup;
using kernels::kMostSamples;

// Packed sums are widened for the kernel in pieces that fit the first-level cache.
constexpr size_t kFrequenciesAtOnce = 16;

// Spelt out, because std::complex checks each product for NaN.
std::complex<double> times(std::complex<double> a, std::complex<double> b) {
  return {a.real() * b.real() - a.imag() * b.imag(), a.real() * b.imag() + a.imag() * b.real()};
}

}  // namespace

inline double Sums::Packed::get(size_t place) const {
  return std::bit_cast<double>(uint64_t(high[place]) << 32 | uint32_t(low[place]) << 16);
}

inline void Sums::Packed::set(size_t place, double value) {
  const uint64_t rounded = std::bit_cast<uint64_t>(value) + (1 << 15);
  high[place] = uint32_t(rounded >> 32);
  low[place] = uint16_t(uint32_t(rounded) >> 16);
}

Sums::Sums(const RecorderSpec& spec, const PlacedPatch& patch, const Layout& layout, size_t frequencies, int threads,
           StopFlag stop)
    : reduction_(spec.reduction),
      parts_(size_t(layout.parts)),
      frequencies_(frequencies),
      sign_(patch.sign),
      kept_parts_(reduction_ ? 1 : parts_),
      kept_sign_(reduction_ ? 1 : sign_),
      is_packed_(reduction_ && spec.packed) {
  size_t stride = 1;
  for (int inner = 2; inner >= 0; inner--) {
    const size_t axis = size_t(layout.outer[inner]);
    sampled_.sizes[axis] = spec.patch.indices[axis].size();
    sampled_.strides[axis] = stride;
    stride *= sampled_.sizes[axis];
  }
  kept_ = reduction_ ? in_order(sizes_of(*reduction_)) : sampled_;
  if (is_packed_) {
    packed_ = Buffer<Packed>(groups() * frequencies, threads, stop);
  } else {
    plain_ = Buffer<double>(groups() * kept_parts_ * frequencies * 2 * kGroup, threads, stop);
  }
}

size_t Sums::bytes_of(const RecorderSpec& spec, size_t parts, size_t frequencies) {
  const size_t points = spec.reduction ? count_of(sizes_of(*spec.reduction)) : spec.patch.size();
  const size_t plain = (spec.reduction ? 1 : parts) * 2 * kGroup * sizeof(double);
  return (points + kGroup - 1) / kGroup * frequencies * (spec.reduction && spec.packed ? sizeof(Packed) : plain);
}

template <class Visit>
void Sums::each_term(const Stencils& stencils, size_t position, const Points& points, Visit visit) {
  const size_t line = position / stencils[2].size();
  for (const Term& x : stencils[0][line / stencils[1].size()]) {
    for (const Term& y : stencils[1][line % stencils[1].size()]) {
      for (const Term& z : stencils[2][position % stencils[2].size()]) {
        visit(x.point * points.strides[0] + y.point * points.strides[1] + z.point * points.strides[2],
              times(times(x.weight, y.weight), z.weight));
      }
    }
  }
}

template <class Visit>
void Sums::each_point(Range planes, Visit visit) const {
  const auto& [sizes, strides] = kept_;
  for (size_t i = size_t(planes.first), number = 0; i < size_t(planes.end); i++) {
    for (size_t j = 0; j < sizes[1]; j++) {
      for (size_t k = 0; k < sizes[2]; k++) visit(i * strides[0] + j * strides[1] + k * strides[2], number++);
    }
  }
}

inline double* Sums::plain_at(size_t point, size_t part, size_t frequency) const {
  return &plain_[((point / kGroup * kept_parts_ + part) * frequencies_ + frequency) * 2 * kGroup + point % kGroup];
}

inline Sums::Packed& Sums::packed_at(size_t point, size_t frequency) const {
  return packed_[point / kGroup * frequencies_ + frequency];
}

inline Sums::Complex Sums::value(size_t point, size_t frequency) const {
  if (is_packed_) {
    const Packed& packed = packed_at(point, frequency);
    return {packed.get(point % kGroup), packed.get(kGroup + point % kGroup)};
  }
  const double* real = plain_at(point, 0, frequency);
  if (kept_parts_ == 1) return {kept_sign_ * real[0], kept_sign_ * real[kGroup]};
  const double* imaginary = plain_at(point, 1, frequency);
  return {sign_ * (real[0] - imaginary[kGroup]), sign_ * (real[kGroup] + imaginary[0])};
}

void Sums::set_reduced(size_t point, size_t frequency, Complex sum) {
  if (is_packed_) {
    packed_at(point, frequency).set(point % kGroup, sum.real());
    packed_at(point, frequency).set(kGroup + point % kGroup, sum.imag());
  } else {
    plain_at(point, 0, frequency)[0] = sum.real();
    plain_at(point, 0, frequency)[kGroup] = sum.imag();
  }
}

void Sums::add(const kernels::Kernels& kernels, const Batch& batch, size_t group) {
  if (reduction_) return add_reduced(kernels, batch, group);
  const size_t points = count_of(sampled_.sizes);
  const size_t first = group * kGroup;
  for (size_t part = 0; part < parts_; part++) {
    kernels.transform({batch.samples + part * points + first, parts_ * points, batch.count,
                       std::min(kGroup, points - first), frequencies_, batch.phasors, plain_at(first, part, 0)});
  }
}

void Sums::reduce(const Batch& batch, size_t group, Reduced& reduced) const {
  const size_t points = count_of(sampled_.sizes);
  const size_t first = group * kGroup;
  Complex sums[kMostSamples];
  for (size_t point = 0; point < std::min(kGroup, count_of(kept_.sizes) - first); point++) {
    std::fill_n(sums, batch.count, 0);
    each_term(*reduction_, first + point, sampled_, [&](size_t source, Complex weight) {
      const float* sample = batch.samples + source;
      for (size_t s = 0; s < batch.count; s++, sample += parts_ * points)
        sums[s] += times(weight, {sample[0], parts_ == 2 ? sample[points] : 0});
    });
    for (size_t s = 0; s < batch.count; s++) {
      reduced[0][s][point] = float(sign_ * sums[s].real());
      reduced[1][s][point] = float(sign_ * sums[s].imag());
    }
  }
}

void Sums::add_reduced(const kernels::Kernels& kernels, const Batch& batch, size_t group) {
  const size_t first = group * kGroup;
  const size_t own = std::min(kGroup, count_of(kept_.sizes) - first);
  Reduced reduced;
  reduce(batch, group, reduced);
  const auto add_to = [&](double* sums, size_t start, size_t count) {
    const double* phasors = batch.phasors + 2 * start * batch.count;
    kernels.transform({&reduced[0][0][0], kGroup, batch.count, own, count, phasors, sums});
    if (parts_ == 1) return;
    // The imaginary part takes i times the phasors.
    double turned[kFrequenciesAtOnce * kMostSamples][2];
    for (size_t n = 0; n < count * batch.count; n++) {
      turned[n][0] = -phasors[2 * n + 1];
      turned[n][1] = phasors[2 * n];
    }
    kernels.transform({&reduced[1][0][0], kGroup, batch.count, own, count, &turned[0][0], sums});
  };
  for (size_t start = 0; start < frequencies_; start += kFrequenciesAtOnce) {
    const size_t count = std::min(kFrequenciesAtOnce, frequencies_ - start);
    if (!is_packed_) {
      add_to(plain_at(first, 0, start), start, count);
      continue;
    }
    Packed* packed = &packed_at(first, start);
    alignas(64) double wide[kFrequenciesAtOnce][2 * kGroup];
    for (size_t f = 0; f < count; f++) {
      for (size_t n = 0; n < 2 * kGroup; n++) wide[f][n] = packed[f].get(n);
    }
    add_to(&wide[0][0], start, count);
    for (size_t f = 0; f < count; f++) {
      for (size_t n = 0; n < 2 * kGroup; n++) packed[f].set(n, wide[f][n]);
    }
  }
}

void Sums::check_frequency(size_t frequency) const {
  if (frequency >= frequencies_) throw std::out_of_range("the recorder has no such frequency");
}

std::vector<double> Sums::spectrum(size_t frequency) const {
  check_frequency(frequency);
  std::vector<double> values(2 * count_of(kept_.sizes));
  each_point(planes(), [&](size_t point, size_t number) {
    const Complex sum = value(point, frequency);
    values[2 * number] = sum.real();
    values[2 * number + 1] = sum.imag();
  });
  return values;
}

size_t Sums::values_in(Range some) const {
  if (some.first < 0 || some.size() < 0 || some.end > planes().end)
    throw std::out_of_range("the recorder has no such planes");
  return 2 * kept_parts_ * size_t(some.size()) * kept_.sizes[1] * kept_.sizes[2];
}

std::vector<double> Sums::read(size_t frequency, Range planes) const {
  check_frequency(frequency);
  std::vector<double> values(values_in(planes));
  each_point(planes, [&](size_t point, size_t number) {
    double* own = &values[2 * kept_parts_ * number];
    if (reduction_) {
      const Complex sum = value(point, frequency);
      own[0] = sum.real();
      own[1] = sum.imag();
    } else {
      for (size_t n = 0; n < 2 * parts_; n++) own[n] = sign_ * plain_at(point, n / 2, frequency)[n % 2 * kGroup];
    }
  });
  return values;
}

void Sums::write(size_t frequency, Range planes, std::span<const double> values) {
  check_frequency(frequency);
  if (values.size() != values_in(planes)) throw std::invalid_argument("the recorder has another number of points");
  each_point(planes, [&](size_t point, size_t number) {
    const double* own = &values[2 * kept_parts_ * number];
    if (reduction_) return set_reduced(point, frequency, {own[0], own[1]});
    for (size_t n = 0; n < 2 * parts_; n++) plain_at(point, n / 2, frequency)[n % 2 * kGroup] = sign_ * own[n];
  });
}

void Sums::write_unreduced(size_t frequency, std::span<const double> values) {
  check_frequency(frequency);
  if (!reduction_ || values.size() != 2 * parts_ * count_of(sampled_.sizes))
    throw std::invalid_argument("the recorder has another number of points");
  each_point(planes(), [&](size_t point, size_t number) {
    Complex sum;
    each_term(*reduction_, number, in_order(sampled_.sizes), [&](size_t source, Complex weight) {
      const double* own = &values[2 * parts_ * source];
      sum += times(weight, parts_ == 1 ? Complex(own[0], own[1]) : Complex(own[0] - own[3], own[1] + own[2]));
    });
    set_reduced(point, frequency, sum);
  });
}

void Sums::resample(const Stencils& stencils, std::span<const double> factors, std::span<float> to, bool last,
                    StopFlag stop) {
  check(stencils, kept_.sizes);
  const size_t positions = count_of(sizes_of(stencils));
  if (factors.size() != 2 * frequencies_ || to.size() != positions * factors.size())
    throw std::invalid_argument("the recorder has another number of frequencies");
  std::vector<size_t> last_readers(last ? groups() : 0);
  for (size_t position = 0; last && position < positions; position++)
    each_term(stencils, position, kept_, [&](size_t point, Complex) { last_readers[point / kGroup] = position; });

  std::vector<Complex> sums(frequencies_);
  for (size_t position = 0, spent = 0; position < positions; position++) {
    stop.check();
    std::fill(sums.begin(), sums.end(), 0);
    each_term(stencils, position, kept_, [&](size_t point, Complex weight) {
      for (size_t f = 0; f < frequencies_; f++) sums[f] += times(weight, value(point, f));
    });
    for (size_t f = 0; f < frequencies_; f++) {
      const Complex field = times(sums[f], {factors[2 * f], factors[2 * f + 1]});
      to[2 * (position * frequencies_ + f)] = float(field.real());
      to[2 * (position * frequencies_ + f) + 1] = float(field.imag());
    }
    for (; last && spent < groups() && last_readers[spent] <= position; spent++) {
      const size_t each = bytes() / groups();
      discard_pages(is_packed_ ? static_cast<void*>(packed_.data()) : plain_.data(), spent * each, (spent + 1) * each);
    }
  }
  if (!last) return;
  plain_ = {};
  packed_ = {};
  frequencies_ = 0;
}

}  // namespace leapwave::engine
