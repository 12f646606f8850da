#include "engine/tiling.h"

namespace leapwave::engine {
namespace {

constexpr int kNarrowest = 4, kWidest = 64;
// Diamonds narrower than this lose more to memory and to their edges than they gain from the second-level cache.
constexpr int kWideEnough = 16;
// Once they overflow that cache, little is gained past this width.
constexpr int kWidestInThird = 24;
// Threads idle at the start and the end of a pass, for about the time of one tile.
constexpr int kTilesPerThread = 6;

}  // namespace

Tiling::Tiling(GridShape shape, int columns, int steps)
    : shape_(shape),
      columns_(columns),
      steps_(steps),
      levels_(columns == 0 ? 1 : shape.phases * steps / (shape.rows / columns) + 2) {}

std::vector<size_t> Tiling::parents(size_t tile) const {
  const size_t columns = size_t(columns_);
  if (columns == 0 || tile < columns) return {};
  const size_t level_below = (tile / columns - 1) * columns;
  return {tile - columns, level_below + (tile + 1) % columns};
}

Tile Tiling::tile(size_t number) const {
  Tile tile;
  if (columns_ == 0) {
    const int lag = shape_.periodic_y ? 1 : 0;
    for (int step = 0; step < steps_; step++) {
      add_step(tile, step, [&](int phase) { return Range{lag * phase, shape_.rows + lag * phase}; });
    }
    return tile;
  }
  const int column = int(number % size_t(columns_)), level = int(number / size_t(columns_));
  const Range u{cut(column + level), cut(column + level + 1)}, v{cut(column), cut(column + 1)};
  tile.first_step = std::max(0, (u[0] - v[1]) / shape_.phases);
  for (int step = tile.first_step; step < steps_ && shape_.phases * step < u[1] - v[0]; step++) {
    add_step(tile, step, [&](int phase) {
      const int lean = (shape_.phases - 1) * step + phase;
      return Range{std::max(u[0] - step, v[0] + lean), std::min(u[1] - step, v[1] + lean)};
    });
  }
  return tile;
}

template <class Rows>
void Tiling::add_step(Tile& tile, int step, Rows rows) const {
  const size_t start = tile.slices.size();
  for (int y = rows(0)[0], end = rows(shape_.phases - 1)[1]; y < end; y++) {
    int phases = 0;
    for (int phase = 0; phase < shape_.phases; phase++) {
      if (y >= rows(phase)[0] && y < rows(phase)[1]) phases |= 1 << phase;
    }
    const int row = y % shape_.rows;
    if (tile.slices.size() > start && tile.slices.back().end_row == row && tile.slices.back().phases == phases) {
      tile.slices.back().end_row++;
    } else if (phases) {
      tile.slices.push_back({step, 0, row, row + 1, phases});
    }
  }
  tile.step_starts.push_back(tile.slices.size());
}

std::array<int, 2> Tiling::fronts(const Tile& tile) const {
  if (tile.slices.empty()) return {0, 0};
  const int drift = this->drift();
  return {tile.first_step * (1 + drift), (tile.end_step() - 1) * (1 + drift) + shape_.planes + drift};
}

int choose_columns(GridShape shape, double row_bytes, Caches caches, int threads) {
  if (shape.rows < kNarrowest) return 0;
  const auto widest = [&](int most, auto suits) {
    int width = most;
    while (width > kNarrowest && !suits(width)) width--;
    return width;
  };
  const auto fits = [&](double cache_bytes) {
    return [=](int width) {
      const double live_rows = std::min(width * width / 2.0 + 2 * width, 1.0 * width * shape.planes);
      return live_rows * row_bytes <= 0.75 * cache_bytes;
    };
  };
  const int in_second = widest(kWidest, fits(caches.second));
  const int cached =
      in_second >= kWideEnough ? in_second : std::max(in_second, widest(kWidestInThird, fits(caches.third)));
  // A diamond can start about half its width behind the fronts of those below it, so each column holds several at once.
  const int shared = widest(cached, [&](int width) {
    const double columns = double(shape.rows) / width, levels = double(shape.phases) * kUsualPass / width;
    const double under_way = columns * (1 + shape.planes / (2.0 * width));
    return threads == 1 || (columns >= 3 && under_way >= 2 * threads && columns * levels >= kTilesPerThread * threads);
  });
  return std::min(shape.rows / kNarrowest, (shape.rows + shared - 1) / shared);
}

}  // namespace leapwave::engine
