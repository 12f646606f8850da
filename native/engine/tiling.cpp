#include "engine/tiling.h"

namespace leapwave::engine {
namespace {

constexpr int kNarrowest = 4, kWidest = 64;

}  // namespace

Tiling::Tiling(GridShape shape, int columns, int steps)
    : shape_(shape),
      columns_(columns),
      steps_(steps),
      levels_(columns == 0 ? 1 : 2 * steps / (shape.rows / columns) + 2) {}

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
    for (int step = 0; step < steps_; step++) add_step(tile, step, {{{0, shape_.rows}, {lag, shape_.rows + lag}}});
    return tile;
  }
  const int column = int(number % size_t(columns_)), level = int(number / size_t(columns_));
  const Range u{cut(column + level), cut(column + level + 1)}, v{cut(column), cut(column + 1)};
  tile.first_step = std::max(0, (u[0] - v[1]) / 2);
  for (int step = tile.first_step; step < steps_ && 2 * step < u[1] - v[0]; step++) {
    const auto rows = [&](int phase) {
      return Range{std::max(u[0] - step, v[0] + step + phase), std::min(u[1] - step, v[1] + step + phase)};
    };
    add_step(tile, step, {rows(0), rows(1)});
  }
  return tile;
}

void Tiling::add_step(Tile& tile, int step, const std::array<Range, 2>& rows_by_phase) const {
  const size_t start = tile.slices.size();
  for (int y = rows_by_phase.front()[0]; y < rows_by_phase.back()[1]; y++) {
    int phases = 0;
    for (size_t phase = 0; phase < rows_by_phase.size(); phase++) {
      if (y >= rows_by_phase[phase][0] && y < rows_by_phase[phase][1]) phases |= 1 << phase;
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
  const int drift = shape_.periodic_x ? 1 : 0;
  return {tile.first_step * (1 + drift), (tile.end_step() - 1) * (1 + drift) + shape_.planes + drift};
}

int choose_columns(GridShape shape, double row_bytes, double cache_bytes, int threads) {
  if (shape.rows < kNarrowest) return 0;
  const auto live_rows = [&](int width) {
    return std::min(width * width / 2.0 + 2 * width, 1.0 * width * shape.planes);
  };
  int width = kWidest;
  while (width > kNarrowest && live_rows(width) * row_bytes > 0.75 * cache_bytes) width--;
  const int for_threads = threads > 1 ? 2 * threads : 1;
  return std::min(shape.rows / kNarrowest, std::max((shape.rows + width - 1) / width, for_threads));
}

}  // namespace leapwave::engine
