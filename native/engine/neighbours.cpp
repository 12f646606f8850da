#include "engine/neighbours.h"

#include <functional>
#include <stdexcept>

#include "engine/exchange.h"

namespace leapwave::engine {

namespace {

constexpr size_t kMessageBytes = 512 << 10;
constexpr size_t kMostUnsentBytes = 4 * kMessageBytes;

// Some spans, as one stream of bytes.
class Cursor {
 public:
  explicit Cursor(const Spans& spans) : spans_(spans) { move_on(); }

  bool done() const { return rest_.empty(); }

  // Some of the next bytes.
  std::span<std::byte> take(size_t most) {
    const std::span<std::byte> some = rest_.first(std::min(most, rest_.size()));
    rest_ = rest_.subspan(some.size());
    move_on();
    return some;
  }

 private:
  void move_on() {
    while (rest_.empty() && next_ < spans_.size()) rest_ = spans_[next_++];
  }

  const Spans& spans_;
  size_t next_ = 0;
  std::span<std::byte> rest_;
};

Message filled(Message old, Cursor& from) {
  MessageWriter message(std::move(old));
  while (!from.done() && message.size() < kMessageBytes) {
    const std::span<std::byte> some = from.take(kMessageBytes - message.size());
    message.put(some.data(), some.size());
  }
  return std::move(message).finish();
}

void set_bits(std::span<const std::byte> unread, Cursor& to) {
  while (!unread.empty()) {
    const std::span<std::byte> some = to.take(unread.size());
    if (some.empty()) throw std::logic_error("two ranks record other points in a row");
    std::transform(some.begin(), some.end(), unread.begin(), some.begin(), std::bit_or<>());
    unread = unread.subspan(some.size());
  }
}

}  // namespace

// A message moves only while its sender calls the link, so this returns once the last has been taken.
void Neighbours::trade(const std::array<Spans, 2>& outgoing, const std::array<Spans, 2>& incoming) const {
  std::array unsent{Cursor(outgoing[kLower]), Cursor(outgoing[kUpper])};
  std::array awaited{Cursor(incoming[kLower]), Cursor(incoming[kUpper])};
  const auto move_one = [&](Side side) {
    if (!unsent[side].done() && link_.unsent_bytes(channel_to(side)) < kMostUnsentBytes) {
      link_.send(slab_.neighbour(side), channel_to(side), filled(link_.spare(), unsent[side]));
      return true;
    }
    if (awaited[side].done()) return false;
    std::optional<Message> message = link_.poll(slab_.neighbour(side), channel_from(side));
    if (!message) return false;
    set_bits(*message, awaited[side]);
    link_.recycle(std::move(*message));
    return true;
  };
  const auto is_done = [&](Side side) {
    return link_.unsent_bytes(channel_to(side)) == 0 && unsent[side].done() && awaited[side].done();
  };
  const auto all_done = [&] { return std::ranges::count_if(kSides, is_done) == 2; };
  while (!all_done()) {
    for (const Patience patience; std::ranges::count_if(kSides, move_one) == 0 && !all_done(); patience.wait())
      stop_.check();
  }
}

void Neighbours::merge(const std::array<Spans, 2>& shared) const { trade(shared, shared); }

void Neighbours::take_from_lower(std::span<double> sums) const {
  if (slab_.rank > 0) trade({}, {Spans{std::as_writable_bytes(sums)}, Spans{}});
}

void Neighbours::pass_to_upper(std::span<double> sums) const {
  if (slab_.rank + 1 < slab_.ranks) trade({Spans{}, Spans{std::as_writable_bytes(sums)}}, {});
}

}  // namespace leapwave::engine
