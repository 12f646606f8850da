// The planning of a split run.
#pragma once

#include <napi.h>

namespace leapwave::binding {

void export_cuts(Napi::Env env, Napi::Object exports);

}  // namespace leapwave::binding
