// Samples of the fields. Tiles only copy them out; transforms are summed between passes, many samples at a time.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "engine/media.h"
#include "engine/neighbours.h"
#include "engine/placed_patch.h"
#include "engine/row_lists.h"
#include "engine/stop.h"
#include "engine/sums.h"

namespace leapwave::engine {

// The most steps whose samples may wait for their transform at once.
int longest_pass_of(const Spec& spec);

class Recorders {
 public:
  Recorders(const Spec& spec, const Layout& layout, const Media& media, const kernels::Kernels& kernels, StopFlag stop);

  void expose(kernels::View& view, std::vector<uint8_t>& row_extras) const;

  // Makes room for the samples of a pass, and marks the steps that take any.
  void begin_pass(int64_t first_step, std::span<uint8_t> step_extras);
  void end_pass(StopFlag stop);

  // The samples of this pass in the rows that a slab shares with one neighbour, which lists them in the same order.
  Spans shared_samples(const Slab& slab, Side side) const;

  // For each recorder; null for those without a transform.
  std::vector<std::shared_ptr<Sums>> sums() const;

  // The samples of a recorder without a transform since the last call, as [sample][point][part].
  std::vector<float> take_trace(size_t recorder);

 private:
  struct Recorder {
    PlacedPatch patch;
    int transform;
    Clock clock;
    std::shared_ptr<Sums> sums;
    std::vector<float> samples;
    std::vector<int32_t> slots;
    std::vector<kernels::CarrierTap> carriers;
  };

  struct Transform {
    TransformSpec spec;
    std::vector<int64_t> steps;  // of the samples of this pass
    std::vector<double> phasors;
  };

  const kernels::Kernels& kernels_;
  const size_t parts_;
  const int threads_;
  std::vector<Recorder> recorders_;
  std::vector<Transform> transforms_;
  std::vector<kernels::RecorderView> views_;
  RowLists<kernels::Tap> spectrum_taps_, trace_taps_;
};

}  // namespace leapwave::engine
