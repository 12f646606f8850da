#include "binding/signals.h"

#include <atomic>
#include <chrono>
#include <csignal>
#include <cstdint>

#include "binding/read.h"

namespace leapwave::binding {
namespace {

// `npx` passes on the Ctrl-C that the terminal has already sent, so only a later one means "end at once".
constexpr int64_t kSecondSignalMs = 1000;

// Signals belong to the process, and a handler may touch only lock-free atomics.
std::atomic<std::atomic<int32_t>*> stop_flag{nullptr};
std::atomic<int64_t> first_signal_ms{0};

void on_signal(int number) {
  using namespace std::chrono;
  const int64_t now = duration_cast<milliseconds>(steady_clock::now().time_since_epoch()).count();
  int64_t first = 0;
  if (!first_signal_ms.compare_exchange_strong(first, now) && now - first > kSecondSignalMs) {
    std::signal(number, SIG_DFL);
    std::raise(number);
    return;
  }
  // Some systems forget a handler once it has run.
  std::signal(number, on_signal);
  if (std::atomic<int32_t>* flag = stop_flag.load()) flag->store(1);
}

void stop_on_signals(const Napi::CallbackInfo& info) {
  const Input stop(info[0], "stop");
  const std::span<int32_t> flag = stop.view<int32_t>();
  stop.expect(!flag.empty(), "at least one element long");
  Napi::Persistent(info[0].As<Napi::Object>()).SuppressDestruct();
  stop_flag = reinterpret_cast<std::atomic<int32_t>*>(flag.data());
  info.Env().AddCleanupHook([] { stop_flag = nullptr; });
  std::signal(SIGINT, on_signal);
  std::signal(SIGTERM, on_signal);
#ifdef SIGHUP
  std::signal(SIGHUP, on_signal);
  if (info[1].ToBoolean()) std::signal(SIGUSR1, on_signal);
#endif
}

}  // namespace

void export_signals(Napi::Env env, Napi::Object exports) {
  exports.Set("stopOnSignals", Napi::Function::New(env, stop_on_signals));
}

}  // namespace leapwave::binding
