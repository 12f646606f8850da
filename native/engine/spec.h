// Everything that the engine is told, in the simulation's own axes. The engine is free of units:
//
//   H[n+1/2] = H[n-1/2] - curl E[n] + magnetic currents                (H is times the vacuum impedance)
//   inertia * (E[n+1] - E[n]) = curl H[n+1/2] + electric currents - loss * E[n] - sum of Re(feedback * s[n])
//   s[n+1] = s[n] + rate * s[n] + E[n]                                 (one state s per pole)
//
// Cell (i, j, k) holds Ex at (i + 1/2, j, k) and Hx at (i, j + 1/2, k + 1/2), and so on in turn.
// Fields beyond the last cell and before the first are zero, unless the axis is periodic.
#pragma once

#include <algorithm>
#include <array>
#include <complex>
#include <cstdint>
#include <memory>
#include <optional>
#include <string>
#include <vector>

#include "engine/slab.h"
#include "raster/scene.h"

namespace leapwave::engine {

// Turns a difference d between neighbours into a term of a curl, per cell of an axis:
//   term = gain * d + memory, and then memory = decay * memory + feed * d.
// Outside the PML there is no memory, and gain is c dt over the spacing. A gain of zero makes a wall.
struct Derivative {
  std::vector<float> gain, decay, feed;
};

// The points of an axis that lie on cell boundaries (nodes), or those between them (centres).
struct Stagger {
  raster::Samples samples;
  Derivative derivative;
  // An absorber damps E and H alike, by sigma dt / (2 eps) summed over the axes, so that its impedance is the medium's.
  std::vector<double> conductivity;
  // How far into a PML each point lies, from 0 to 1.
  std::vector<double> depth;
};

struct AxisSpec {
  int cells = 1;
  bool periodic = false;
  // The field one period further on is exp(i bloch_phase) times the field here.
  double bloch_phase = 0;
  // How many cells at each end have PML memory.
  int pml_minus = 0;
  int pml_plus = 0;
  Stagger nodes, centres;

  bool invariant() const { return cells == 1 && !periodic; }
};

// How a medium answers one component of E, with one row of numbers for each of its samples:
//   inertia, which is infinite for a perfect conductor; loss; the permittivity that an absorber matches;
//   the modulation of the permittivity, as the factors of the cosine and the sine of the table's tone;
//   the modulation of sigma dt / (2 eps0), likewise; and for each pole its rate and its feedback, both complex.
struct ResponseTable {
  static constexpr size_t kHead = 7;

  size_t poles = 0;
  std::vector<double> values;
  int tone = -1;
  // The rows at the far side of a PML; empty if they are the same. The poles fade in with the depth, and the
  // conductivity with its square.
  std::vector<double> deep_values;

  size_t width() const { return kHead + 4 * poles; }
};

// For one component E, with I = |E|² over both parts of a complex field and N the density of free carriers:
//   the permittivity gains cubic * E² + kerr * I + carrier_chi[n] * N^powers[n];
//   sigma dt / (2 eps0) gains absorption * I + carrier_loss * N;
//   N gains generation * I² - recombination * N each step.
struct Nonlinearity {
  double cubic = 0;
  double kerr = 0;
  double absorption = 0;
  double generation = 0;
  double recombination = 0;
  double carrier_loss = 0;
  std::array<double, 2> carrier_chi{}, powers{};
};

// Component p of E gains scale[p] / inertia times the sum over the other components q of
//   scale[q] * (mixes[0][p][q] * (the diagonal change of E_q) + mixes[1][p][q] * (E_q before the step)).
struct Tensor {
  std::array<double, 3> scale;
  std::vector<std::array<std::array<double, 3>, 3>> mixes;
};

// One branch of a surface impedance, as kernels/skin.h steps it. The resistance is times c dt over the vacuum's.
struct Branch {
  double resistance;
  double rate;
};

struct MediumSpec {
  std::array<ResponseTable, 3> tables;
  // Of a conductor with a lossy surface.
  std::vector<Branch> impedance;
  std::optional<Nonlinearity> nonlinearity;
  std::optional<Tensor> tensor;
};

// One field component at the product of three lists of cell indices. Values over a patch run z fastest.
struct Patch {
  int component = 0;  // Ex, Ey, Ez, Hx, Hy, Hz
  std::array<std::vector<int32_t>, 3> indices;

