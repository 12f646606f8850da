// A tree of bounding boxes over a fixed list of items.
#pragma once

#include <cstdint>

#include "raster/shape.h"

namespace leapwave::raster {

class BoxTree {
 public:
  struct Item {
    Box box;
    uint32_t index;
    // A mask of the caller's own. A branch has the union of its items' masks.
    Axes axes = 0;
  };

  BoxTree() = default;
  explicit BoxTree(std::vector<Item> items);

  // Visits the items that `accept(box, axes)` takes, if it also takes all the branches above them.
  template <class Accept, class Visit>
  void walk(Accept accept, Visit visit) const {
    for (size_t place = 0; place < branches_.size();) {
      const Branch& branch = branches_[place];
      if (!accept(branch.box, branch.axes)) {
        place = branch.next;
      } else if (++place == branch.next) {
        for (uint32_t n = branch.first; n < branch.last; n++) {
          if (accept(items_[n].box, items_[n].axes)) visit(items_[n]);
        }
      }
    }
  }

  // Visits the index of each item that meets a box.
  template <class Visit>
  void near(const Box& box, Visit visit) const {
    walk([&](const Box& other, Axes) { return other.meets(box); }, [&](const Item& item) { visit(item.index); });
  }

 private:
  // Its halves follow it in the list, and `next` is the branch after them.
  struct Branch {
    Box box;
    Axes axes;
    uint32_t first, last, next;
  };

  void grow(uint32_t first, uint32_t last);

  std::vector<Item> items_;
  std::vector<Branch> branches_;
};

}  // namespace leapwave::raster
