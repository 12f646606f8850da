#include <napi.h>

namespace leapwave::binding {

Napi::Object initialise(Napi::Env, Napi::Object exports) {
  return exports;
}

}  // namespace leapwave::binding

using leapwave::binding::initialise;
NODE_API_MODULE(leapwave, initialise)
