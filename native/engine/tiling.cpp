#include "engine/tiling.h"

#include <climits>

namespace leapwave::engine {
namespace {

constexpr int kNarrowest = Diamonds::kNarrowest;
constexpr int kWidest = 64;
// A diamond takes each of its rows through width / phases steps, on average. With fewer than these, it loses more to
// memory and to its edges than it gains from the second-level cache.
constexpr int kEnoughSteps = 8;
// Once it overflows that cache, little is gained past these.
constexpr int kMostStepsInThird = 12;
// Threads idle at the start and the end of a pass, for about the time of one tile.
constexpr int kTilesPerThread = 6;
constexpr int kMostFrontsAtOnce = 4;

template <class Suits>
int widest(int most, Suits suits) {
  int width = most;
  while (width > kNarrowest && !suits(width)) width--;
  return width;
}

int widest_in_cache(GridShape shape, double row_bytes, double cache_bytes, int most) {
  return widest(most, [&](double width) {
    const double live_rows = std::min(width * width / shape.phases + 2 * width, width * shape.planes);
    return live_rows * row_bytes <= 0.75 * cache_bytes;
  });
}

// A diamond can start about half its width behind the fronts of those below it, so each column holds several at once.
bool keeps_busy(GridShape shape, int width, int threads) {
  const double columns = double(shape.rows) / width;
  const double levels = double(shape.phases) * kUsualPass / width;
  const double under_way = columns * (1 + shape.planes / (2.0 * width));
  return threads == 1 || (columns >= 3 && under_way >= 2 * threads && columns * levels >= kTilesPerThread * threads);
}

}  // namespace

int tile_width(GridShape shape, double row_bytes, Caches caches, int threads) {
  int cached = widest_in_cache(shape, row_bytes, double(caches.second), kWidest);
  if (cached < kEnoughSteps * shape.phases) {
    cached =
        std::max(cached, widest_in_cache(shape, row_bytes, double(caches.third), kMostStepsInThird * shape.phases));
  }
  return widest(cached, [&](int each) { return keeps_busy(shape, each, threads); });
}

int tile_columns(GridShape shape, double row_bytes, Caches caches, int threads) {
  const int width = tile_width(shape, row_bytes, caches, threads);
  return std::min(shape.rows / kNarrowest, (shape.rows + width - 1) / width);
}

Tiling::Tiling(GridShape shape, TileSizes sizes, int steps, const std::optional<Slab>& slab)
    : shape_(shape),
      columns_(sizes.columns),
      fronts_at_once_(sizes.fronts_at_once),
      steps_(steps),
      shift_(slab ? slab->diamonds.shift : 0),
      is_ring_(!slab || shape.periodic_y),
      count_(1) {
  if (columns_ == 0) return;
  const int levels = shape.phases * steps / (shape.rows / columns_) + 2;
  count_ = size_t(levels) * size_t(columns_);
  if (slab) list_diamonds(*slab, levels);
}

// In each level the tiles at the cuts come first, so that their rows travel while the others are stepped.
void Tiling::list_diamonds(const Slab& slab, int levels) {
  const auto from_cuts = [&](Diamond diamond) {
    const int from_lower = slab.is_cut(kLower) ? diamond.position - slab.positions.first : INT_MAX;
    const int from_upper = slab.is_cut(kUpper) ? slab.positions.end - 1 - diamond.position : INT_MAX;
    return std::pair(diamond.level, std::min(from_lower, from_upper));
  };
  for (int level = 0; level < levels; level++) {
    const int first = slab.positions.first + modulo(-level - slab.positions.first, shape_.phases);
    for (int position = first; position < slab.positions.end; position += shape_.phases)
      diamonds_.push_back({level, position});
  }
  std::ranges::stable_sort(diamonds_, {}, from_cuts);
  count_ = diamonds_.size();
  for (size_t number = 0; number < count_; number++) numbers_[diamonds_[number]] = number;
  for (size_t number = 0; number < count_; number++) {
    for (Diamond parent : parents_of(diamonds_[number])) {
      const bool exists = parent.level >= 0 && (is_ring_ || slab.diamonds.positions().holds(parent.position));
      if (exists && numbers_.try_emplace(parent, diamonds_.size()).second) diamonds_.push_back(parent);
    }
  }
}

std::array<Diamond, 2> Tiling::parents_of(Diamond diamond) const {
  const auto [level, position] = diamond;
  return {Diamond{level - 1, position - (shape_.phases - 1)}, Diamond{level - 1, position + 1}};
}

std::optional<size_t> Tiling::number(Diamond diamond) const {
  const auto found = numbers_.find(diamond);
  return found == numbers_.end() ? std::nullopt : std::optional(found->second);
}

Diamond Tiling::diamond(size_t number) const {
  if (!diamonds_.empty()) return diamonds_[number];
  const int level = int(number / size_t(columns_));
  return {level, shape_.phases * int(number % size_t(columns_)) + (shape_.phases - 1) * level};
}

std::vector<size_t> Tiling::parents(size_t tile) const {
  if (!diamonds_.empty()) {
    std::vector<size_t> found;
    for (Diamond parent : parents_of(diamonds_[tile])) {
      if (const std::optional<size_t> known = number(parent)) found.push_back(*known);
    }
    return found;
  }
  const size_t columns = size_t(columns_);
  if (columns == 0 || tile < columns) return {};
  const size_t level_below = (tile / columns - 1) * columns;
  return {tile - columns, level_below + (tile + 1) % columns};
}

Tile Tiling::tile(size_t number) const {
  if (columns_ > 0) return tile(diamond(number));
  Tile tile;
  const int lag = shape_.periodic_y ? 1 : 0;
  for (int step = 0; step < steps_; step++) {
    add_step(tile, step, [&](int phase) { return Range{lag * phase, shape_.rows + lag * phase}; });
  }
  return tile;
}

Tile Tiling::tile(Diamond diamond) const {
  const int column = (diamond.position - (shape_.phases - 1) * diamond.level) / shape_.phases;
  const Range u{cut(column + diamond.level), cut(column + diamond.level + 1)};
  const Range v{cut(column), cut(column + 1)};
  Tile tile;
  tile.first_step = std::max(0, (u.first - v.end) / shape_.phases);
  for (int step = tile.first_step; step < steps_ && shape_.phases * step < u.end - v.first; step++) {
    add_step(tile, step, [&](int phase) {
      const int lean = (shape_.phases - 1) * step + phase;
      return Range{std::max(u.first - step, v.first + lean), std::min(u.end - step, v.end + lean)};
    });
  }
  return tile;
}

template <class Rows>
void Tiling::add_step(Tile& tile, int step, Rows rows) const {
  const size_t start = tile.slices.size();
  for (int y = rows(0).first; y < rows(shape_.phases - 1).end; y++) {
    int phases = 0;
    for (int phase = 0; phase < shape_.phases; phase++) {
      if (y >= rows(phase).first && y < rows(phase).end) phases |= kPhases[phase];
    }
    const int row = modulo(y, shape_.rows);
    if (!is_ring_ && row != y) continue;
    kernels::Slice* last = tile.slices.size() > start ? &tile.slices.back() : nullptr;
    if (last && last->end_row == row && last->phases == phases) {
      last->end_row++;
    } else if (phases) {
      tile.slices.push_back({.step = step, .plane = 0, .first_row = row, .end_row = row + 1, .phases = phases});
    }
  }
  tile.step_starts.push_back(tile.slices.size());
}

Range Tiling::fronts(const Tile& tile) const {
  if (tile.slices.empty()) return {0, 0};
  const int drift = this->drift();
  return {tile.first_step * (1 + drift), (tile.end_step() - 1) * (1 + drift) + shape_.planes + drift};
}

TileSizes tile_sizes(GridShape shape, double row_bytes, Caches caches, int columns) {
  const double plane_bytes = row_bytes * shape.rows / std::max(columns, 1);
  // A step also reads the planes on either side, but only a part of each.
  const double planes_in_second = double(caches.second) / plane_bytes - 1;
  // More than a small share of the planes would hold up the tiles that wait for this one.
  const int most = std::clamp(shape.planes / 8, 1, kMostFrontsAtOnce);
  return {columns, int(std::clamp<double>(planes_in_second, 1, most))};
}

}  // namespace leapwave::engine
