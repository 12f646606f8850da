#include "random_spec.h"

#include <limits>

#include "raster/spec.h"

namespace leapwave::test {
namespace {

using namespace engine;

// Of the media, the last is a perfect conductor.
constexpr uint32_t kMedia = 4;

Stagger random_stagger(Random& random, const AxisSpec& axis, int absorbers, double shift) {
  Stagger points;
  for (int n = 0; n < axis.cells; n++) {
    const bool in_pml = n < axis.pml_minus || n >= axis.cells - axis.pml_plus;
    points.samples.at.push_back(n + shift);
    points.samples.low.push_back(n + shift - 0.5);
    points.samples.high.push_back(n + shift + 0.5);
    points.derivative.gain.push_back(float(random.between(0.3, 0.5)));
    points.derivative.decay.push_back(in_pml ? float(random.between(0.3, 0.6)) : 0);
    points.derivative.feed.push_back(in_pml ? float(random.between(-0.1, 0)) : 0);
    points.conductivity.push_back(n >= axis.cells - absorbers ? random.between(0, 0.4) : 0);
    points.depth.push_back(0);
  }
  return points;
}

AxisSpec random_axis(Random& random, int cells, bool complex_fields) {
  AxisSpec axis;
  axis.cells = cells;
  axis.periodic = random.chance(0.4);
  const auto layers = [&] { return axis.periodic || random.chance(0.3) ? 0 : random.whole(0, cells / 2); };
  axis.pml_minus = layers();
  axis.pml_plus = layers();
  axis.bloch_phase = complex_fields ? random.between(-3, 3) : 0;
  const int absorbers = random.chance(0.3) ? layers() : 0;
  axis.nodes = random_stagger(random, axis, absorbers, 0);
  axis.centres = random_stagger(random, axis, absorbers, 0.5);
  return axis;
}

ResponseTable random_table(Random& random) {
  ResponseTable table;
  table.poles = size_t(random.chance(0.5) ? 0 : random.whole(1, 3));
  table.values = {random.between(1, 5), random.chance(0.5) ? 0 : random.between(0, 0.3), random.between(1, 5)};
  table.values.resize(ResponseTable::kHead);
  for (size_t pole = 0; pole < table.poles; pole++) {
    table.values.insert(table.values.end(),
                        {random.between(-0.6, -0.2), random.chance(0.5) ? 0 : random.between(-0.4, 0.4),
                         random.between(-0.02, 0.02), random.between(-0.02, 0.02)});
  }
  return table;
}

MediumSpec random_medium(Random& random, bool conductor) {
  MediumSpec medium;
  for (ResponseTable& table : medium.tables) {
    if (conductor)
      table.values = {std::numeric_limits<double>::infinity(), 0, 0, 0, 0, 0, 0};
    else
      table = random_table(random);
  }
  return medium;
}

// A box of each medium but the first, which is the background. Curved shapes take too long under an emulator.
std::shared_ptr<const raster::Scene> random_scene(Random& random, const std::array<int, 3>& cells) {
  raster::SceneSpec scene{};
  scene.averaging = {true, raster::MetalAveraging::none};
  for (uint32_t medium = 0; medium < kMedia; medium++) {
    const raster::Element element{medium == kMedia - 1 ? raster::Kind::pec : raster::Kind::dielectric, medium + 1.0};
    scene.media.push_back({element, element, element});
    if (medium == 0) continue;
    raster::Box box;
    for (int axis = 0; axis < 3; axis++) {
      const double centre = random.between(0, cells[axis]), reach = random.between(1, 5) / medium;
      box.min[axis] = centre - reach, box.max[axis] = centre + reach;
    }
    scene.structures.push_back({raster::make_box(box), medium});
  }
  scene.kept[0] = {0.25 * cells[0], 0.75 * cells[0]};
  return std::make_shared<const raster::Scene>(std::move(scene));
}

// Holds about `share` of the indices of each axis, and at least one.
Patch random_patch(Random& random, const std::array<int, 3>& cells, int component, double share) {
  Patch patch;
  patch.component = component;
  for (int axis = 0; axis < 3; axis++) {
    const int sure = random.whole(0, cells[axis] - 1);
    for (int n = 0; n < cells[axis]; n++) {
      if (n == sure || random.chance(share)) patch.indices[axis].push_back(n);
    }
  }
  return patch;
}

CurrentSpec random_current(Random& random, Patch patch, bool complex_fields) {
  CurrentSpec current;
  current.patch = std::move(patch);
  current.part = complex_fields ? random.whole(0, 1) : 0;
  current.terms = random.whole(1, 2);
  current.first = random.whole(0, 2);
  current.signals.resize(size_t(current.terms * random.whole(2, 6)));
  current.weights.resize(size_t(current.terms) * current.patch.size());
  for (auto* list : {&current.signals, &current.weights}) {
    for (float& value : *list) value = float(random.between(-1, 1));
  }
  return current;
}

}  // namespace

Spec random_spec(Random& random, const std::array<int, 3>& cells, int steps) {
  Spec spec;
  spec.complex_fields = random.chance(0.4);
  for (int axis = 0; axis < 3; axis++) spec.axes[axis] = random_axis(random, cells[axis], spec.complex_fields);
  for (uint32_t medium = 0; medium < kMedia; medium++)
    spec.media.push_back(random_medium(random, medium == kMedia - 1));
  spec.scene = random_scene(random, cells);
  const int stride = random.whole(1, 3);
  spec.transforms.push_back({{1, stride, (steps - 1) / stride}, {0.3, 1.1}, 0.5, 5, steps - 5.0, 3});
  for (int component = 0; component < 6; component++) {
    const auto patch = [&](double share) { return random_patch(random, cells, component, share); };
    spec.currents.push_back(random_current(random, patch(0.5), spec.complex_fields));
    spec.recorders.push_back({patch(1), -1, {steps - 1, 1, 1}});
    spec.recorders.push_back({patch(0.2), -1, {2, 3, (steps - 2) / 3}});
    spec.recorders.push_back({patch(0.4), 0, {}});
  }
  if (random.between(0, 1) < 0.3) spec.magnetic_scene = random_scene(random, cells);
  return spec;
}

}  // namespace leapwave::test
