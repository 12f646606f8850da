// Signs of life between the first rank and each of the others, from a thread of their own.
//
// Not every launcher ends a job whose rank has died, and none ends one whose rank has frozen or lost its network.
// The signs also carry the flags that stop a run, since a signal or a failure may reach any rank alone.
#pragma once

#include <array>
#include <atomic>
#include <condition_variable>
#include <cstdint>
#include <mutex>
#include <thread>

#include "ranks/mpi.h"

namespace leapwave::ranks {

class Watch {
 public:
  // A flag that is raised on any rank is raised on all. The first is the one that stops work at once.
  using Flags = std::array<std::atomic<int32_t>*, 2>;

  Watch(World& world, Flags flags, double timeout_seconds);
  ~Watch();

  // The first rank that has been silent for longer than the timeout, or -1. That raises the first flag.
  int lost() const { return lost_; }

 private:
  struct Peer {
    int rank;
    int64_t silent_ticks = 0;
  };

  void keep();
  void hear(Peer& peer);
  uint8_t raised() const;

  World& world_;
  const Flags flags_;
  const double most_silent_ticks_;
  std::atomic<int> lost_{-1};
  std::mutex mutex_;
  std::condition_variable ending_;
  bool ended_ = false;
  std::thread thread_;
};

}  // namespace leapwave::ranks
