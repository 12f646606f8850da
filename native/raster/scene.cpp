#include "raster/scene.h"

#include <deque>
#include <stdexcept>
#include <utility>

#include "raster/mixer.h"
#include "raster/tree.h"

namespace leapwave::raster {
namespace {

// Cuts the structures off at the ends of a period, and repeats what is left once on either side.
std::vector<Structure> wrap(const std::vector<Structure>& structures, int axis, Range period) {
  const double length = period[1] - period[0];
  Box one{{-kInfinity, -kInfinity, -kInfinity}, {kInfinity, kInfinity, kInfinity}}, three = one;
  one.min[axis] = period[0];
  one.max[axis] = period[1];
  three.min[axis] = period[0] - length;
  three.max[axis] = period[1] + length;
  std::vector<Structure> wrapped;
  for (const Structure& structure : structures) {
    const Shape& solid = *structure.solid;
    if (!solid.reach().meets(one)) continue;
    if (!(solid.cover(three).varies & only(axis))) {
      wrapped.push_back(structure);
      continue;
    }
    for (double shift : {-length, 0.0, length}) {
      const bool whole = shift == 0 && !one.overhang(solid.bounds());
      wrapped.push_back({whole ? structure.solid : make_slice(structure.solid, axis, period, shift), structure.medium});
    }
  }
  return wrapped;
}

// The sample points from `begin` up to `end` along each axis.
struct Block {
  std::array<size_t, 3> begin, end;

  size_t size(int axis) const { return end[axis] - begin[axis]; }
};

// Halves blocks of samples until one medium fills them, keeping at each level only the structures that cross it.
class Painter {
 public:
  Painter(const SceneSpec& scene, int component, const std::array<Samples, 3>& samples)
      : scene_(scene), samples_(samples), mixer_(scene, component) {}

  Painting paint(std::span<const Structure* const> topmost_first) && {
    const Block all{{}, {samples_[0].at.size(), samples_[1].at.size(), samples_[2].at.size()}};
    painting_.ids.assign(all.size(0) * all.size(1) * all.size(2), scene_.background);
    if (!painting_.ids.empty()) paint_block(all, topmost_first, scene_.background, 0);
    return std::move(painting_);
  }

 private:
  void paint_block(const Block& block, std::span<const Structure* const> candidates, uint32_t base, size_t depth) {
    if (crossing_.size() == depth) crossing_.emplace_back();
    const Cell cell = cull(block, candidates, base, crossing_[depth]);
    if (cell.structures.empty()) return fill(block, cell.base);

    // Along an axis where nothing changes, one layer is painted and copied.
    Block layer = block;
    int longest = 0;
    for (int axis = 0; axis < 3; axis++) {
      if (!(cell.varies & only(axis))) layer.end[axis] = layer.begin[axis] + 1;
      if (layer.size(axis) > layer.size(longest)) longest = axis;
    }
    if (layer.size(longest) == 1) return fill(block, identify(mixer_.mix(cell)));
    Block lower = layer, upper = layer;
    lower.end[longest] = upper.begin[longest] = layer.begin[longest] + layer.size(longest) / 2;
    paint_block(lower, cell.structures, cell.base, depth + 1);
    paint_block(upper, cell.structures, cell.base, depth + 1);
    if (layer.end != block.end) extrude(block, cell.varies);
  }

  // The whole block as one cell, whose sample point is the block's first.
  Cell cull(const Block& block, std::span<const Structure* const> candidates, uint32_t base,
            std::vector<const Structure*>& crossing) {
    Cell cell{{}, {}, {}, base, 0};
    for (int axis = 0; axis < 3; axis++) {
      const Samples& samples = samples_[axis];
      cell.at[axis] = samples.at[block.begin[axis]];
      cell.box.min[axis] = std::min(cell.at[axis], samples.low[block.begin[axis]]);
      cell.box.max[axis] = std::max(cell.at[axis], samples.high[block.begin[axis]]);
      for (size_t n = block.begin[axis] + 1; n < block.end[axis]; n++) {
        cell.box.min[axis] = std::min({cell.box.min[axis], samples.at[n], samples.low[n]});
        cell.box.max[axis] = std::max({cell.box.max[axis], samples.at[n], samples.high[n]});
      }
    }
    crossing.clear();
    varies_.clear();
    for (const Structure* structure : candidates) {
      const Cover cover = structure->solid->cover(cell.box);
      if (!cover.meets) continue;
      if (cover.fills()) {
        cell.base = structure->medium;
        break;
      }
      crossing.push_back(structure);
      varies_.push_back(cover.varies);
    }
    // A structure that lies directly on its own medium changes nothing.
    while (!crossing.empty() && crossing.back()->medium == cell.base) crossing.pop_back();
    for (size_t n = 0; n < crossing.size(); n++) cell.varies |= varies_[n];
    cell.structures = crossing;
    return cell;
  }

