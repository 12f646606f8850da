// Where to cut a grid between ranks, so that they take the same time and about the same memory.
#pragma once

#include <vector>

#include "engine/footprint.h"
#include "engine/slab.h"

namespace leapwave::engine {

struct Team {
  int ranks;
  int threads;  // of each
  // What the first rank holds beside its rows.
  double first_rank_bytes;
};

struct Share {
  Range positions;
  double work, bytes;
};

struct Cuts {
  Diamonds diamonds;
  // Fewer than the ranks where the rows are too few for them, and none if they are too few for two.
  std::vector<Share> shares;
};

Cuts cut_between(const Profile& profile, const Team& team);

}  // namespace leapwave::engine
