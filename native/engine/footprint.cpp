#include "engine/footprint.h"

#include <algorithm>
#include <chrono>
#include <cmath>
#include <map>
#include <numeric>
#include <set>

#include "engine/bundle.h"
#include "engine/coupling.h"
#include "engine/cpu.h"
#include "support/parallel.h"

namespace leapwave::engine {
namespace {

// Patches of rows are sampled, not single rows, to see which coefficients repeat along an extruded shape.
constexpr int kPatchSide = 4;
constexpr size_t kMostPatches = 89;
constexpr size_t kCellsPerPatch = 50000;
// A profile samples this share of the rows, within these many patches, in bands along y.
constexpr double kProfileShare = 1.0 / 32;
constexpr std::array<size_t, 2> kProfilePatches{64, 1024};
constexpr size_t kPatchesPerBand = 8;
constexpr double kGoldenRatio = 0.6180339887;
constexpr double kBytesPerRow = 30;
constexpr double kSurfacePadding = 1.3;

// The timing of patches ends after the first of these if it has had enough of them, and else after the second.
constexpr double kTrialSeconds = 0.25;
constexpr double kLongestTrialSeconds = 1;
constexpr size_t kFewestTimedPatches = 13;
// A patch has this many times the nodes, for each row, of the larger regions that an engine paints.
constexpr double kPatchExcess = 1.3;

// Times beside that of one plain block.
constexpr double kPmlWork = 0.55;
constexpr double kResponseWork = 0.5;
constexpr double kPoleVectorWork = 0.11;
constexpr double kScaleWork = 1.6;
constexpr double kUnfusedWork = 0.8;
constexpr double kNewtonWork = 1.2;
constexpr double kTensorWork = 1;
constexpr double kSurfaceEdgeWork = 0.4;
constexpr double kSurfaceVectorWork = 0.1;
constexpr double kSkinValueWork = 0.1;

struct Tally {
  double rows = 0;
  double bytes = 0;
  double work = 0;
  bool coupled = false;  // whether a step needs its third phase
  // For each run of coefficients: its vectors, and the patches that use it.
  std::map<uint32_t, std::pair<double, std::set<size_t>>> coefficients;

