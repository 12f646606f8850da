// Keeps the rows at a cut the same on both ranks, while the tiles of one pass run.
//
// Tiles that write a row depend on each other in turn. So a tile sends the shared rows that it has written, a few
// planes at a time, and with them the front that its children may go up to. The other rank may store them as soon as
// they come: whatever read the old values has finished, or the tile could not have run. Children on the tile's own rank
// keep to that front too, so that no plane changes before it is sent.
#pragma once

#include <array>
#include <atomic>
#include <map>
#include <mutex>

#include "engine/link.h"
#include "engine/progress.h"
#include "engine/row_memory.h"
#include "engine/stop.h"
#include "engine/tiling.h"

namespace leapwave::engine {

constexpr Channel channel_to(Side side) { return side == kLower ? Channel::kDownward : Channel::kUpward; }
constexpr Channel channel_from(Side side) { return side == kLower ? Channel::kUpward : Channel::kDownward; }

class Exchange {
  // The planes of a shared row that a tile sends. They go on past the end of a periodic x axis, as the fronts do.
  struct Written {
    int row;
    Range ey, rest;
  };

 public:
  // What one tile has yet to send.
  class Outbox {
   public:
    Outbox(Exchange& exchange, size_t number, const Tile& tile);

    // Sends what is due once the fronts before `done` are, and returns the front that children may go up to.
    int send_before(int done);

   private:
    struct Stream {
      Side side;
      std::vector<Written> rows;
      Range unsent;  // planes
      int planes_at_once = 1;
      int front = 0;
    };

    void send(Stream& stream, int end_plane, int front);

    Exchange& exchange_;
    const Diamond diamond_;
    const Range steps_;
    std::vector<Stream> streams_;
  };

  Exchange(const kernels::View& view, const Layout& layout, const Slab& slab, const Tiling& tiling, Progress& progress,
           Link& link, StopFlag stop);

  // Stores what has come. It is cheap enough to follow every front.
  void listen();

  // Follows this rank's last tile, and returns once its neighbours have sent all theirs.
  void finish();

 private:
  using Clock = std::chrono::steady_clock;

  struct Inbox {
    bool open = false;
    std::map<Diamond, std::vector<Written>> under_way;
  };

  std::vector<Written> written_by(const Tile& tile, Side side) const;
  void store(Side side, const Message& message);

  // Calls visit(plane, row, its RowParts).
  template <class Visit>
  void each_row(const std::vector<Written>& rows, Range planes, Visit visit) const;

  template <class Holds>
  void wait_while(Holds holds);

  const RowMemory memory_;
  const Slab& slab_;
  const Tiling& tiling_;
  Progress& progress_;
  Link& link_;
  const StopFlag stop_;
  const int planes_;
  const size_t most_unsent_bytes_;
  std::mutex listening_;
  std::atomic<Clock::time_point> next_listen_{};
  std::array<Inbox, 2> inboxes_;
};

}  // namespace leapwave::engine