  size_t size() const { return indices[0].size() * indices[1].size() * indices[2].size(); }
};

// At step first + n, adds the sum over terms of signals[n][term] * weights[term][point].
struct CurrentSpec {
  Patch patch;
  int part = 0;  // 1 drives the imaginary part of complex fields
  int terms = 1;
  int64_t first = 0;
  std::vector<float> signals, weights;
};

// The steps first, first + stride and so on, `count` in all.
struct Clock {
  int64_t first = 0;
  int64_t stride = 1;
  int64_t count = 0;
};

// Sums field * window(t) * exp(i angle t) over a clock, where t is the step less `lag`. The window is 1 from
// `start` to `end`, with Gaussian flanks of standard deviation `width`. All times are in steps.
struct TransformSpec {
  Clock clock;
  std::vector<double> angles;
  double lag = 0;
  double start = 0;
  double end = 0;
  double width = 1;
};

// Along each axis, each position is a weighted sum of points, which are numbered by their places in a patch's list.
struct Term {
  size_t point;
  std::complex<double> weight;
};
using Stencils = std::array<std::vector<std::vector<Term>>, 3>;

inline std::array<size_t, 3> sizes_of(const Stencils& stencils) {
  return {stencils[0].size(), stencils[1].size(), stencils[2].size()};
}

// A recorder with a transform sums E[n] or H[n-1/2]. One without keeps E[n] or the mean of H[n-1/2] and H[n+1/2].
struct RecorderSpec {
  Patch patch;
  int transform = -1;
  Clock clock;
  // Keeps the density of free carriers N[n] at the points of a component of E, in place of that component.
  bool carriers = false;
  // The positions at which a transform is summed, as sums.h describes. They then stand for the patch's points.
  std::optional<Stencils> reduction = {};
  // Keeps the sums of a reduction in 48 bits.
  bool packed = false;
};

// Choices that the engine makes by itself unless told; tests and benchmarks tell it.
struct Tuning {
  std::string instruction_set;
  int vector_axis = -1;
  int tile_width = 0;
};

struct Spec {
  std::array<AxisSpec, 3> axes;
  bool complex_fields = false;
  std::shared_ptr<const raster::Scene> scene;
  // If there is one, a component of H stays zero at the points that are conductors for it in this scene.
  std::shared_ptr<const raster::Scene> magnetic_scene;
  std::vector<MediumSpec> media;
  std::vector<double> tones;  // of modulated media, in radians per step
  int rounds = 1;             // of Newton's method in nonlinear media
  double least_opening = 1;   // of a face that conformal PEC cuts, over its longest open edge
  // How far the fastest wave goes in a step. If it is given, cut cells are made stable as full_step.h describes.
  double stride = 0;
  std::vector<CurrentSpec> currents;
  std::vector<TransformSpec> transforms;
  std::vector<RecorderSpec> recorders;
  int threads = 1;
  Tuning tuning;
  // With one, the patches list only rows that it holds, and may list none.
  std::optional<Slab> slab;
};

inline bool has_crystals(const Spec& spec) {
  return std::ranges::any_of(spec.media, [](const MediumSpec& medium) { return medium.tensor.has_value(); });
}

// Throws std::invalid_argument unless every size and index in the spec is consistent.
void check(const Spec& spec);
void check(const Stencils& stencils, const std::array<size_t, 3>& points);
void check(const Patch& patch, const std::array<int, 3>& cells, bool may_be_empty = false);

}  // namespace leapwave::engine
