#include "binding/ranks.h"

#include <cstdlib>
#include <cstring>
#include <utility>

#include "binding/read.h"
#include "ranks/watch.h"

namespace leapwave::binding {
namespace {

using engine::Channel;
using engine::Message;

// MPI belongs to the process. Neither is destroyed at its exit, when the other ranks may be gone.
ranks::World* world = nullptr;
ranks::Watch* watch = nullptr;

ranks::World& joined() {
  if (!world) throw std::logic_error("this process has joined no ranks");
  return *world;
}

int read_rank(const Napi::Value& value) { return int(Input(value, "rank").integer(0, joined().size() - 1)); }

template <class Ready>
void wait_until(Ready ready) {
  for (const engine::Patience patience; !ready(); patience.wait()) {
    if (watch && watch->lost() >= 0) throw std::runtime_error("a rank is lost");
  }
}

// Returns why the library cannot be used, or else this rank and the number of ranks.
Napi::Value join(const Napi::CallbackInfo& info) {
  if (world) throw std::logic_error("this process has joined its ranks already");
  try {
    world = ranks::join(Input(info[0], "library").text()).release();
  } catch (const ranks::NoLibrary& reason) {
    return Napi::String::New(info.Env(), reason.what());
  }
  Napi::Object place = Napi::Object::New(info.Env());
  place["rank"] = world->rank();
  place["size"] = world->size();
  return place;
}

std::atomic<int32_t>* keep_flag(const Napi::Value& value) {
  const Input flag(value, "flag");
  flag.expect(!flag.view<int32_t>().empty(), "at least one element long");
  Napi::Persistent(value.As<Napi::Object>()).SuppressDestruct();
  return reinterpret_cast<std::atomic<int32_t>*>(flag.view<int32_t>().data());
}

void end_watch() { delete std::exchange(watch, nullptr); }

void start_watch(const Napi::CallbackInfo& info) {
  end_watch();
  watch = new ranks::Watch(joined(), {keep_flag(info[0]), keep_flag(info[1])}, Input(info[2], "timeout").number());
  info.Env().AddCleanupHook(end_watch);
}

Napi::Value lost(const Napi::CallbackInfo& info) { return Napi::Number::New(info.Env(), watch ? watch->lost() : -1); }

// The first message starts with the length of the whole. It returns once the last is on its way.
void send(const Napi::CallbackInfo& info) {
  const int rank = read_rank(info[0]);
  std::span<const std::byte> unsent = std::as_bytes(Input(info[1], "bytes").view<uint8_t>());
  const uint64_t length = unsent.size();
  std::span<const std::byte> head = std::as_bytes(std::span(&length, 1));
  do {
    const size_t count = std::min(unsent.size(), engine::kMostMessageBytes);
    Message message(head.size() + count);
    std::ranges::copy(unsent.first(count), std::ranges::copy(head, message.begin()).out);
    head = {};
    unsent = unsent.subspan(count);
    wait_until([] { return world->unsent_bytes(Channel::kOrders) <= engine::kMostMessageBytes; });
    world->send(rank, Channel::kOrders, std::move(message));
  } while (!unsent.empty());
}

void flush(const Napi::CallbackInfo&) {
  wait_until([] { return joined().unsent_bytes(Channel::kOrders) == 0; });
}

Napi::Value receive(const Napi::CallbackInfo& info) {
  const int rank = read_rank(info[0]);
  std::optional<Message> message;
  const auto next = [&] {
    wait_until([&] { return (message = world->poll(rank, Channel::kOrders)).has_value(); });
    return std::span<const std::byte>(*message);
  };
  std::span<const std::byte> part = next();
  uint64_t length;
  if (part.size() < sizeof length) throw std::logic_error("a message between ranks has no length");
  std::memcpy(&length, part.data(), sizeof length);
  part = part.subspan(sizeof length);
  Napi::Uint8Array whole = Napi::Uint8Array::New(info.Env(), length);
  for (size_t done = 0;; part = next()) {
    if (part.size() > length - done) throw std::logic_error("a message between ranks is too long");
    std::ranges::copy(part, reinterpret_cast<std::byte*>(whole.Data()) + done);
    done += part.size();
    if (done == length) return whole;
  }
}

// For a process that is about to exit with a code, and has nothing left to write. It exits in time whatever MPI does.
void close(const Napi::CallbackInfo& info) {
  const std::chrono::duration<double> timeout(Input(info[0], "timeout").number());
  const int code = int(Input(info[1], "code").integer(0, 255));
  end_watch();
  std::thread([timeout, code] {
    std::this_thread::sleep_for(timeout);
    std::_Exit(code);
  }).detach();
  wait_until([] { return joined().drain(); });
  std::exchange(world, nullptr)->close();
}

void abort(const Napi::CallbackInfo& info) {
  end_watch();
  joined().abort(int(Input(info[0], "code").integer(1, 255)));
}

}  // namespace

engine::Link* link_to_ranks() { return world; }

void export_ranks(Napi::Env env, Napi::Object exports) {
  Napi::Object ranks = Napi::Object::New(env);
  ranks["join"] = Napi::Function::New(env, join);
  ranks["watch"] = Napi::Function::New(env, start_watch);
  ranks["lost"] = Napi::Function::New(env, lost);
  ranks["send"] = Napi::Function::New(env, send);
  ranks["flush"] = Napi::Function::New(env, flush);
  ranks["receive"] = Napi::Function::New(env, receive);
  ranks["close"] = Napi::Function::New(env, close);
  ranks["abort"] = Napi::Function::New(env, abort);
  exports["ranks"] = ranks;
}

}  // namespace leapwave::binding
