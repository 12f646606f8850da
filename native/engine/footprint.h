// What an engine would cost, found from a sample of its rows without building it.
#pragma once

#include "engine/spec.h"

namespace leapwave::engine {

struct Footprint {
  double bytes;  // of fields, PML, coefficients and poles
  double work;   // of one step, in updates of one plain block
  int threads;   // that the grid can keep busy
};

Footprint footprint_of(const Spec& spec);

// How the cost lies along the engine's y.
struct Profile {
  int planes;
  bool periodic;
  int phases;        // as far as the sample shows
  double row_bytes;  // on average
  // For each y, of its rows in all planes.
  std::vector<double> work, bytes;
};

Profile profile_of(const Spec& spec);

// How long one thread would take to paint all rows and find their coefficients. It times a sample of them, since that
// depends on the shapes by a factor of thousands.
double painting_seconds(const Spec& spec);

}  // namespace leapwave::engine
