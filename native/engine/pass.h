// Runs the tiles of a pass on threads.
#pragma once

#include <span>

#include "engine/stop.h"
#include "engine/tiling.h"
#include "kernels/view.h"

namespace leapwave::engine {

// One thread per workspace takes tiles in order. A tile may start as soon as its parents' fronts are ahead of its own,
// so many levels can be under way at once. After a stop, the fields are at no one time.
void run_pass(const kernels::Kernels& kernels, const kernels::View& view, const Tiling& tiling,
              std::span<kernels::Workspace> workspaces, StopFlag stop);

}  // namespace leapwave::engine
