// Reading and adding the mixtures of a painting.
#pragma once

#include <span>
#include <stdexcept>

#include "raster/scene.h"

namespace leapwave::raster {

// Returns the new mixture's id in a scene of `media` media.
inline uint32_t add_mixture(Painting& painting, size_t media, std::span<const Share> shares) {
  if (media + painting.shares.size() + shares.size() >= UINT32_MAX) {
    throw std::length_error("too many mixtures of media in one painting");
  }
  painting.shares.insert(painting.shares.end(), shares.begin(), shares.end());
  painting.starts.push_back(uint32_t(painting.shares.size()));
  return uint32_t(media + painting.starts.size() - 2);
}

// Replaces `shares` with those of a medium or a mixture.
inline void read_shares(const Painting& painting, size_t media, uint32_t id, std::vector<Share>& shares) {
  if (id < media) return shares.assign(1, {id, 1});
  const Share* all = painting.shares.data();
  shares.assign(all + painting.starts[id - media], all + painting.starts[id - media + 1]);
}

}  // namespace leapwave::raster
