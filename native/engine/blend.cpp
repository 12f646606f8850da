#include "engine/blend.h"

#include <algorithm>
#include <cmath>

namespace leapwave::engine {
namespace {

bool is_real(const Pole& pole) { return pole.rate.imag() == 0; }

// Rounds a rate to single precision without letting its pole slip outside the unit circle.
std::complex<float> stable_rate(std::complex<double> exact) {
  std::complex<float> rate(exact);
  const auto excess = [](std::complex<double> r) { return r.real() * (2 + r.real()) + r.imag() * r.imag(); };
  const double allowed = std::max(0.0, excess(exact));
  for (int tries = 0; tries < 4 && excess(rate) > allowed; tries++) {
    rate = {std::nextafter(rate.real(), -1.0f), std::nextafter(rate.imag(), 0.0f)};
  }
  return rate;
}

}  // namespace

void blend(Response& sum, const Response& part, double weight) {
  if (weight == 0) return;
  sum.inertia += weight * part.inertia;
  sum.loss += weight * part.loss;
  sum.permittivity += weight * part.permittivity;
  for (const Pole& pole : part.poles) {
    const auto same =
        std::find_if(sum.poles.begin(), sum.poles.end(), [&](const Pole& p) { return p.rate == pole.rate; });
    if (same == sum.poles.end()) {
      sum.poles.push_back({pole.rate, weight * pole.feedback});
    } else {
      same->feedback += weight * pole.feedback;
    }
  }
}

void BlockCoefficients::pack(const std::vector<Response>& points) {
  const size_t lanes = points.size() / 3;
  size_t reals = 0, complexes = 0;
  bool responds = false;
  gains.resize(points.size());
  for (size_t n = 0; n < points.size(); n++) {
    const auto& [inertia, loss, permittivity, poles] = points[n];
    gains[n] = float(1 / inertia);
    if (gains[n] == 0) continue;
    const size_t real_here = size_t(std::count_if(poles.begin(), poles.end(), is_real));
    reals = std::max(reals, real_here), complexes = std::max(complexes, poles.size() - real_here);
    responds = responds || loss != 0 || !poles.empty();
  }
  real_poles = uint16_t(reals), complex_poles = uint16_t(complexes);
  response.clear();
  if (!responds) return;

  const size_t per_component = (1 + 2 * reals + 4 * complexes) * lanes;
  response.resize(3 * per_component);
  for (size_t n = 0; n < points.size(); n++) {
    float* lane = response.data() + n / lanes * per_component + n % lanes;
    float *real = lane + lanes, *complex = real + 2 * reals * lanes;
    // A lane's unused poles forget their state at once, so that it cannot pile up.
    for (size_t pole = 0; pole < reals; pole++) real[2 * pole * lanes] = -1;
    for (size_t pole = 0; pole < complexes; pole++) complex[4 * pole * lanes] = -1;
    if (gains[n] == 0) continue;
    lane[0] = float(points[n].loss / points[n].inertia);
    for (const Pole& pole : points[n].poles) {
      const std::complex<float> rate = stable_rate(pole.rate), feedback(pole.feedback / points[n].inertia);
      if (is_real(pole)) {
        for (float value : {rate.real(), feedback.real()}) *real = value, real += lanes;
      } else {
        for (float value : {rate.real(), rate.imag(), feedback.real(), feedback.imag()})
          *complex = value, complex += lanes;
      }
    }
  }
}

}  // namespace leapwave::engine
