#include "raster/strips.h"

#include <numeric>

namespace leapwave::raster {
namespace {

// Strips are widened until a box lies in at most this many on average, which bounds the memory.
constexpr size_t kMostStripsPerBox = 8;

}  // namespace

Strips::Strips(std::span<const Box> boxes, int along) : along_(along) {
  std::vector<Entry> all;
  for (const Box& box : boxes) {
    all.push_back({box.max[along], box.min[1 - along], box.max[1 - along], uint32_t(all.size())});
    borders_.push_back(box.min[1 - along]);
  }
  std::sort(all.begin(), all.end(), [](const Entry& a, const Entry& b) { return a.end > b.end; });
  std::sort(borders_.begin(), borders_.end());
  const auto listed = [&] {
    size_t count = 0;
    for (const Entry& entry : all) count += strip_of(entry.high) - strip_of(entry.low) + 1;
    return count;
  };
  while (listed() > kMostStripsPerBox * all.size()) {
    for (size_t n = 0; n < borders_.size() / 2; n++) borders_[n] = borders_[2 * n + 1];
    borders_.resize(borders_.size() / 2);
  }

  const auto each_place = [&](auto visit) {
    for (const Entry& entry : all) {
      for (size_t strip = strip_of(entry.low), last = strip_of(entry.high); strip <= last; strip++) visit(strip, entry);
    }
  };
  starts_.assign(borders_.size() + 2, 0);
  each_place([&](size_t strip, const Entry&) { starts_[strip + 1]++; });
  std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
  entries_.resize(starts_.back());
  std::vector<size_t> next = starts_;
  each_place([&](size_t strip, const Entry& entry) { entries_[next[strip]++] = entry; });
}

}  // namespace leapwave::raster
