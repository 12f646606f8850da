// What this CPU offers, found at run time.
#pragma once

#include <cstddef>
#include <cstdint>
#include <string>
#include <vector>

#include "kernels/view.h"

namespace leapwave::engine {

// The kernels that this CPU can run, best first.
std::vector<const kernels::Kernels*> runnable_kernels();

// The kernels of that name, or the best for an empty name. Throws if the CPU cannot run them.
const kernels::Kernels& choose_kernels(const std::string& name);

// While one lives, this thread treats subnormal numbers as zero; they would slow the quiet start of a run many times.
class FlushSubnormals {
 public:
  FlushSubnormals();
  ~FlushSubnormals();
  FlushSubnormals(const FlushSubnormals&) = delete;
  FlushSubnormals& operator=(const FlushSubnormals&) = delete;

 private:
  uint64_t saved_;
};

}  // namespace leapwave::engine
