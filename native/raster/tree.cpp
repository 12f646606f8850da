#include "raster/tree.h"

#include <utility>

namespace leapwave::raster {
namespace {

constexpr uint32_t kLeafItems = 4;

// Twice the centre, finite even for an endless or empty box.
double middle(const Box& box, int axis) {
  return std::clamp(box.min[axis], -1e100, 1e100) + std::clamp(box.max[axis], -1e100, 1e100);
}

}  // namespace

BoxTree::BoxTree(std::vector<Item> items) : items_(std::move(items)) {
  if (!items_.empty()) grow(0, uint32_t(items_.size()));
}

void BoxTree::grow(uint32_t first, uint32_t last) {
  Branch branch{kNowhere, 0, first, last, 0};
  Box middles = kNowhere;
  for (uint32_t n = first; n < last; n++) {
    const Box& box = items_[n].box;
    branch.box.include(box);
    branch.axes |= items_[n].axes;
    middles.include(Point{middle(box, 0), middle(box, 1), middle(box, 2)});
  }
  const size_t place = branches_.size();
  branches_.push_back(branch);
  if (last - first > kLeafItems) {
    const Point spread = minus(middles.max, middles.min);
    const int axis = int(std::max_element(spread.begin(), spread.end()) - spread.begin());
    const uint32_t half = first + (last - first) / 2;
    std::nth_element(items_.begin() + first, items_.begin() + half, items_.begin() + last,
                     [&](const Item& a, const Item& b) { return middle(a.box, axis) < middle(b.box, axis); });
    grow(first, half);
    grow(half, last);
  }
  branches_[place].next = uint32_t(branches_.size());
}

}  // namespace leapwave::raster
