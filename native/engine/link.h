// How an engine reaches the other ranks of a run. No call waits, and any thread may make one.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstddef>
#include <cstring>
#include <optional>
#include <thread>
#include <vector>

namespace leapwave::engine {

using Message = std::vector<std::byte>;

// Writes over an old message. Unlike inserting into it, this is quick for a few bytes at a time.
class MessageWriter {
 public:
  explicit MessageWriter(Message old) : message_(std::move(old)) {}

  size_t size() const { return size_; }

  void put(const void* first, size_t bytes) {
    if (size_ + bytes > message_.size()) message_.resize(size_ + bytes + size_ / 8);
    std::memcpy(message_.data() + size_, first, bytes);
    size_ += bytes;
  }

  Message finish() && {
    message_.resize(size_);
    return std::move(message_);
  }

 private:
  Message message_;
  size_t size_ = 0;
};

// Longer ones are cut up, so that none holds up the others for long.
constexpr size_t kMostMessageBytes = size_t(4) << 20;

// Two ranks on a periodic axis meet at two cuts, so each way along y has its own.
enum class Channel : int { kDownward, kUpward, kOrders, kSignsOfLife };

class Link {
 public:
  virtual ~Link() = default;

  // Messages to one rank on one channel arrive in order.
  virtual void send(int rank, Channel channel, Message message) = 0;
  virtual std::optional<Message> poll(int rank, Channel channel) = 0;

  // An old message, or an empty one, to be written over. New memory costs more to touch than a message does to copy.
  virtual Message spare() = 0;
  virtual void recycle(Message message) = 0;

  // Of the messages on a channel that have yet to be taken. Asking moves them on.
  virtual size_t unsent_bytes(Channel channel) = 0;
};

// Between tries, for a wait that may last microseconds or hours. It oversleeps by a small share of the time so far.
class Patience {
 public:
  void wait() const {
    using namespace std::chrono_literals;
    const Clock::duration waited = Clock::now() - start_;
    if (waited < 1ms) return std::this_thread::yield();
    std::this_thread::sleep_for(std::min<Clock::duration>(waited / 32, 2ms));
  }

 private:
  using Clock = std::chrono::steady_clock;

  const Clock::time_point start_ = Clock::now();
};

}  // namespace leapwave::engine
