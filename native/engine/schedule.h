// How well the tiles of a pass share out, found without running them.
#pragma once

#include "engine/tiling.h"

namespace leapwave::engine {

// The share of their time that `threads` threads would work, and not wait, if they took tiles as run_pass does and
// every row cost the same.
double busy_share(const Tiling& tiling, int threads);

}  // namespace leapwave::engine