  void use(uint32_t start, double vectors, size_t patch) {
    coefficients[start].first = vectors;
    coefficients[start].second.insert(patch);
  }
};

void tally_row(Tally& tally, const Spec& spec, const Layout& layout, Bundle& bundle, int i, int j, size_t patch) {
  const double vector_bytes = layout.lanes * double(sizeof(float));
  bool scaled = false;
  bool coupled = false;
  for (int b = 0; b < layout.blocks; b++) {
    const Stored stored = bundle.block_at(i, j, b);
    tally.use(stored.gains, 3, patch);
    if (stored.response) {
      const double states = double(state_vectors(*stored.response));
      tally.use(stored.response->coefficients, (3 + 2 * states) / (stored.response->isotropic ? 3 : 1), patch);
      tally.bytes += double(sizeof *stored.response) + states * layout.parts * vector_bytes;
      tally.work += kResponseWork + kPoleVectorWork * states;
    }
    if (stored.active) {
      tally.use(stored.active->coefficients,
                3.0 * double(active_vectors(stored.active->tones, stored.active->carriers)), patch);
      tally.bytes += double(sizeof *stored.active) + double(state_vectors(*stored.active, layout.parts)) * vector_bytes;
      tally.work += kNewtonWork * (stored.active->nonlinear ? spec.rounds : 1);
    }
    if (stored.tensor) {
      tally.work += kTensorWork * Coupling::state_vectors(spec);
      coupled = true;
    }
    if (stored.scale) {
      tally.use(stored.scale->coefficients, kernels::kVectorsIn<kernels::MagneticScales>, patch);
      tally.bytes += sizeof *stored.scale;
      tally.work += kScaleWork;
      scaled = true;
    }
  }
  std::vector<SkinDraft> skins;
  bundle.draft_skins(i, j, skins);
  for (const SkinDraft& skin : skins) {
    const double floats = double(Skins::state_floats(spec, layout, skin));
    tally.bytes += sizeof(kernels::SkinFace) + floats * sizeof(float);
    tally.work += kSkinValueWork * floats / layout.parts;
    scaled = true;
  }
  tally.work += scaled ? kUnfusedWork * layout.blocks : 0;
  tally.bytes += coupled ? Coupling::state_vectors(spec) * layout.blocks * vector_bytes : 0;
  tally.coupled |= coupled;
  tally.rows++;
}

Region patch_at(const Spec& spec, const Layout& layout, std::array<double, 2> share) {
  Cell begin{};
  Cell end = layout.cells;
  for (int a = 0; a < 2; a++) {
    begin[a] = int(share[a] * std::max(1, layout.cells[a] - kPatchSide + 1));
    end[a] = std::min(layout.cells[a], begin[a] + kPatchSide);
  }
  return {spec, layout, begin, end};
}

size_t patches_along(const Layout& layout, int a) { return size_t((layout.cells[a] + kPatchSide - 1) / kPatchSide); }

// Some of the points of a golden-ratio lattice, which covers both axes evenly. They follow each other along y.
Tally sample_rows(const Spec& spec, const Layout& layout, size_t first, size_t end, size_t patches) {
  VectorPool pool(layout.lanes);
  Tally tally;
  for (size_t patch = first; patch < end; patch++) {
    const std::array share{std::fmod((double(patch) + 0.5) * kGoldenRatio, 1.0),
                           (double(patch) + 0.5) / double(patches)};
    const Region region = patch_at(spec, layout, share);
    Bundle bundle(spec, layout, pool, region);
    region.each_row([&](int i, int j) { tally_row(tally, spec, layout, bundle, i, j, patch); });
    const Drafts& drafts = bundle.drafts();
    const double edges = double(drafts.edges.size());
    const double floats = kSurfacePadding * double(drafts.record_floats());
    tally.bytes += floats * sizeof(float) + edges * sizeof(kernels::SurfaceEdge);
    tally.work += (kSurfaceEdgeWork * edges + kSurfaceVectorWork * floats / layout.lanes) / layout.parts;
    tally.coupled |= drafts.draw_on_others() || (edges > 0 && has_crystals(spec));
  }
  return tally;
}

struct Cost {
  double bytes, work;
};

// Of some rows that a tally stands for, each with so many blocks in a PML.
Cost cost_of(const Spec& spec, const Layout& layout, const Tally& tally, double rows, double pml_blocks) {
  const double rows_per_sample = rows / tally.rows;
  const double vector_bytes = layout.lanes * double(sizeof(float));
  const double row_vectors =
      layout.parts * (kComponents * layout.blocks + kernels::kVectorsIn<kernels::Psi> * pml_blocks);
  const double row_bytes = row_vectors * vector_bytes + layout.blocks * double(sizeof(uint32_t)) + kBytesPerRow;
  // In 2D the sources, which are not known here, may drive one polarisation or both.
  const double driven = spec.axes[layout.outer[0]].invariant() ? 0.7 : 1;
  const double row_work = driven * (layout.blocks + kPmlWork * pml_blocks) + layout.row_overhead();
  return {rows * row_bytes + rows_per_sample * tally.bytes,
          layout.parts * (rows * row_work + rows_per_sample * tally.work)};
}

// Coefficients that only one patch uses stand for as many more in the rows that were not sampled.
double coefficient_bytes(const Layout& layout, const Tally& tally, double rows) {
  double vectors = 0;
  for (const auto& [start, use] : tally.coefficients)
    vectors += use.first * (use.second.size() == 1 ? rows / tally.rows : 1);
  return vectors * layout.lanes * double(sizeof(float));
}

}  // namespace

Footprint footprint_of(const Spec& spec) {
  const Layout layout(spec, choose_kernels(spec.tuning.instruction_set).lanes);
  const size_t wanted = std::clamp<size_t>(layout.rows() * size_t(layout.cells[2]) / kCellsPerPatch, 5, kMostPatches);
  const size_t patches = std::min(wanted, patches_along(layout, 0) * patches_along(layout, 1));
  const Tally tally = sample_rows(spec, layout, 0, patches, patches);
  const double rows = double(layout.rows());
  const auto [bytes, work] = cost_of(spec, layout, tally, rows, layout.pml_blocks_per_row(spec));
  return {bytes + coefficient_bytes(layout, tally, rows), work, layout.useful_threads(spec.threads)};
}

Profile profile_of(const Spec& spec) {
  const Layout layout(spec, choose_kernels(spec.tuning.instruction_set).lanes);
  const size_t all = patches_along(layout, 0) * patches_along(layout, 1);
  const size_t wanted =
      std::min(all, std::clamp(size_t(kProfileShare * double(all)), kProfilePatches[0], kProfilePatches[1]));
  const size_t per_band = std::min(kPatchesPerBand, patches_along(layout, 0));
  const size_t bands = std::clamp<size_t>(wanted / per_band, 1, patches_along(layout, 1));
  const size_t rows = size_t(layout.cells[1]);
  const AxisSpec& y = spec.axes[layout.outer[1]];
  const double clear_pml_blocks =
      layout.pml_blocks_per_row(spec) - double(layout.blocks) * (y.pml_minus + y.pml_plus) / y.cells;

  Profile profile{layout.cells[0], y.periodic, 2, 0, std::vector<double>(rows), std::vector<double>(rows)};
  std::atomic<bool> coupled{false};
  parallel_for(bands, spec.threads, [&](size_t band, int) {
    const Tally tally = sample_rows(spec, layout, band * per_band, (band + 1) * per_band, bands * per_band);
    if (tally.coupled) coupled = true;
    const Range band_rows{int(band * rows / bands), int((band + 1) * rows / bands)};
    const double coefficients = coefficient_bytes(layout, tally, double(band_rows.size()) * profile.planes);
    for (int j = band_rows.first; j < band_rows.end; j++) {
      const bool in_pml = j < y.pml_minus || j >= y.cells - y.pml_plus;
      const Cost cost = cost_of(spec, layout, tally, profile.planes, clear_pml_blocks + (in_pml ? layout.blocks : 0));
      profile.bytes[size_t(j)] = cost.bytes + coefficients / band_rows.size();
      profile.work[size_t(j)] = cost.work;
    }
  });
  profile.phases = coupled ? 3 : 2;
  profile.row_bytes = std::accumulate(profile.bytes.begin(), profile.bytes.end(), 0.0) / double(layout.rows());
  return profile;
}

// Steps by the powers of the plastic number cover the plane evenly, wherever the sequence ends.
double painting_seconds(const Spec& spec) {
  constexpr double kStep = 0.7548776662;
  const Layout layout(spec, choose_kernels(spec.tuning.instruction_set).lanes);
  VectorPool pool(layout.lanes);
  const auto start = std::chrono::steady_clock::now();
  double seconds = 0;
  size_t rows = 0;
  for (size_t patch = 0; patch < kMostPatches && rows < layout.rows(); patch++) {
    if (seconds > (patch < kFewestTimedPatches ? kLongestTrialSeconds : kTrialSeconds)) break;
    const auto share = [&](double step) { return std::fmod(0.5 + double(patch) * step, 1.0); };
    const Region region = patch_at(spec, layout, {share(kStep), share(kStep * kStep)});
    Bundle bundle(spec, layout, pool, region);
    region.each_row([&](int i, int j) {
      for (int b = 0; b < layout.blocks; b++) bundle.block_at(i, j, b);
    });
    rows += region.rows();
    seconds = std::chrono::duration<double>(std::chrono::steady_clock::now() - start).count();
  }
  return seconds * double(layout.rows()) / (kPatchExcess * double(rows));
}

}  // namespace leapwave::engine
