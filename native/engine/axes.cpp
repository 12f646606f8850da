#include "engine/axes.h"

#include <algorithm>
#include <cmath>

#include "engine/lane.h"

namespace leapwave::engine {
namespace {

kernels::CurlFactors<float> factors_at(const AxisSpec& axis, size_t cell, bool in_pml) {
  const Derivative& h = axis.centres.derivative;
  const Derivative& e = axis.nodes.derivative;
  if (!in_pml) return {h.gain[cell], e.gain[cell], 0, 0, 0, 0};
  // A memory that feeds nothing must not pile up.
  const auto decay = [&](const Derivative& of) { return of.feed[cell] == 0 ? 0 : of.decay[cell]; };
  return {h.gain[cell], e.gain[cell], decay(h), h.feed[cell], decay(e), e.feed[cell]};
}

// With `alone`, each cell is a run of its own. The layers of the PML are numbered later.
kernels::AxisCell cell_at(const AxisSpec& axis, int cell, bool alone) {
  const int plus_start = axis.cells - axis.pml_plus;
  const bool in_pml = cell < axis.pml_minus || cell >= plus_start;
  const int zone_end = cell < axis.pml_minus ? axis.pml_minus : in_pml ? axis.cells : plus_start;
  const int run_end = alone || cell == 0 ? cell + 1 : std::max(cell + 1, std::min(zone_end, axis.cells - 1));
  return {factors_at(axis, size_t(cell), in_pml), in_pml ? 0 : -1, run_end};
}

}  // namespace

std::span<float> psi_of_row(const kernels::View& view, const Layout& layout, int axis, int i, int j) {
  const size_t blocks = size_t(axis == 2 ? layout.z_pml_blocks() : layout.blocks);
  const size_t floats = blocks * size_t(layout.parts * layout.lanes) * kernels::kVectorsIn<kernels::Psi>;
  if (axis == 2) return {view.z.psi + layout.row(i, j) * floats, floats};
  const kernels::AxisView& along = axis == 0 ? view.x : view.y;
  const int layer = along.at[axis == 0 ? i : j].pml_layer;
  if (layer < 0) return {};
  const size_t row = axis == 0 ? layout.row(layer, j) : size_t(i) * size_t(along.pml_layers) + size_t(layer);
  return {along.psi + row * floats, floats};
}

Axes::Axes(const Spec& spec, const Layout& layout, StopFlag stop) {
  const size_t lanes = size_t(layout.lanes);
  const size_t blocks = size_t(layout.blocks);
  // Across a Bloch wall in x, a row's neighbour is a turned copy, which is made for one row at a time.
  const bool turned_neighbours = spec.complex_fields && spec.axes[layout.outer[0]].periodic;
  for (int a = 0; a < 3; a++) {
    const AxisSpec& axis = spec.axes[layout.outer[a]];
    for (int cell = 0; cell < axis.cells; cell++) {
      const double width = axis.centres.samples.high[size_t(cell)] - axis.centres.samples.low[size_t(cell)];
      cells_[a].push_back(cell_at(axis, cell, turned_neighbours));
      widths_[a].push_back(axis.cells == 1 ? 1 : width);
    }
    int layers = 0;
    for (int cell = 0; cell < axis.cells; cell++) {
      int32_t& layer = cells_[a][size_t(cell)].pml_layer;
      if (layer >= 0 && (a != 1 || layout.holds(cell))) layer = layers++;
    }
    const size_t rows_in_layer = size_t(a == 0 ? layout.held_rows : layout.cells[0]);
    const size_t pml_blocks =
        a == 2 ? layout.rows() * size_t(layout.z_pml_blocks()) : size_t(layers) * rows_in_layer * blocks;
    psi_[a] = Buffer<float>(pml_blocks * size_t(layout.parts) * kernels::kVectorsIn<kernels::Psi> * lanes, spec.threads,
                            stop);
    views_[a] = {axis.cells,
                 axis.periodic,
                 float(std::cos(axis.bloch_phase)),
                 float(std::sin(axis.bloch_phase)),
                 cells_[a].data(),
                 layers,
                 psi_[a].data()};
  }

  // Lanes past the end keep a gain of zero, so their fields stay zero.
  constexpr size_t kVectors = kernels::kVectorsIn<kernels::CurlFactors>;
  z_factors_ = Buffer<float>(blocks * kVectors * lanes);
  z_widths_ = Buffer<float>(blocks * lanes);
  for (int k = -layout.ghost; k < layout.cells[2]; k++) {
    const size_t place = size_t(k + layout.ghost);
    const kernels::AxisCell& cell = cells_[2][size_t(k < 0 ? layout.cells[2] - 1 : k)];
    Lane(&z_factors_[place / lanes * kVectors * lanes + place % lanes], lanes).put(cell.factors);
    if (k >= 0) z_widths_[place] = float(width(2, k));
  }
}

void Axes::expose(kernels::View& view) const {
  view.x = views_[0];
  view.y = views_[1];
  view.z = views_[2];
  view.z_factors = z_factors_.data();
  view.z_widths = z_widths_.data();
}

}  // namespace leapwave::engine
