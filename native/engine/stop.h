// A flag that another thread sets to end work early.
#pragma once

#include <atomic>
#include <cstdint>
#include <stdexcept>

namespace leapwave::engine {

struct Stopped : std::runtime_error {
  Stopped() : std::runtime_error("stopped") {}
};

class StopFlag {
 public:
  explicit StopFlag(const std::atomic<int32_t>* flag = nullptr) : flag_(flag) {}

  bool raised() const { return flag_ && flag_->load(std::memory_order_relaxed) != 0; }

  void check() const {
    if (raised()) throw Stopped();
  }

 private:
  const std::atomic<int32_t>* flag_;
};

}  // namespace leapwave::engine
