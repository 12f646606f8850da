// What the ranks of a run tell their neighbours between passes.
#pragma once

#include <array>
#include <span>
#include <vector>

#include "engine/link.h"
#include "engine/slab.h"
#include "engine/stop.h"

namespace leapwave::engine {

using Spans = std::vector<std::span<std::byte>>;

class Neighbours {
 public:
  Neighbours(const Slab& slab, Link& link, StopFlag stop) : slab_(slab), link_(link), stop_(stop) {}

  // For values that two ranks hold, and that one of them has set while the other has left zeros. Both then have all.
  void merge(const std::array<Spans, 2>& shared) const;

  // For sums that each rank adds to in its turn, so that they round as one process's do.
  void take_from_lower(std::span<double> sums) const;
  void pass_to_upper(std::span<double> sums) const;

 private:
  // Sends the outgoing values to each side, and sets in the incoming ones each bit that is set in what comes from it.
  void trade(const std::array<Spans, 2>& outgoing, const std::array<Spans, 2>& incoming) const;

  const Slab& slab_;
  Link& link_;
  const StopFlag stop_;
};

}  // namespace leapwave::engine
