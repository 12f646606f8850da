#include "raster/sampled.h"

#include <utility>

#include "raster/mixtures.h"

namespace leapwave::raster {
namespace {

// Along one axis: 1 - `next` of the sample at `index`, and `next` of the one after it.
struct Tap {
  size_t index;
  double next;

  bool operator==(const Tap&) const = default;
};

// A point halfway between two samples is nearest to the lower.
Tap tap_at(const Grid& grid, int axis, double x) {
  const std::vector<double>& coords = grid.coords[axis];
  x = std::clamp(x, grid.kept[axis][0], grid.kept[axis][1]);
  const size_t above = size_t(std::upper_bound(coords.begin(), coords.end(), x + slack(x)) - coords.begin());
  if (above == 0) return {0, 0};
  const double low = coords[above - 1];
  if (above == coords.size() || x - low <= slack(x)) return {above - 1, 0};
  if (grid.linear) return {above - 1, (x - low) / (coords[above] - low)};
  return {x - low <= coords[above] - x + slack(x) ? above - 1 : above, 0};
}

template <class Visit>
void each_corner(const Grid& grid, const std::array<Tap, 3>& taps, Visit visit) {
  const auto ends = [&](int axis) { return taps[axis].next > 0 ? 2u : 1u; };
  const auto weight = [&](int axis, size_t end) { return end ? taps[axis].next : 1 - taps[axis].next; };
  for (size_t i = 0; i < ends(0); i++) {
    for (size_t j = 0; j < ends(1); j++) {
      const size_t row = ((taps[0].index + i) * grid.coords[1].size() + taps[1].index + j) * grid.coords[2].size();
      for (size_t k = 0; k < ends(2); k++) visit(row + taps[2].index + k, weight(0, i) * weight(1, j) * weight(2, k));
    }
  }
}

using Index = std::array<size_t, 3>;

class Interpolator {
 public:
  Interpolator(const SceneSpec& scene, int component, const std::array<Samples, 3>& samples, const Painting& coarse)
      : scene_(scene), component_(component), samples_(samples), coarse_(coarse), taps_(scene.media.size()) {}

  Painting run() && {
    const size_t media = scene_.media.size();
    renumbered_.assign(media + coarse_.starts.size() - 1, kUnknown);
    for (uint32_t id = 0; id < renumbered_.size(); id++) {
      read_shares(coarse_, media, id, shares_);
      const auto is_uniform = [&](const Share& share) { return grids(share.medium).empty(); };
      if (!std::all_of(shares_.begin(), shares_.end(), is_uniform)) continue;
      renumbered_[id] = id < media ? id : add_mixture(fine_, media, shares_);
    }
    fine_.ids.reserve(coarse_.ids.size());
    for (size_t i = 0; i < samples_[0].at.size(); i++) {
      for (size_t j = 0; j < samples_[1].at.size(); j++) {
        for (size_t k = 0; k < samples_[2].at.size(); k++) fine_.ids.push_back(next_id({i, j, k}));
      }
    }
    return std::move(fine_);
  }

 private:
  static constexpr uint32_t kUnknown = UINT32_MAX;
  // One grid's taps at every sample point of each axis.
  using Taps = std::array<std::vector<Tap>, 3>;

  const std::vector<Grid>& grids(uint32_t medium) const { return scene_.media[medium][component_].grids; }

  const std::vector<Taps>& taps(uint32_t medium) {
    std::vector<Taps>& all = taps_[medium];
    while (all.size() < grids(medium).size()) {
      const Grid& grid = grids(medium)[all.size()];
      Taps& found = all.emplace_back();
      for (int axis = 0; axis < 3; axis++) {
        for (double x : samples_[axis].at) found[axis].push_back(tap_at(grid, axis, x));
      }
    }
    return all;
  }

  // Whether the current shares draw on the same samples at point n of an axis as at the point before.
  bool repeats(int axis, size_t n) {
    for (const Share& share : shares_) {
      for (const Taps& grid : taps(share.medium)) {
        if (grid[axis][n] != grid[axis][n - 1]) return false;
      }
    }
    return true;
  }

  uint32_t next_id(const Index& index) {
    const size_t point = fine_.ids.size();
    const uint32_t id = coarse_.ids[point];
    if (renumbered_[id] != kUnknown) return renumbered_[id];
    read_shares(coarse_, scene_.media.size(), id, shares_);
    size_t stride = 1;
    for (int axis = 2; axis >= 0; stride *= samples_[axis--].at.size()) {
      if (index[axis] == 0 || coarse_.ids[point - stride] != id) continue;
      if (repeats(axis, index[axis])) return fine_.ids[point - stride];
    }
    split_.clear();
    for (const Share& share : shares_) split(share, index);
    return add_mixture(fine_, scene_.media.size(), split_);
  }

  void split(const Share& share, const Index& index) {
    if (grids(share.medium).empty()) return split_.push_back(share);
    size_t first = 0;
    const Taps* along = taps(share.medium).data();
    for (const Grid& grid : grids(share.medium)) {
      const auto& [x, y, z] = *along++;
      each_corner(grid, {x[index[0]], y[index[1]], z[index[2]]}, [&](size_t sample, double weight) {
        split_.push_back({share.medium, float(double(share.weight) * weight), uint32_t(first + sample)});
      });
      first += grid.size();
    }
  }

  const SceneSpec& scene_;
  int component_;
  const std::array<Samples, 3>& samples_;
  const Painting& coarse_;
  Painting fine_;
  // The new id of each old one that holds only uniform media.
  std::vector<uint32_t> renumbered_;
  std::vector<std::vector<Taps>> taps_;
  std::vector<Share> shares_, split_;
};

}  // namespace

double permittivity_at(const Element& element, const Point& point) {
  for (const Grid& grid : element.grids) {
    if (grid.permittivity.empty()) continue;
    double sum = 0;
    each_corner(grid, {tap_at(grid, 0, point[0]), tap_at(grid, 1, point[1]), tap_at(grid, 2, point[2])},
                [&](size_t sample, double weight) { sum += weight * double(grid.permittivity[sample]); });
    return sum;
  }
  return element.permittivity;
}

Axes graded_axes(const Element& element) {
  Axes axes = 0;
  for (const Grid& grid : element.grids) {
    for (int axis = 0; axis < 3; axis++) {
      if (!grid.permittivity.empty() && grid.coords[axis].size() > 1) axes |= only(axis);
    }
  }
  return axes;
}

Painting interpolate(const SceneSpec& scene, int component, const std::array<Samples, 3>& samples, Painting painting) {
  const auto is_uniform = [&](const Medium& medium) { return medium[component].grids.empty(); };
  if (std::all_of(scene.media.begin(), scene.media.end(), is_uniform)) return painting;
  return Interpolator(scene, component, samples, painting).run();
}

}  // namespace leapwave::raster
