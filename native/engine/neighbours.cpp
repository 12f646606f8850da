#include "engine/neighbours.h"

#include <functional>
#include <stdexcept>
#include <utility>

#include "engine/exchange.h"

namespace leapwave::engine {

void Neighbours::send(Side side, const Spans& spans) const {
  size_t left = 0;
  for (std::span<std::byte> span : spans) left += span.size();
  Message message;
  for (std::span<std::byte> span : spans) {
    while (!span.empty()) {
      if (message.empty()) message.reserve(std::min(left, kMostMessageBytes));
      const size_t count = std::min(span.size(), kMostMessageBytes - message.size());
      message.insert(message.end(), span.data(), span.data() + count);
      span = span.subspan(count);
      left -= count;
      if (left > 0 && message.size() < kMostMessageBytes) continue;
      link_.send(slab_.neighbour(side), channel_to(side), std::exchange(message, {}));
    }
  }
}

void Neighbours::receive(Side side, const Spans& spans) const {
  std::optional<Message> message;
  std::span<const std::byte> unread;
  for (std::span<std::byte> span : spans) {
    while (!span.empty()) {
      if (unread.empty()) {
        const Patience patience;
        for (; !(message = link_.poll(slab_.neighbour(side), channel_from(side))); patience.wait()) stop_.check();
        unread = *message;
      }
      const size_t count = std::min(span.size(), unread.size());
      std::transform(span.data(), span.data() + count, unread.data(), span.data(), std::bit_or<>());
      span = span.subspan(count);
      unread = unread.subspan(count);
    }
  }
  if (!unread.empty()) throw std::logic_error("two ranks record other points in a row");
}

void Neighbours::merge(const std::array<Spans, 2>& shared) const {
  for (Side side : kSides) send(side, shared[side]);
  for (Side side : kSides) receive(side, shared[side]);
  // A message moves only while its sender calls the link, and the transforms come next.
  const auto is_unsent = [&](Side side) { return link_.unsent_bytes(channel_to(side)) > 0; };
  for (const Patience patience; std::ranges::any_of(kSides, is_unsent); patience.wait()) stop_.check();
}

void Neighbours::take_from_lower(std::span<double> sums) const {
  if (slab_.rank > 0) receive(kLower, {std::as_writable_bytes(sums)});
}

void Neighbours::pass_to_upper(std::span<double> sums) const {
  if (slab_.rank + 1 == slab_.ranks) return;
  send(kUpper, {std::as_writable_bytes(sums)});
  for (const Patience patience; link_.unsent_bytes(channel_to(kUpper)) > 0; patience.wait()) stop_.check();
}

}  // namespace leapwave::engine
