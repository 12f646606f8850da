// Runs of coefficient vectors, kept once each, so that a uniform region streams nothing but its fields.
#pragma once

#include <algorithm>
#include <cstdint>
#include <mutex>
#include <stdexcept>
#include <string_view>
#include <unordered_map>
#include <vector>

#include "engine/buffer.h"

namespace leapwave::engine {

class VectorPool {
 public:
  explicit VectorPool(int lanes) : lanes_(size_t(lanes)) {}

  // Where these values start, in vectors. Any thread may call it.
  uint32_t intern(const std::vector<float>& values) {
    const std::string_view bytes(reinterpret_cast<const char*>(values.data()), values.size() * sizeof(float));
    const size_t hash = std::hash<std::string_view>()(bytes);
    const std::lock_guard lock(mutex_);
    const auto [entry, is_new] = starts_.try_emplace(hash, 0);
    const size_t known = entry->second * lanes_;
    if (!is_new && known + values.size() <= values_.size() &&
        bytes == std::string_view(reinterpret_cast<const char*>(values_.data() + known), bytes.size())) {
      return entry->second;
    }
    if (values_.size() / lanes_ > UINT32_MAX) throw std::length_error("too many distinct coefficients");
    entry->second = uint32_t(values_.size() / lanes_);
    values_.insert(values_.end(), values.begin(), values.end());
    return entry->second;
  }

  Buffer<float> aligned_copy() const {
    Buffer<float> copy(values_.size());
    std::copy(values_.begin(), values_.end(), copy.data());
    return copy;
  }

 private:
  const size_t lanes_;
  std::mutex mutex_;
  std::vector<float> values_;
  std::unordered_map<size_t, uint32_t> starts_;
};

}  // namespace leapwave::engine
