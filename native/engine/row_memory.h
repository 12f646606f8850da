// All that a step changes in a row, as it lies in memory. Two ranks that hold a row list the same values in the same
// order, and may copy them at any phase of a step.
#pragma once

#include <cstddef>
#include <span>

#include "engine/layout.h"
#include "engine/link.h"
#include "kernels/view.h"

namespace leapwave::engine {

// With tensors, the row above completes a row's Ey, and may do so in another tile. So Ey is copied apart.
enum RowPart : int { kEy = 1, kRest = 2, kWholeRow = 3 };

class RowMemory {
 public:
  RowMemory(const kernels::View& view, const Layout& layout)
      : view_(view), layout_(layout), lanes_(size_t(layout.lanes)) {}

  // `parts` are bits of RowPart.
  void append(int i, int j, int parts, MessageWriter& message) const;

  // Takes its values off the front of `unread`. Throws if there are too few.
  void take(int i, int j, int parts, std::span<const std::byte>& unread) const;

 private:
  // Each of these calls visit(the first of some floats, their count).
  template <class Visit>
  void each_span(int i, int j, int parts, Visit visit) const;
  template <class Visit>
  void each_field(size_t row, int parts, Visit visit) const;
  template <class Visit>
  void each_medium(size_t row, Visit visit) const;
  template <class Visit>
  void each_edge(int i, int j, int component, Visit visit) const;

  const kernels::View& view_;
  const Layout& layout_;
  const size_t lanes_;
};

}  // namespace leapwave::engine
