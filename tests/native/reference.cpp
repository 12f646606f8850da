#include "reference.h"

#include <algorithm>
#include <cmath>
#include <complex>

namespace leapwave::test {
namespace {

using namespace engine;
using Complex = std::complex<double>;
using Cell = std::array<int, 3>;
// As [component][point], z fastest. Real fields have no imaginary part.
using Fields = std::array<std::vector<Complex>, 6>;

// The real and the imaginary part of a field each drive a complex state of their own.
struct Pole {
  Complex rate, feedback;
  std::array<Complex, 2> states{};
};

struct Response {
  double inertia = 0, loss = 0;
  std::vector<Pole> poles;
};

size_t number_of(const Spec& spec, const Cell& cell) {
  return size_t((cell[0] * spec.axes[1].cells + cell[1]) * spec.axes[2].cells + cell[2]);
}

std::vector<size_t> points_of(const Spec& spec, const Patch& patch) {
  std::vector<size_t> points;
  for (int i : patch.indices[0]) {
    for (int j : patch.indices[1]) {
      for (int k : patch.indices[2]) points.push_back(number_of(spec, {i, j, k}));
    }
  }
  return points;
}

class Stepper {
 public:
  explicit Stepper(const Spec& spec) : spec_(spec) {
    for (int i = 0; i < spec.axes[0].cells; i++) {
      for (int j = 0; j < spec.axes[1].cells; j++) {
        for (int k = 0; k < spec.axes[2].cells; k++) cells_.push_back({i, j, k});
      }
    }
    fields_.fill(std::vector<Complex>(cells_.size()));
    memories_.fill(fields_);
    for (int component = 0; component < 3; component++) responses_[component] = responses(component);
  }

  // E[n] and H[n-1/2], after n steps.
  const Fields& fields() const { return fields_; }

  void step(int step) {
    for (int component : {3, 4, 5, 0, 1, 2}) {
      const std::vector<Complex> driven = currents(component, step);
      for (size_t n = 0; n < cells_.size(); n++) {
        Complex& value = fields_[component][n];
        if (component < 3) {
          Response& response = responses_[component][n];
          value += (curl(component, n) + driven[n] - drag(response, value)) / response.inertia;
        } else {
          const double damping = absorber(component, n);
          value = ((1 - damping) * value - curl(component, n) + driven[n]) / (1 + damping);
          if (in_pmc(component, n)) value = 0;
        }
      }
    }
  }

 private:
  const Stagger& stagger(int component, int axis) const {
    return (axis == component % 3) == (component < 3) ? spec_.axes[axis].centres : spec_.axes[axis].nodes;
  }

  double absorber(int component, size_t n) const {
    double sum = 0;
    for (int axis = 0; axis < 3; axis++) sum += stagger(component, axis).conductivity[cells_[n][axis]];
    return sum;
  }

  bool in_pmc(int component, size_t n) const {
    if (!spec_.magnetic_scene) return false;
    std::array<raster::Samples, 3> point;
    for (int axis = 0; axis < 3; axis++) {
      const double at = stagger(component, axis).samples.at[cells_[n][axis]];
      point[axis] = {{at}, {at}, {at}};
    }
    return spec_.magnetic_scene->open_shares(component - 3, point)[0] == 0;
  }

  std::vector<Response> responses(int component) const {
    const raster::Painting painting = spec_.scene->paint(
        component, {stagger(component, 0).samples, stagger(component, 1).samples, stagger(component, 2).samples});
    std::vector<Response> found(cells_.size());
    for (size_t n = 0; n < found.size(); n++) {
      const auto add = [&](uint32_t medium, double weight) {
        const std::vector<double>& row = spec_.media[medium].tables[component].values;
        const double matched = absorber(component, n) * row[2];
        found[n].inertia += weight * (row[0] + matched);
        found[n].loss += weight * (row[1] + 2 * matched);
        for (size_t at = ResponseTable::kHead; at < row.size(); at += 4) {
          found[n].poles.push_back({{row[at], row[at + 1]}, weight * Complex(row[at + 2], row[at + 3])});
        }
      };
      if (painting.ids[n] < spec_.media.size()) {
        add(painting.ids[n], 1);
        continue;
      }
      const size_t mixture = painting.ids[n] - spec_.media.size();
      for (size_t s = painting.starts[mixture]; s < painting.starts[mixture + 1]; s++) {
        add(painting.shares[s].medium, painting.shares[s].weight);
      }
    }
    return found;
  }

