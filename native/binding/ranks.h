// Messages between the ranks of a split run.
#pragma once

#include <napi.h>

#include "engine/link.h"

namespace leapwave::binding {

// Null unless this process has joined other ranks.
engine::Link* link_to_ranks();

void export_ranks(Napi::Env env, Napi::Object exports);

}  // namespace leapwave::binding