  uint32_t identify(std::span<const Share> shares) {
    if (shares.size() == 1) return shares[0].medium;
    if (scene_.media.size() + painting_.shares.size() + shares.size() > UINT32_MAX) {
      throw std::length_error("too many mixtures of media in one painting");
    }
    painting_.shares.insert(painting_.shares.end(), shares.begin(), shares.end());
    painting_.starts.push_back(uint32_t(painting_.shares.size()));
    return uint32_t(scene_.media.size() + painting_.starts.size() - 2);
  }

  uint32_t* row(size_t i, size_t j, size_t k) {
    return &painting_.ids[(i * samples_[1].at.size() + j) * samples_[2].at.size() + k];
  }

  void fill(const Block& block, uint32_t id) {
    if (id == scene_.background) return;
    for (size_t i = block.begin[0]; i < block.end[0]; i++) {
      for (size_t j = block.begin[1]; j < block.end[1]; j++) std::fill_n(row(i, j, block.begin[2]), block.size(2), id);
    }
  }

  // Copies the block's first layer along every axis that is not in `varies`.
  void extrude(const Block& block, Axes varies) {
    const auto [i0, j0, k0] = block.begin;
    for (size_t i = i0; i < block.end[0]; i++) {
      for (size_t j = j0; j < block.end[1]; j++) {
        const uint32_t* from = row(varies & only(0) ? i : i0, varies & only(1) ? j : j0, k0);
        uint32_t* to = row(i, j, k0);
        if (!(varies & only(2))) {
          std::fill_n(to, block.size(2), uint32_t{*from});
        } else if (from != to) {
          std::copy_n(from, block.size(2), to);
        }
      }
    }
  }

  const SceneSpec& scene_;
  const std::array<Samples, 3>& samples_;
  Mixer mixer_;
  Painting painting_;
  // The structures that cross the current block at each depth.
  std::deque<std::vector<const Structure*>> crossing_;
  std::vector<Axes> varies_;
};

}  // namespace

struct Scene::Parts {
  SceneSpec spec;
  BoxTree tree;
};

Scene::Scene(SceneSpec spec) {
  for (int axis = 0; axis < 3; axis++) {
    const std::optional<Range>& period = spec.periods[axis];
    if (period && (*period)[1] > (*period)[0]) spec.structures = wrap(spec.structures, axis, *period);
  }
  auto parts = std::make_unique<Parts>();
  parts->spec = std::move(spec);
  const std::vector<Structure>& structures = parts->spec.structures;
  std::vector<BoxTree::Item> items;
  for (const Structure& structure : structures) items.push_back({structure.solid->reach(), uint32_t(items.size())});
  parts->tree = BoxTree(std::move(items));
  parts_ = std::move(parts);
}

Scene::~Scene() = default;

uint32_t Scene::media_count() const { return uint32_t(parts_->spec.media.size()); }

Painting Scene::paint(int component, const std::array<Samples, 3>& samples) const {
  Box region = kNowhere;
  for (int axis = 0; axis < 3; axis++) {
    const Samples& along = samples[axis];
    for (size_t n = 0; n < along.at.size(); n++) {
      region.min[axis] = std::min({region.min[axis], along.at[n], along.low[n]});
      region.max[axis] = std::max({region.max[axis], along.at[n], along.high[n]});
    }
  }
  std::vector<const Structure*> topmost_first;
  parts_->tree.near(region, [&](uint32_t n) { topmost_first.push_back(&parts_->spec.structures[n]); });
  std::sort(topmost_first.rbegin(), topmost_first.rend());
  return Painter(parts_->spec, component, samples).paint(topmost_first);
}

}  // namespace leapwave::raster
