#include "engine/exchange.h"

#include <cstring>
#include <stdexcept>

namespace leapwave::engine {
namespace {

// A message is worth its overhead, and is still in the second-level cache when it is stored.
constexpr size_t kMessageBytes = 256 << 10;
// More would hold up the tiles that wait for them.
constexpr int kMostPlanesAtOnce = 16;
// A slow link may fall behind by a message, and by this share of the fields.
constexpr double kBacklogShare = 0.02;
constexpr std::chrono::microseconds kListeningInterval{20};

struct Header {
  int level;   // negative ends the pass
  int offset;  // of the position, from the cut
  Range planes;
  int front;
};

MessageWriter headed(Message old, const Header& header) {
  MessageWriter message(std::move(old));
  message.put(&header, sizeof header);
  return message;
}

void widen(Range& range, Range more) {
  if (more.size() == 0) return;
  range = range.size() == 0 ? more : Range{std::min(range.first, more.first), std::max(range.end, more.end)};
}

}  // namespace

Exchange::Exchange(const kernels::View& view, const Layout& layout, const Slab& slab, const Tiling& tiling,
                   Progress& progress, Link& link, StopFlag stop)
    : memory_(view, layout),
      slab_(slab),
      tiling_(tiling),
      progress_(progress),
      link_(link),
      stop_(stop),
      planes_(layout.cells[0]),
      most_unsent_bytes_(kMostMessageBytes +
                         size_t(kBacklogShare * double(layout.rows() * layout.row_stride * sizeof(float)))) {
  for (Side side : kSides) inboxes_[side].open = slab.is_cut(side);
}

std::vector<Exchange::Written> Exchange::written_by(const Tile& tile, Side side) const {
  std::map<int, Written> rows;
  const auto note = [&](int row, Range Written::*part, Range planes) {
    if (slab_.shares(side, row)) widen(rows.try_emplace(row, Written{row, {}, {}}).first->second.*part, planes);
  };
  for (const kernels::Slice& slice : tile.slices) {
    for (int phase = 0; phase < slab_.diamonds.phases; phase++) {
      const Range planes = tiling_.planes(slice.step, phase);
      for (int row = slice.first_row; (slice.phases & kPhases[phase]) && row < slice.end_row; row++) {
        note(row, &Written::rest, planes);
        if (kPhases[phase] == kernels::kElectric) note(row, &Written::ey, planes);
        if (kPhases[phase] == kernels::kCoupled) note(modulo(row - 1, slab_.diamonds.rows), &Written::ey, planes);
      }
    }
  }
  std::vector<Written> all;
  for (auto& [row, written] : rows) {
    // Other tiles read only what the last step left, whose phases start within two planes of each other.
    for (Range* planes : {&written.ey, &written.rest})
      planes->first = std::max(planes->first, planes->end - planes_ - 2);
    all.push_back(written);
  }
  return all;
}

template <class Visit>
void Exchange::each_row(const std::vector<Written>& rows, Range planes, Visit visit) const {
  for (int plane = planes.first; plane < planes.end; plane++) {
    for (const auto& [row, ey, rest] : rows) {
      const int parts = (ey.holds(plane) ? kEy : 0) | (rest.holds(plane) ? kRest : 0);
      if (parts) visit(plane % planes_, row, parts);
    }
  }
}

template <class Holds>
void Exchange::wait_while(Holds holds) {
  for (const Patience patience; holds(); patience.wait()) {
    stop_.check();
    listen();
  }
}

Exchange::Outbox::Outbox(Exchange& exchange, size_t number, const Tile& tile)
    : exchange_(exchange), diamond_(exchange.tiling_.diamond(number)), steps_{tile.first_step, tile.end_step()} {
  const Slab& slab = exchange.slab_;
  for (Side side : kSides) {
    if (!slab.is_cut(side)) continue;
    Stream stream{side, exchange.written_by(tile, side), {}};
    for (const Written& written : stream.rows) {
      widen(stream.unsent, written.ey);
      widen(stream.unsent, written.rest);
    }
    const int child = diamond_.position + (side == kLower ? -1 : slab.diamonds.phases - 1);
    if (!stream.rows.empty() || !slab.positions.holds(child)) streams_.push_back(std::move(stream));
  }
}

// Front f takes plane f - t through step t, and completes Ex of the plane before. A child's front reads one plane on.
int Exchange::Outbox::send_before(int done) {
  const bool finished = done == Progress::kFinished;
  int least = done;
  for (Stream& stream : streams_) {
    const int complete = finished ? stream.unsent.end : done - steps_.end;
    while (stream.unsent.first + stream.planes_at_once <= complete) {
      const int end = stream.unsent.first + stream.planes_at_once;
      send(stream, end, std::max(0, end + steps_.first - 1));
    }
    if (finished) send(stream, std::max(stream.unsent.first, complete), done);
    least = std::min(least, stream.front);
  }
  return least;
}

void Exchange::Outbox::send(Stream& stream, int end_plane, int front) {
  const Range planes{stream.unsent.first, end_plane};
  const int offset = diamond_.position - exchange_.slab_.cut(stream.side);
  Link& link = exchange_.link_;
  MessageWriter message =
      headed(stream.rows.empty() ? Message() : link.spare(), {diamond_.level, offset, planes, front});
  exchange_.each_row(stream.rows, planes,
                     [&](int i, int j, int parts) { exchange_.memory_.append(i, j, parts, message); });
  const size_t fitting = kMessageBytes * size_t(planes.size()) / message.size();
  stream.planes_at_once = int(std::clamp<size_t>(fitting, 1, kMostPlanesAtOnce));
  stream.unsent.first = end_plane;
  stream.front = front;

  const Channel channel = channel_to(stream.side);
  exchange_.wait_while([&] { return link.unsent_bytes(channel) > exchange_.most_unsent_bytes_; });
  link.send(exchange_.slab_.neighbour(stream.side), channel, std::move(message).finish());
}

void Exchange::listen() {
  if (Clock::now() < next_listen_.load(std::memory_order_relaxed)) return;
  const std::unique_lock lock(listening_, std::try_to_lock);
  if (!lock) return;
  for (Side side : kSides) {
    link_.unsent_bytes(channel_to(side));
    while (inboxes_[side].open) {
      std::optional<Message> message = link_.poll(slab_.neighbour(side), channel_from(side));
      if (!message) break;
      store(side, *message);
      link_.recycle(std::move(*message));
    }
  }
  next_listen_.store(Clock::now() + kListeningInterval, std::memory_order_relaxed);
}

void Exchange::store(Side side, const Message& message) {
  Inbox& inbox = inboxes_[side];
  Header header;
  if (message.size() < sizeof header) throw std::logic_error("a message between ranks has no header");
  std::memcpy(&header, message.data(), sizeof header);
  if (header.level < 0) {
    inbox.open = false;
    return;
  }
  const Diamond diamond{header.level, slab_.cut(side) + header.offset};
  const auto [rows, is_new] = inbox.under_way.try_emplace(diamond);
  if (is_new) rows->second = written_by(tiling_.tile(diamond), side);
  std::span<const std::byte> unread = std::span(message).subspan(sizeof header);
  each_row(rows->second, header.planes, [&](int i, int j, int parts) { memory_.take(i, j, parts, unread); });
  if (!unread.empty()) throw std::logic_error("two ranks keep other state in a row");
  if (header.front == Progress::kFinished) inbox.under_way.erase(rows);
  if (const std::optional<size_t> number = tiling_.number(diamond)) progress_.publish(*number, header.front);
}

void Exchange::finish() {
  for (Side side : kSides) {
    if (slab_.is_cut(side)) link_.send(slab_.neighbour(side), channel_to(side), headed({}, {-1, 0, {}, 0}).finish());
  }
  wait_while([&] { return inboxes_[kLower].open || inboxes_[kUpper].open; });
}

}  // namespace leapwave::engine
