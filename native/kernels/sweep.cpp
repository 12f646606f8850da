// One time step of some rows of a plane. A row goes through these in turn, and skips what it does not have:
//
//   kMagnetic   sample E[n] and H[n-1/2]; add magnetic currents; H -= curl E (yee.h); lossy metal (skin.h)
//   kElectric   E += curl H, less loss and poles (yee.h, response.h); add electric currents; nonlinearity (active.h)
//   kCoupled    add the off-diagonal terms of crystals (coupling.h) and of tilted surfaces (surface.h)
//
// Where a row takes the first two together, one walk along it does both curls.
#include "kernels/active.h"
#include "kernels/coupling.h"
#include "kernels/entry.h"
#include "kernels/rows.h"
#include "kernels/seams.h"
#include "kernels/skin.h"
#include "kernels/surface.h"
#include "kernels/taps.h"
#include "kernels/yee.h"

namespace leapwave::kernels::LEAPWAVE_ISA {
namespace {

constexpr int kBothCurls = kMagnetic | kElectric;

class PlaneStep {
 public:
  PlaneStep(const View& view, Workspace& workspace, int plane, int step)
      : view_(view), workspace_(workspace), i_(plane), step_(step) {}

  void take_curls(int first_row, int end_row, int phases) const {
    for (int j = first_row; j < end_row;) {
      const int run_end = view_.y.at[j].run_end;
      const int end = run_end < end_row ? run_end : end_row;
      take_run(j, end, phases);
      j = end;
    }
  }

 private:
  // Within a run, each row's neighbours and PML memory follow those of the row before it.
  void take_run(int first_row, int end_row, int phases) const {
    const bool has_ghosts = view_.z.periodic;
    // Only now is a row's H ours to write: during an E update, another tile may be reading it. Refreshing it between
    // the two updates would make a row round differently at the edge of a tile.
    if (has_ghosts && (phases & kMagnetic)) {
      for (int j = first_row; j < end_row; j++) Ghosts(view_, i_, j).refresh_magnetic();
    }
    Row row = row_at(first_row, phases);
    const RowUpdates updates = row_updates(view_.polarisation, row.psi_x, row.psi_y, phases);
    const uint8_t* row_extras = view_.row_extras + row_number(view_, i_, first_row);
    for (int j = first_row; j < end_row; j++) {
      const int extras = row_extras[j - first_row] & view_.step_extras[step_];
      // H is scaled between the two updates, so such a row takes them one at a time.
      if (phases == kBothCurls && (extras & kScales)) {
        take_run(j, j + 1, kMagnetic);
        take_run(j, j + 1, kElectric);
        for (int part = 0; part < view_.parts; part++) move_on(row);
      } else {
        const bool more_than_curls = extras & ~kResponses;
        if (more_than_curls) before_curls(j, extras, phases);
        update_parts(row, j, updates, extras & kResponses, phases);
        if (more_than_curls || has_ghosts) after_curls(j, extras, phases);
      }
      row.media += view_.blocks;
    }
  }

  LEAPWAVE_INLINE void update_parts(Row& row, int j, RowUpdates updates, bool responds, int phases) const {
    Fetches& fetches = workspace_.fetches;
    row.fetch = fetches.chunks[fetches.place / kPaceUnit];
    if (phases & kMagnetic) fetches.place += fetches.pace;
    row.along_y = &view_.y.at[j].factors;
    if (responds) {
      const uint32_t* starts = view_.responses.starts + row_number(view_, i_, j);
      row.responses = view_.responses.items + starts[0];
      row.responses_end = view_.responses.items + starts[1];
    }
    for (int part = 0; part < view_.parts; part++) {
      row.pole_states = reinterpret_cast<Vec*>(view_.pole_states[part]);
      (responds ? updates.responding : updates.plain)(view_, row);
      move_on(row);
    }
  }

  // To the next part of a complex row, or else to the next row.
  LEAPWAVE_INLINE void move_on(Row& row) const {
    const int blocks = view_.blocks;
    row.own += blocks;
    row.above_y += blocks;
    row.below_y += blocks;
    if (row.above_x != zeros()) row.above_x += blocks;
    if (row.below_x != zeros()) row.below_x += blocks;
    if (row.psi_x) row.psi_x += blocks;
    if (row.psi_y) row.psi_y += blocks;
    row.psi_z += z_pml_blocks(view_);
  }

  LEAPWAVE_INLINE Row row_at(int j, int phases) const {
    const int last_i = view_.x.cells - 1;
    const int last_j = view_.y.cells - 1;
    Row row{};
    row.own = row_blocks(view_, i_, j);
    row.above_x = row.above_y = row.below_x = row.below_y = zeros();
    if (phases & kMagnetic) {
      row.above_x = i_ < last_i ? row_blocks(view_, i_ + 1, j) : beyond(0, kAhead, row_blocks(view_, 0, j));
      row.above_y = j < last_j ? row_blocks(view_, i_, j + 1) : beyond(1, kAhead, row_blocks(view_, i_, 0));
    }
    if (phases & kElectric) {
      row.below_x = i_ > 0 ? row_blocks(view_, i_ - 1, j) : beyond(0, kBehind, row_blocks(view_, last_i, j));
      row.below_y = j > 0 ? row_blocks(view_, i_, j - 1) : beyond(1, kBehind, row_blocks(view_, i_, last_j));
    }
    row.psi_x = psi_along_x(view_, i_, j);
    row.psi_y = psi_along_y(view_, i_, j);
    row.psi_z = psi_along_z(view_, i_, j);
    row.along_x = &view_.x.at[i_].factors;
    row.media = view_.block_media + row_number(view_, i_, j) * size_t(view_.blocks);
    return row;
  }

