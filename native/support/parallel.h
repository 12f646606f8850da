// Fork and join on native threads.
#pragma once

#include <algorithm>
#include <atomic>
#include <cstddef>
#include <exception>
#include <mutex>
#include <system_error>
#include <thread>
#include <vector>

namespace leapwave {

// Calls work(task, worker) for every task below `count`, handing tasks out in rising order. `worker` is below
// `threads`, and the caller is worker 0. The first exception ends the hand-out and is thrown again to the caller.
template <class Work>
void parallel_for(size_t count, int threads, Work work) {
  std::atomic<size_t> next{0};
  std::exception_ptr failure;
  std::once_flag failed;
  auto take_tasks = [&](int worker) {
    try {
      for (size_t task; (task = next.fetch_add(1)) < count;) work(task, worker);
    } catch (...) {
      std::call_once(failed, [&] { failure = std::current_exception(); });
      next = count;
    }
  };
  std::vector<std::thread> others;
  others.reserve(size_t(std::max(threads, 1)));
  try {
    for (int worker = 1; worker < threads && size_t(worker) < count; worker++) others.emplace_back(take_tasks, worker);
  } catch (const std::system_error&) {
    // The system has no more threads to give; those that did start share the tasks.
  }
  take_tasks(0);
  for (std::thread& other : others) other.join();
  if (failure) std::rethrow_exception(failure);
}

}  // namespace leapwave
