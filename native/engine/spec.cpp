#include "engine/spec.h"

#include <algorithm>
#include <stdexcept>

namespace leapwave::engine {
namespace {

void require(bool holds, const char* otherwise) {
  if (!holds) throw std::invalid_argument(otherwise);
}

void check_axis(const AxisSpec& axis) {
  require(axis.cells >= 1 && axis.cells <= 1 << 24, "an axis has too few or too many cells");
  require(axis.pml_minus >= 0 && axis.pml_plus >= 0 && axis.pml_minus <= axis.cells - axis.pml_plus,
          "the PML is thicker than its axis");
  require(!axis.periodic || axis.pml_minus + axis.pml_plus == 0, "a periodic axis has a PML");
  for (const Stagger* points : {&axis.nodes, &axis.centres}) {
    const auto& [samples, derivative, conductivity, depth] = *points;
    for (size_t size : {samples.at.size(), samples.low.size(), samples.high.size(), derivative.gain.size(),
                        derivative.decay.size(), derivative.feed.size(), conductivity.size(), depth.size()}) {
      require(size == size_t(axis.cells), "an axis needs one value per cell");
    }
  }
}

void check_medium(const Spec& spec, uint32_t number) {
  const MediumSpec& medium = spec.media[number];
  for (int component = 0; component < 3; component++) {
    const ResponseTable& table = medium.tables[component];
    require(table.poles <= 1000 && table.values.size() == table.width() * spec.scene->sample_count(number, component),
            "a medium needs one row for each of its samples");
    require(table.deep_values.empty() || table.deep_values.size() == table.values.size(), "a medium needs whole rows");
    require(table.tone < int(spec.tones.size()), "a medium names no tone");
  }
  require(!medium.tensor || medium.tensor->mixes.size() - 1 < 2, "a tensor has one mix or two");
}

void check_slab(const Slab& slab) {
  const Diamonds& diamonds = slab.diamonds;
  require((diamonds.phases == 2 || diamonds.phases == 3) && diamonds.columns >= 1 &&
              diamonds.columns <= diamonds.rows / Diamonds::kNarrowest && diamonds.shift >= 0 &&
              diamonds.shift <= diamonds.most_shift(),
          "the diamonds do not fit the rows");
  const Range all = diamonds.positions();
  require(slab.rank >= 0 && slab.rank < slab.ranks && slab.ranks >= 2 && slab.longest_pass >= 1 &&
              all.holds(slab.positions.first) && all.holds(slab.positions.end - 1) &&
              slab.positions.size() >= diamonds.fewest_positions() &&
              slab.positions.size() <= all.size() - diamonds.fewest_positions(),
          "a slab is too thin or too thick");
}

void check_clock(const Clock& clock) {
  require(clock.first >= 0 && clock.stride >= 1 && clock.count >= 0, "a clock runs backwards");
}

}  // namespace

void check(const Patch& patch, const std::array<int, 3>& cells, bool may_be_empty) {
  require(patch.component >= 0 && patch.component < 6, "a patch names no field component");
  for (int axis = 0; axis < 3; axis++) {
    const auto& indices = patch.indices[axis];
    if (may_be_empty && indices.empty()) continue;
    require(!indices.empty() && indices.front() >= 0 && indices.back() < cells[axis] &&
                std::adjacent_find(indices.begin(), indices.end(), std::greater_equal<>()) == indices.end(),
            "a patch needs rising indices inside the grid");
  }
}

void check(const Stencils& stencils, const std::array<size_t, 3>& points) {
  for (size_t axis = 0; axis < 3; axis++) {
    for (const std::vector<Term>& terms : stencils[axis]) {
      for (const Term& term : terms) require(term.point < points[axis], "a stencil reaches past its patch");
    }
  }
}

void check(const Spec& spec) {
  const std::array cells{spec.axes[0].cells, spec.axes[1].cells, spec.axes[2].cells};
  for (const AxisSpec& axis : spec.axes) check_axis(axis);
  if (spec.slab) check_slab(*spec.slab);
  require(spec.threads >= 1, "at least one thread is needed");
  require(spec.scene && spec.scene->media_count() == spec.media.size(), "the scene has other media than the engine");
  for (uint32_t medium = 0; medium < spec.media.size(); medium++) check_medium(spec, medium);
  require(spec.tones.size() <= 1000 && spec.rounds >= 1, "there are too many tones or too few rounds");
  require(spec.tuning.vector_axis < 3, "there are three axes");
  for (const CurrentSpec& current : spec.currents) {
    check(current.patch, cells, spec.slab.has_value());
    require(current.part == 0 || (current.part == 1 && spec.complex_fields), "real fields have no imaginary part");
    require(current.terms >= 1 && current.signals.size() % size_t(current.terms) == 0 &&
                current.weights.size() == size_t(current.terms) * current.patch.size(),
            "a current needs a signal and a weight for each term");
  }
  for (const TransformSpec& transform : spec.transforms) check_clock(transform.clock);
  for (const RecorderSpec& recorder : spec.recorders) {
    check(recorder.patch, cells, spec.slab.has_value());
    check_clock(recorder.clock);
    const auto& [x, y, z] = recorder.patch.indices;
    if (recorder.reduction) check(*recorder.reduction, {x.size(), y.size(), z.size()});
    require(recorder.transform < int(spec.transforms.size()), "a recorder names no transform");
    require(!recorder.carriers || (recorder.transform < 0 && recorder.patch.component < 3),
            "carriers are traced at the points of E");
  }
}

}  // namespace leapwave::engine
