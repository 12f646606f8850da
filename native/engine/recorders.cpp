#include "engine/recorders.h"

#include <algorithm>
#include <cmath>

#include "support/parallel.h"

namespace leapwave::engine {
namespace {

constexpr double kSampleBudgetBytes = 32 << 20;
constexpr size_t kGroupsPerTask = 16;
// Multiply-adds below which starting a thread costs more than it saves.
constexpr size_t kWorkPerThread = 1 << 21;

// The steps of a clock that fall in [first, first + count).
std::vector<int64_t> ticks(const Clock& clock, int64_t first, size_t count) {
  std::vector<int64_t> steps;
  for (int64_t n = std::max<int64_t>(0, (first - clock.first + clock.stride - 1) / clock.stride); n < clock.count;
       n++) {
    const int64_t step = clock.first + n * clock.stride;
    if (step >= first + int64_t(count)) break;
    steps.push_back(step);
  }
  return steps;
}

// [frequency][sample][cos, sin], from the step number each time, so that no error builds up.
std::vector<double> phasors_at(const TransformSpec& spec, const std::vector<int64_t>& steps) {
  std::vector<double> phasors(2 * spec.angles.size() * steps.size());
  for (size_t s = 0; s < steps.size(); s++) {
    const double t = double(steps[s]) - spec.lag;
    const double outside = std::max({spec.start - t, t - spec.end, 0.0}) / spec.width;
    const double window = std::exp(-0.5 * outside * outside);
    for (size_t f = 0; f < spec.angles.size(); f++) {
      phasors[2 * (f * steps.size() + s)] = window * std::cos(spec.angles[f] * t);
      phasors[2 * (f * steps.size() + s) + 1] = window * std::sin(spec.angles[f] * t);
    }
  }
  return phasors;
}

}  // namespace

int longest_pass_of(const Spec& spec) {
  const size_t parts = spec.complex_fields ? 2 : 1;
  double longest = 1 << 20;
  double bytes_per_step = 0;
  double sum_bytes = 0;
  for (const RecorderSpec& recorder : spec.recorders) {
    if (recorder.transform < 0) continue;
    const TransformSpec& transform = spec.transforms[size_t(recorder.transform)];
    longest = std::min(longest, double(kernels::kMostSamples) * double(transform.clock.stride));
    bytes_per_step += double(recorder.patch.size() * parts * sizeof(float)) / double(transform.clock.stride);
    sum_bytes += double(Sums::bytes_of(recorder, parts, transform.angles.size()));
  }
  if (bytes_per_step > 0) longest = std::min(longest, std::max(kSampleBudgetBytes, sum_bytes) / bytes_per_step);
  return std::max(1, int(longest));
}

Recorders::Recorders(const Spec& spec, const Layout& layout, const Media& media, const kernels::Kernels& kernels,
                     StopFlag stop)
    : kernels_(kernels), parts_(size_t(layout.parts)), threads_(spec.threads) {
  for (const TransformSpec& transform : spec.transforms) transforms_.push_back({transform, {}, {}});
  recorders_.reserve(spec.recorders.size());
  for (const RecorderSpec& wanted : spec.recorders) {
    recorders_.push_back({PlacedPatch(wanted.patch, layout), wanted.transform, wanted.clock, {}, {}, {}, {}});
    Recorder& recorder = recorders_.back();
    if (wanted.carriers) {
      recorder.patch.each_point([&](size_t, size_t, size_t row, int k) {
        recorder.carriers.push_back(media.carriers(recorder.patch.component, row, k));
      });
    }
    views_.push_back({recorder.patch.view(), wanted.carriers ? recorder.carriers.data() : nullptr, nullptr, nullptr});
    if (wanted.transform < 0) continue;
    const TransformSpec& transform = spec.transforms[size_t(wanted.transform)];
    recorder.clock = transform.clock;
    recorder.sums = std::make_shared<Sums>(wanted, recorder.patch, layout, transform.angles.size(), threads_, stop);
  }

  const auto taps_of = [&](bool transformed) {
    return RowLists<kernels::Tap>(layout.rows(), [&](auto add) {
      for (uint32_t owner = 0; owner < recorders_.size(); owner++) {
        if ((recorders_[owner].transform >= 0) == transformed) recorders_[owner].patch.add_taps(owner, add);
      }
    });
  };
  spectrum_taps_ = taps_of(true);
  trace_taps_ = taps_of(false);
}

void Recorders::expose(kernels::View& view, std::vector<uint8_t>& row_extras) const {
  view.recorders = views_.data();
  view.spectrum_taps = spectrum_taps_.view();
  view.trace_taps = trace_taps_.view();
  spectrum_taps_.mark(row_extras, kernels::kSpectra);
  trace_taps_.mark(row_extras, kernels::kTraces);
}

void Recorders::begin_pass(int64_t first_step, std::span<uint8_t> step_extras) {
  for (Transform& transform : transforms_)
    transform.steps = ticks(transform.spec.clock, first_step, step_extras.size());
  for (size_t n = 0; n < recorders_.size(); n++) {
    Recorder& recorder = recorders_[n];
    const bool transformed = recorder.transform >= 0;
    const size_t per_sample = recorder.patch.size() * parts_;
    const size_t kept = transformed ? 0 : recorder.samples.size();
    int32_t slot = 0;
    recorder.slots.assign(step_extras.size(), -1);
    for (int64_t step : ticks(recorder.clock, first_step, step_extras.size())) {
      recorder.slots[size_t(step - first_step)] = slot++;
      step_extras[size_t(step - first_step)] |= transformed ? kernels::kSpectra : kernels::kTraces;
    }
    const size_t needed = kept + size_t(slot) * per_sample;
    // The samples of the last pass are spent, and go first so that both are never held.
    if (transformed && needed > recorder.samples.size()) recorder.samples = std::vector<float>();
    if (!transformed || recorder.samples.empty()) recorder.samples.resize(needed);
    views_[n].slots = recorder.slots.data();
    views_[n].samples = recorder.samples.data() + kept;
  }
}

Spans Recorders::shared_samples(const Slab& slab, Side side) const {
  Spans spans;
  for (size_t n = 0; n < recorders_.size(); n++) {
    const Recorder& recorder = recorders_[n];
    const size_t samples = size_t(std::ranges::max(recorder.slots) + 1);
    const auto is_shared = [&](int j) { return slab.shares(side, j); };
    for (size_t list = 0; list < samples * parts_; list++) {
      float* points = views_[n].samples + list * recorder.patch.size();
      recorder.patch.each_run(is_shared, [&](size_t first, size_t count) {
        spans.push_back(std::as_writable_bytes(std::span(points + first, count)));
      });
    }
  }
  return spans;
}

void Recorders::end_pass(StopFlag stop) {
  for (Transform& transform : transforms_) transform.phasors = phasors_at(transform.spec, transform.steps);
  std::vector<std::pair<const Recorder*, size_t>> tasks;
  size_t work = 0;
  for (const Recorder& recorder : recorders_) {
    if (recorder.transform < 0) continue;
    const size_t samples = transforms_[size_t(recorder.transform)].steps.size();
    work += recorder.sums->bytes() / sizeof(double) * samples;
    for (size_t group = 0; samples > 0 && group < recorder.sums->groups(); group += kGroupsPerTask) {
      tasks.emplace_back(&recorder, group);
    }
  }
  parallel_for(tasks.size(), int(std::min(size_t(threads_), 1 + work / kWorkPerThread)), [&](size_t task, int) {
    stop.check();
    const auto [recorder, first] = tasks[task];
    const Transform& transform = transforms_[size_t(recorder->transform)];
    const Batch batch{recorder->samples.data(), transform.steps.size(), transform.phasors.data()};
    const size_t end = std::min(recorder->sums->groups(), first + kGroupsPerTask);
    for (size_t group = first; group < end; group++) recorder->sums->add(kernels_, batch, group);
  });
}

std::vector<std::shared_ptr<Sums>> Recorders::sums() const {
  std::vector<std::shared_ptr<Sums>> all;
  for (const Recorder& recorder : recorders_) all.push_back(recorder.sums);
  return all;
}

std::vector<float> Recorders::take_trace(size_t index) {
  Recorder& recorder = recorders_.at(index);
  if (recorder.transform >= 0) throw std::invalid_argument("the recorder keeps no trace");
  const size_t points = recorder.patch.size();
  std::vector<float> values(recorder.samples.size());
  for (size_t start = 0; start < values.size(); start += points * parts_) {
    recorder.patch.each_point([&](size_t point, size_t outer, size_t, int) {
      for (size_t part = 0; part < parts_; part++) {
        // Adding zero drops the sign of a zero, which a resumed run need not repeat.
        values[start + outer * parts_ + part] =
            recorder.patch.sign * recorder.samples[start + part * points + point] + 0.0f;
      }
    });
  }
  recorder.samples.clear();
  return values;
}

}  // namespace leapwave::engine
