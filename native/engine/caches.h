// The caches of this CPU, found at run time.
#pragma once

namespace leapwave::engine {

// Bytes for each core, where cores share a cache.
struct Caches {
  double second, third;
};

Caches find_caches();

}  // namespace leapwave::engine
