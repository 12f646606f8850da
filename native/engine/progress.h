// How far each tile of a pass has got: the first front that it, or any tile that it depends on, has yet to finish.
#pragma once

#include <atomic>
#include <climits>
#include <vector>

namespace leapwave::engine {

class Progress {
 public:
  static constexpr int kFinished = INT_MAX;

  explicit Progress(size_t tiles) : tiles_(tiles) {}

  int of(size_t tile) const { return tiles_[tile].front.load(std::memory_order_acquire); }
  void publish(size_t tile, int front) { tiles_[tile].front.store(front, std::memory_order_release); }

 private:
  struct alignas(64) Line {
    std::atomic<int> front{0};
  };

  std::vector<Line> tiles_;
};

}  // namespace leapwave::engine
