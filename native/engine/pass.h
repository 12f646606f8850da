// Runs the tiles of a pass on threads.
#pragma once

#include <span>

#include "engine/exchange.h"
#include "engine/progress.h"
#include "engine/stop.h"
#include "engine/tiling.h"
#include "kernels/view.h"

namespace leapwave::engine {

struct Pass {
  const kernels::Kernels& kernels;
  const kernels::View& view;
  const Tiling& tiling;
  Progress& progress;
  Exchange* exchange;  // null unless the run is split
  StopFlag stop;
};

// One thread per workspace takes tiles in order. A tile may start as soon as its parents' fronts are ahead of its own,
// so many levels can be under way at once. After a stop, the fields are at no one time.
void run_pass(const Pass& pass, std::span<kernels::Workspace> workspaces);

}  // namespace leapwave::engine
