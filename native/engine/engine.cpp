#include "engine/engine.h"

#include <algorithm>
#include <cmath>

#include "engine/cpu.h"
#include "engine/pass.h"
#include "engine/schedule.h"

namespace leapwave::engine {
namespace {

constexpr uint8_t kMediaExtras = kernels::kResponses | kernels::kScales | kernels::kActives | kernels::kTensors;

std::vector<kernels::Phasor> tone_phasors(const std::vector<double>& tones, int64_t first_step, int steps) {
  std::vector<kernels::Phasor> phasors;
  for (int64_t end = first_step + 1; end <= first_step + steps; end++) {
    for (double tone : tones) {
      phasors.push_back({float(std::cos(tone * double(end))), float(std::sin(tone * double(end)))});
    }
  }
  return phasors;
}

Layout fitting(const Layout& layout) {
  if (double(layout.rows()) * layout.cells[2] >= 1.6e10) throw std::invalid_argument("the grid is too large");
  return layout;
}

bool is_flat(const AxisSpec& axis) {
  const bool has_memory = axis.pml_minus + axis.pml_plus > 0;
  return axis.invariant() && !has_memory && axis.nodes.derivative.gain[0] == 0 && axis.centres.derivative.gain[0] == 0;
}

}  // namespace

Engine::Engine(Spec spec, StopFlag stop, Link* link)
    : kernels_(choose_kernels(spec.tuning.instruction_set)),
      stop_(stop),
      slab_(spec.slab),
      link_(link),
      layout_(fitting(Layout(spec, kernels_.lanes))),
      own_rows_(slab_ ? slab_->diamonds.own_rows(slab_->positions) : Range{0, layout_.cells[1]}),
      longest_pass_(slab_ ? slab_->longest_pass : longest_pass_of(spec)),
      media_(spec, layout_, stop),
      coupling_(spec, layout_, media_, stop),
      axes_(spec, layout_, stop),
      currents_(std::move(spec.currents), layout_, media_),
      recorders_(spec, layout_, media_, kernels_, stop),
      fields_(layout_.plane_stride * size_t(layout_.cells[0]), spec.threads, stop),
      zeros_(layout_.row_stride),
      row_extras_(layout_.rows(), kernels::kEnergy),
      row_energy_(layout_.rows()),
      tones_(spec.tones) {
  if (slab_ && !link_) throw std::invalid_argument("a slab needs the other ranks");
  view_.rounds = spec.rounds;
  view_.parts = layout_.parts;
  view_.blocks = layout_.blocks;
  view_.clear_begin = layout_.clear_begin;
  view_.clear_end = layout_.clear_end;
  view_.first_row = layout_.first_row;
  view_.held_rows = layout_.held_rows;
  view_.row_stride = layout_.row_stride;
  view_.plane_stride = layout_.plane_stride;
  view_.fields = fields_.data();
  view_.zeros = zeros_.data();
  view_.row_extras = row_extras_.data();
  view_.row_energy = row_energy_.data();
  axes_.expose(view_);
  media_.expose(view_, row_extras_);
  coupling_.expose(view_, row_extras_);
  // The off-diagonal terms of a crystal reach an edge after its own row has been stepped.
  view_.surfaces.coupled |= coupling_.needed();
  currents_.expose(view_, row_extras_);
  recorders_.expose(view_, row_extras_);
  shape_ = {layout_.cells[0], layout_.cells[1], view_.x.periodic, view_.y.periodic,
            slab_ ? slab_->diamonds.phases : phases()};
  // A turned crystal would join the two polarisations.
  const bool may_part = is_flat(spec.axes[layout_.outer[0]]) && !(shape_.phases == 3 && has_crystals(spec));
  const int driven = currents_.polarisations();
  view_.polarisation = may_part && driven != 0 ? kernels::Polarisation(driven) : kernels::kBothPolarisations;
  plan_tiles(spec);
}

void Engine::plan_tiles(const Spec& spec) {
  const int threads = spec.tuning.tile_width > 0 ? spec.threads : layout_.useful_threads(spec.threads);
  const double pml_share = layout_.pml_blocks_per_row(spec) / layout_.blocks;
  const double row_bytes =
      double(layout_.row_stride * sizeof(float)) * (1 + pml_share * kernels::kVectorsIn<kernels::Psi> / kComponents) +
      double(media_.state_bytes()) / double(layout_.rows());
  const int width = spec.tuning.tile_width;
  const int columns = slab_       ? slab_->diamonds.columns
                      : width > 0 ? shape_.rows / width
                                  : tile_columns(shape_, row_bytes, find_caches(), threads);
  tiles_ = tile_sizes(shape_, row_bytes, find_caches(), columns);
  for (int thread = 0; thread < (tiles_.columns == 0 ? 1 : threads); thread++) {
    scratch_.emplace_back(kernels::kScratchRows * layout_.row_stride);
    workspaces_.push_back({scratch_.back().data(), {}});
  }
}

double Engine::advance(int steps) {
  if (phases() > shape_.phases) throw std::logic_error("the slab was cut for too few phases");
  while (steps > 0) {
    std::vector<uint8_t> step_extras(size_t(std::min(steps, longest_pass_)), kMediaExtras);
    const int length = int(step_extras.size());
    steps -= length;
    if (steps == 0) step_extras.back() |= kernels::kEnergy;
    currents_.begin_pass(view_.first_step, step_extras);
    recorders_.begin_pass(view_.first_step, step_extras);
    const std::vector<kernels::Phasor> phasors = tone_phasors(tones_, view_.first_step, length);
    view_.step_extras = step_extras.data();
    view_.tone_phasors = phasors.data();
    take_pass(length);
    recorders_.end_pass(stop_);
    view_.first_step += length;
  }
  return total_energy();
}

// Each step of a shared row is taken by one of its two ranks, which then also takes its samples and its energy.
void Engine::take_pass(int steps) {
  const Tiling tiling(shape_, tiles_, steps, slab_);
  Progress progress(tiling.count_with_parents());
  if (!slab_) return run_pass({kernels_, view_, tiling, progress, nullptr, stop_}, workspaces_);
  const std::array<Spans, 2> readings = shared_readings();
  for (Side side : kSides) {
    for (std::span<std::byte> span : readings[side]) std::ranges::fill(span, std::byte{0});
  }
  Exchange exchange(view_, layout_, *slab_, tiling, progress, *link_, stop_);
  run_pass({kernels_, view_, tiling, progress, &exchange, stop_}, workspaces_);
  Neighbours(*slab_, *link_, stop_).merge(readings);
}

std::array<Spans, 2> Engine::shared_readings() {
  std::array<Spans, 2> readings;
  for (Side side : kSides) {
    if (!slab_->is_cut(side)) continue;
    readings[side] = recorders_.shared_samples(*slab_, side);
    const Range rows = slab_->diamonds.shared_rows(slab_->cut(side));
    for (int i = 0; i < layout_.cells[0]; i++) {
      double* first = &row_energy_[layout_.row(i, modulo(rows.first, layout_.cells[1]))];
      readings[side].push_back(std::as_writable_bytes(std::span(first, size_t(rows.size()))));
    }
  }
  return readings;
}

std::vector<float> Engine::peek(const Patch& patch) const {
  std::array<int, 3> cells;
  for (int a = 0; a < 3; a++) cells[layout_.outer[a]] = layout_.cells[a];
  check(patch, cells);
  const PlacedPatch placed(patch, layout_);
  std::vector<float> values(placed.size());
  placed.each_point([&](size_t, size_t outer, size_t row, int k) {
    values[outer] = placed.sign * fields_[layout_.row_start(row) + layout_.offset(placed.component, k)];
  });
  return values;
}

void Engine::resume_at(int64_t step) {
  const FlushSubnormals flush;
  view_.first_step = step;
  kernels_.mend_seams(view_);
}

double Engine::busy_share() const { return engine::busy_share(Tiling(shape_, tiles_, kUsualPass), threads()); }

double Engine::total_energy() const {
  std::vector<double> planes(size_t(layout_.cells[0]));
  if (slab_) Neighbours(*slab_, *link_, stop_).take_from_lower(planes);
  double total = 0;
  for (int i = 0; i < layout_.cells[0]; i++) {
    double& plane = planes[size_t(i)];
    for (int j = own_rows_.first; j < own_rows_.end; j++) plane += axes_.width(1, j) * row_energy_[layout_.row(i, j)];
    total += axes_.width(0, i) * plane;
  }
  if (slab_) Neighbours(*slab_, *link_, stop_).pass_to_upper(planes);
  return total;
}

}  // namespace leapwave::engine
