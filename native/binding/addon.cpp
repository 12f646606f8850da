#include <napi.h>

#include "binding/adjoint.h"
#include "binding/cuts.h"
#include "binding/engine.h"
#include "binding/modes.h"
#include "binding/paint.h"
#include "binding/projection.h"
#include "binding/ranks.h"
#include "binding/signals.h"

namespace leapwave::binding {

Napi::Object initialise(Napi::Env env, Napi::Object exports) {
  export_paint(env, exports);
  export_engine(env, exports);
  export_cuts(env, exports);
  export_ranks(env, exports);
  export_adjoint(env, exports);
  export_modes(env, exports);
  export_projection(env, exports);
  export_signals(env, exports);
  return exports;
}

}  // namespace leapwave::binding

using leapwave::binding::initialise;
NODE_API_MODULE(leapwave, initialise)
