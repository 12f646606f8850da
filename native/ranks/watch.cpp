#include "ranks/watch.h"

namespace leapwave::ranks {
namespace {

using engine::Channel;

// Silence is counted in ticks, not by the clock, so that a job which a scheduler suspends as a whole goes on.
constexpr std::chrono::milliseconds kTick{50};
constexpr int kTicksPerSign = 5;

}  // namespace

Watch::Watch(World& world, Flags flags, double timeout_seconds)
    : world_(world),
      flags_(flags),
      most_silent_ticks_(std::chrono::duration<double>(timeout_seconds) / kTick),
      thread_(&Watch::keep, this) {}

Watch::~Watch() {
  {
    const std::lock_guard lock(mutex_);
    ended_ = true;
  }
  ending_.notify_one();
  thread_.join();
}

uint8_t Watch::raised() const { return uint8_t((*flags_[0] != 0) | (*flags_[1] != 0) << 1); }

void Watch::hear(Peer& peer) {
  peer.silent_ticks++;
  while (const std::optional<engine::Message> sign = world_.poll(peer.rank, Channel::kSignsOfLife)) {
    peer.silent_ticks = 0;
    for (size_t n = 0; n < flags_.size(); n++) {
      if (std::to_integer<int>(sign->at(0)) >> n & 1) *flags_[n] = 1;
    }
  }
  if (double(peer.silent_ticks) <= most_silent_ticks_ || lost_ >= 0) return;
  lost_ = peer.rank;
  *flags_[0] = 1;
}

void Watch::keep() {
  std::vector<Peer> peers;
  for (int rank = 0; rank < world_.size(); rank++) {
    if ((rank == 0) != (world_.rank() == 0)) peers.push_back({rank});
  }
  std::unique_lock lock(mutex_);
  uint8_t told = 0;
  for (int64_t tick = 0; !ending_.wait_for(lock, kTick, [&] { return ended_; }); tick++) {
    for (Peer& peer : peers) hear(peer);
    world_.unsent_bytes(Channel::kSignsOfLife);
    if (tick % kTicksPerSign != 0 && raised() == told) continue;
    told = raised();
    for (const Peer& peer : peers) world_.send(peer.rank, Channel::kSignsOfLife, {std::byte{told}});
  }
}

}  // namespace leapwave::ranks