  // The value one cell up or down an axis, through a periodic wall if there is one.
  Complex neighbour(int component, Cell cell, int axis, int shift) const {
    const AxisSpec& along = spec_.axes[axis];
    cell[axis] += shift;
    if (cell[axis] >= 0 && cell[axis] < along.cells) return fields_[component][number_of(spec_, cell)];
    if (!along.periodic) return 0;
    cell[axis] -= shift * along.cells;
    return fields_[component][number_of(spec_, cell)] * std::polar(1.0, shift * along.bloch_phase);
  }

  // Advances the PML's memory too.
  Complex curl(int component, size_t n) {
    const int other = component < 3 ? 3 : 0, shift = component < 3 ? -1 : 1;
    const auto term = [&](int axis, int of) {
      const Derivative& derivative = stagger(component, axis).derivative;
      const int index = cells_[n][axis];
      const Complex difference =
          double(shift) * (neighbour(other + of, cells_[n], axis, shift) - fields_[other + of][n]);
      Complex& memory = memories_[axis][component][n];
      const Complex value = double(derivative.gain[index]) * difference + memory;
      memory = double(derivative.decay[index]) * memory + double(derivative.feed[index]) * difference;
      return value;
    };
    const int u = (component + 1) % 3, v = (component + 2) % 3;
    return term(u, v) - term(v, u);
  }

  // Advances the poles too.
  static Complex drag(Response& response, Complex e) {
    Complex sum = response.loss * e;
    for (auto& [rate, feedback, states] : response.poles) {
      sum += Complex((feedback * states[0]).real(), (feedback * states[1]).real());
      states[0] += rate * states[0] + e.real();
      states[1] += rate * states[1] + e.imag();
    }
    return sum;
  }

  std::vector<Complex> currents(int component, int step) const {
    std::vector<Complex> sums(cells_.size());
    for (const CurrentSpec& current : spec_.currents) {
      const int64_t at = (step - current.first) * current.terms;
      if (current.patch.component != component || at < 0 || at >= int64_t(current.signals.size())) continue;
      const std::vector<size_t> points = points_of(spec_, current.patch);
      for (int term = 0; term < current.terms; term++) {
        const Complex signal = double(current.signals[at + term]) * (current.part == 0 ? Complex(1, 0) : Complex(0, 1));
        for (size_t p = 0; p < points.size(); p++)
          sums[points[p]] += signal * double(current.weights[term * points.size() + p]);
      }
    }
    return sums;
  }

  const Spec& spec_;
  std::vector<Cell> cells_;
  Fields fields_;
  std::array<Fields, 3> memories_;  // by the axis of the derivative
  std::array<std::vector<Response>, 3> responses_;
};

void add_trace(const Spec& spec, const RecorderSpec& recorder, const std::vector<Fields>& history,
               std::vector<double>& to) {
  const int component = recorder.patch.component;
  for (int64_t sample = 0; sample < recorder.clock.count; sample++) {
    const int64_t step = recorder.clock.first + sample * recorder.clock.stride;
    for (size_t n : points_of(spec, recorder.patch)) {
      const Complex mean = (history[step][component][n] + history[step + (component >= 3)][component][n]) / 2.0;
      to.push_back(mean.real());
      if (spec.complex_fields) to.push_back(mean.imag());
    }
  }
}

void add_spectra(const Spec& spec, const RecorderSpec& recorder, const std::vector<Fields>& history,
                 std::vector<double>& to) {
  const TransformSpec& transform = spec.transforms[recorder.transform];
  for (double angle : transform.angles) {
    for (size_t n : points_of(spec, recorder.patch)) {
      Complex sum;
      for (int64_t sample = 0; sample < transform.clock.count; sample++) {
        const int64_t step = transform.clock.first + sample * transform.clock.stride;
        const double t = double(step) - transform.lag;
        const double outside = std::max({transform.start - t, t - transform.end, 0.0}) / transform.width;
        sum += history[step][recorder.patch.component][n] * std::polar(std::exp(-0.5 * outside * outside), angle * t);
      }
      to.insert(to.end(), {sum.real(), sum.imag()});
    }
  }
}

}  // namespace

Outputs reference_outputs(const Spec& spec, int steps) {
  Stepper stepper(spec);
  std::vector<Fields> history{stepper.fields()};
  for (int step = 0; step < steps; step++) {
    stepper.step(step);
    history.push_back(stepper.fields());
  }
  Outputs outputs;
  for (const RecorderSpec& recorder : spec.recorders) {
    (recorder.transform < 0 ? add_trace : add_spectra)(spec, recorder, history, outputs.recorded);
  }
  for (const std::vector<Complex>& component : history[steps - 1]) {
    for (Complex value : component) outputs.energy += std::norm(value);
  }
  return outputs;
}

}  // namespace leapwave::test
