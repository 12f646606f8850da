#include "engine/pass.h"

#include <thread>

#include "engine/cpu.h"
#include "engine/lookahead.h"
#include "support/parallel.h"

namespace leapwave::engine {
namespace {

class TileRunner : Pass {
 public:
  explicit TileRunner(const Pass& pass) : Pass(pass) {}

  // A tile that fails ends the others, which might be waiting for it. Only the first failure is thrown.
  void run(size_t number, kernels::Workspace workspace) {
    try {
      take_fronts(number, workspace);
    } catch (...) {
      if (!abandoned_.exchange(true)) throw;
    }
  }

 private:
  void take_fronts(size_t number, kernels::Workspace& workspace) const {
    const FlushSubnormals flush;
    const Tile tile = tiling.tile(number);
    const std::vector<size_t> parents = tiling.parents(number);
    Lookahead lookahead(view, kernels.lanes, tile);
    std::optional<Exchange::Outbox> outbox;
    if (exchange) outbox.emplace(*exchange, number, tile);
    const auto publish = [&](int done) { progress.publish(number, outbox ? outbox->send_before(done) : done); };
    const auto [first, end] = tiling.fronts(tile);
    for (int front = first, cleared = 0; front < end; front += tiling.fronts_at_once()) {
      const int next = front + tiling.fronts_at_once();
      if (cleared < next) cleared = await(parents, next);
      check();
      workspace.fetches = lookahead.fronts(next, next + tiling.fronts_at_once());
      tiling.each_slice(tile, front, [&](const kernels::Slice& slice) { kernels.sweep(view, workspace, slice); });
      publish(next);
      if (exchange) exchange->listen();
    }
    // A tile may be empty, and its children must not wait for the whole of its parents.
    for (int done = end; (done = await(parents, done + 1)) != Progress::kFinished;) publish(done);
    publish(Progress::kFinished);
  }

  void check() const {
    if (abandoned_ || stop.raised()) throw Stopped();
  }

  // Waits until all the parents have finished the fronts before `needed`, and returns how far they have got.
  int await(const std::vector<size_t>& parents, int needed) const {
    int least = Progress::kFinished;
    for (size_t parent : parents) {
      int reached;
      for (const Patience patience; (reached = progress.of(parent)) < needed; check()) {
        if (exchange) exchange->listen();
        exchange ? patience.wait() : std::this_thread::yield();
      }
      least = std::min(least, reached);
    }
    return least;
  }

  std::atomic<bool> abandoned_{false};
};

}  // namespace

void run_pass(const Pass& pass, std::span<kernels::Workspace> workspaces) {
  TileRunner runner(pass);
  parallel_for(pass.tiling.count(), int(workspaces.size()),
               [&](size_t number, int worker) { runner.run(number, workspaces[size_t(worker)]); });
  if (pass.exchange) pass.exchange->finish();
}

}  // namespace leapwave::engine