  LEAPWAVE_INLINE const Block* zeros() const { return reinterpret_cast<const Block*>(view_.zeros); }

  // The row beyond an end of an axis; `opposite` is the row at the other end.
  LEAPWAVE_INLINE const Block* beyond(int axis, Direction direction, const Block* opposite) const {
    if (!(axis == 0 ? view_.x : view_.y).periodic) return zeros();
    if (view_.parts == 1) return opposite;
    const size_t spare_row = size_t(axis + (direction == kAhead ? 0 : 2));
    Block* copy = reinterpret_cast<Block*>(workspace_.scratch + spare_row * view_.row_stride);
    return turned_row(view_, axis, direction, opposite, copy);
  }

  LEAPWAVE_OUTLINE void before_curls(int j, int extras, int phases) const {
    float* own = row_fields(view_, i_, j);
    const size_t row = row_number(view_, i_, j);
    if (phases & kMagnetic) {
      if (extras & kEnergy) view_.row_energy[row] = row_energy(view_, own);
      if (extras & kSpectra) record<false>(view_, view_.spectrum_taps, row, own, step_);
      if (extras & kTraces) record<false>(view_, view_.trace_taps, row, own, step_);
      if (extras & kScales) scale_magnetic<false>(view_, row, row_blocks(view_, i_, j));
      if (extras & kCurrents) add_currents(view_, row, own, step_, true);
      if ((extras & kCurrents) && view_.z.periodic) Ghosts(view_, i_, j).refresh_magnetic();
    }
    if ((phases & kElectric) && (extras & kTensors)) Coupler(view_).note<false>(i_, j);
  }

  LEAPWAVE_OUTLINE void after_curls(int j, int extras, int phases) const {
    float* own = row_fields(view_, i_, j);
    const size_t row = row_number(view_, i_, j);
    const Ghosts ghosts(view_, i_, j);
    if (phases & kMagnetic) {
      if (extras & kScales) scale_magnetic<true>(view_, row, row_blocks(view_, i_, j));
      if ((extras & kScales) && view_.skins.states) drop_on_skins(view_, row, own);
      if ((extras & kScales) && view_.z.periodic) ghosts.refresh_magnetic();
      // With real fields the ghost's memory follows by itself.
      if (view_.z.periodic && view_.parts == 2) ghosts.refresh_psi();
      if (extras & kTraces) record<true>(view_, view_.trace_taps, row, own, step_);
    }
    if (phases & kElectric) {
      if (extras & kCurrents) add_currents(view_, row, own, step_, false);
      if (extras & kActives) complete_active(view_, row, row_blocks(view_, i_, j), step_);
      if (view_.z.periodic) ghosts.refresh_electric();
      if (extras & kTensors) Coupler(view_).note<true>(i_, j);
      if ((extras & kTensors) && view_.surfaces.present) begin_surfaces(j);
    }
  }

  // Edges that draw on no others are completed at once.
  LEAPWAVE_INLINE void begin_surfaces(int j) const {
    note_surfaces(view_, i_, j);
    if (view_.surfaces.coupled) return;
    complete_surfaces(view_, i_, j);
    for (int component = 0; component < 3; component++) store_surfaces(view_, component, i_, j);
  }

  const View& view_;
  Workspace& workspace_;
  const int i_, step_;
};

// Visits the three rows of components whose last missing neighbour was row (i, j).
template <class Visit>
void each_completed(const View& view, int i, int j, Visit visit) {
  const int last_i = view.x.cells - 1;
  const int last_j = view.y.cells - 1;
  if (i > 0 || view.x.periodic) visit.template operator()<0>(i > 0 ? i - 1 : last_i, j);
  if (i == last_i && !view.x.periodic) visit.template operator()<0>(i, j);
  if (j > 0 || view.y.periodic) visit.template operator()<1>(i, j > 0 ? j - 1 : last_j);
  if (j == last_j && !view.y.periodic) visit.template operator()<1>(i, j);
  visit.template operator()<2>(i, j);
}

LEAPWAVE_OUTLINE void couple(const View& view, int i, int j) {
  const SurfaceView& surfaces = view.surfaces;
  each_completed(view, i, j, [&]<int component>(int at_i, int at_j) {
    Coupler(view).complete<component>(at_i, at_j);
    if (surfaces.crystals) note_crystal(view, component, at_i, at_j);
  });
  if (!surfaces.present) return;
  complete_surfaces(view, i, j);
  each_completed(view, i, j, [&]<int component>(int at_i, int at_j) { store_surfaces(view, component, at_i, at_j); });
}

}  // namespace

void sweep(const View& view, Workspace& workspace, const Slice& slice) {
  if (const int curls = slice.phases & kBothCurls) {
    PlaneStep(view, workspace, slice.plane, slice.step).take_curls(slice.first_row, slice.end_row, curls);
  }
  if (!(slice.phases & kCoupled)) return;
  for (int j = slice.first_row; j < slice.end_row; j++) {
    if (view.row_extras[row_number(view, slice.plane, j)] & kTensors) couple(view, slice.plane, j);
  }
}

void mend_seams(const View& view) {
  if (!view.z.periodic) return;
  for (int i = 0; i < view.x.cells; i++) {
    for (int place = 0; place < view.held_rows; place++) {
      const Ghosts ghosts(view, i, (view.first_row + place) % view.y.cells);
      ghosts.refresh_electric();
      ghosts.refresh_psi();
    }
  }
}

}  // namespace leapwave::kernels::LEAPWAVE_ISA
