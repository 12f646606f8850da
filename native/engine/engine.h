// The time stepper. It holds no thread between calls, and neither prints nor exits. A time step goes this way:
//
//   Engine::advance    cuts the steps into passes, and tells currents and recorders which steps each pass has
//   run_pass           hands the tiles of a pass (tiling.h) to threads, and moves a front through each tile
//   kernels::sweep     takes some rows of a plane through one step (kernels/sweep.cpp)
//   RowWalk            updates H and then E along one row (kernels/yee.h)
//
// In a run that is split, each rank has an engine for its slab (slab.h), whose tiles send their rows on (exchange.h).
#pragma once

#include <vector>

#include "engine/axes.h"
#include "engine/buffer.h"
#include "engine/coupling.h"
#include "engine/currents.h"
#include "engine/heat.h"
#include "engine/layout.h"
#include "engine/link.h"
#include "engine/media.h"
#include "engine/recorders.h"
#include "engine/spec.h"
#include "engine/state.h"
#include "engine/stop.h"
#include "engine/tiling.h"

namespace leapwave::engine {

class Engine {
 public:
  // The spec must have passed check(). Throws Stopped if the flag is raised meanwhile.
  // A slab needs a link that outlives it.
  Engine(Spec spec, StopFlag stop, Link* link = nullptr);

  // Takes some steps, and returns the integral of E² + H² as it was before the last of them.
  // Throws Stopped if the flag is raised, after which the engine is of no further use.
  // All the ranks of a split run call it together, and the last gets the integral.
  double advance(int steps);

  // Of the rows that count for this engine.
  Heat heat() const { return heat_of(view_, layout_, own_rows_); }

  // A patch of the real fields as they stand: E[n] or H[n-1/2].
  std::vector<float> peek(const Patch& patch) const;

  // With the recorders' sums, this is all that another engine needs to go on from here. Once that one has been given
  // them, resume_at tells it the step.
  State state() const { return State(view_, layout_, threads()); }
  void resume_at(int64_t step);

  // The share of a usual pass for which the threads would be at work, by its schedule.
  double busy_share() const;

  Recorders& recorders() { return recorders_; }
  const char* instruction_set() const { return kernels_.name; }
  // Those that the media of its own rows need. A slab that was cut for fewer cannot be stepped.
  int phases() const { return view_.surfaces.coupled ? 3 : 2; }
  int threads() const { return int(workspaces_.size()); }

 private:
  void plan_tiles(const Spec& spec);
  void take_pass(int steps);
  std::array<Spans, 2> shared_readings();
  double total_energy() const;

  const kernels::Kernels& kernels_;
  const StopFlag stop_;
  const std::optional<Slab> slab_;
  Link* const link_;
  const Layout layout_;
  const Range own_rows_;
  const int longest_pass_;
  const Media media_;
  const Coupling coupling_;
  const Axes axes_;
  const Currents currents_;
  Recorders recorders_;
  Buffer<float> fields_, zeros_;
  std::vector<Buffer<float>> scratch_;
  std::vector<kernels::Workspace> workspaces_;
  std::vector<uint8_t> row_extras_;
  std::vector<double> row_energy_;
  const std::vector<double> tones_;
  kernels::View view_{};
  GridShape shape_{};
  TileSizes tiles_{};
};

}  // namespace leapwave::engine
