// What the kernels see of an engine: plain data only. The kernels are compiled once per instruction set, and must share
// no inline function with other code, or the linker might keep a copy that the CPU cannot run.
//
// Axes here are the engine's own (see layout.h). A row runs along z and is a whole number of blocks; a block holds
// `lanes` cells as six vectors, Ex, Ey, Ez, Hx, Hy, Hz. Complex fields keep the imaginary row after the real one.
#pragma once

#include <cstddef>
#include <cstdint>

#include "kernels/records.h"

namespace leapwave::kernels {

// The parts of a time step, as bits, in the order in which a cell takes them.
enum Phase : int { kMagnetic = 1, kElectric = 2, kCoupled = 4 };

// Where nothing varies along x, the fields part into two sets that never meet, and often only one is driven.
enum Polarisation : int { kAlongX = 1, kAcrossX = 2, kBothPolarisations = 3 };  // of E

// Work beside the curls, as bits. A row does those that both it and the step have.
enum Extra : uint8_t {
  kCurrents = 1,
  kSpectra = 2,
  kTraces = 4,
  kResponses = 8,
  kEnergy = 16,
  kScales = 32,  // of H, and the loss of metal surfaces
  kActives = 64,
  kTensors = 128  // of crystals, and of surfaces
};

struct AxisCell {
  CurlFactors<float> factors;
  int32_t pml_layer;  // which slice of the axis's PML memory, or -1 for none
  int32_t run_end;  // the cells from this one up to there are all in the PML or all clear of it, and none is at an end
};

struct AxisView {
  int cells;
  bool periodic;
  float turn_cos, turn_sin;  // the Bloch factor of one period
  const AxisCell* at;
  int pml_layers;
  float* psi;  // a Psi for each block in the PML
};

// A block with loss or poles. Its coefficients are the loss, then each RealPole and each ComplexPole. Each of these
// stands once if the block is isotropic, and otherwise for Ex, Ey and Ez in turn. Its state is [pole][component].
struct ResponseBlock {
  uint32_t block;
  uint32_t coefficients;  // in vectors
  uint32_t state;         // in vectors
  uint16_t real_poles;
  uint16_t complex_poles : 15, isotropic : 1;
};

// A block whose coefficients are MagneticScales.
struct ScaleBlock {
  uint32_t block;
  uint32_t coefficients;  // in vectors
};

// A block that is nonlinear or modulated. For each component, its coefficients are a NonlinearLaw, a Modulation for
// each tone and any CarrierLaw, and its state is one vector for each part and any CarrierState.
struct ActiveBlock {
  uint32_t block;
  uint32_t coefficients;  // in vectors
  uint32_t state;         // in vectors
  uint16_t tones;
  bool nonlinear, carriers;
};
constexpr int kCarrierSteps = 32;

struct Phasor {
  float cos, sin;
};

// A row that holds a tensor medium. For each block, its coefficients are TensorScales and a TensorMix for each channel.
// Its state is [part][block][channel][component].
struct CoupledRow {
  uint32_t coefficients, state;  // in vectors
  int first_block, end_block;
};

struct CouplingView {
  int channels;
  int block_vectors;      // of coefficients
  const uint32_t* slots;  // per row, into `rows`
  const CoupledRow* rows;
  const float* coefficients;
  float* states;
  const float* to_nodes[3];  // NodeWeights for each node; along z, for each block
};

// Lists per row: row r has items[starts[r]] up to items[starts[r + 1]].
template <class Item>
struct RowLists {
  const uint32_t* starts;
  const Item* items;
};

// An edge of a surface, and the lane of a block that steps it; engine/surfaces.h has the method.
struct SurfaceEdge {
  uint32_t field;   // in floats, from the start of its row
  uint32_t record;  // in vectors
  uint32_t lane;
};

// The record of a block of surface edges holds, as vectors:
//   a SurfaceHead;
//   for each neighbour, the floats from the start of the record to its change, as integers;
//   for each term its weights, and unless it is the constant one, a SurfaceTermHead and the state of its poles.
struct SurfaceBlock {
  uint32_t record;  // in vectors
  uint32_t first_term;
  uint16_t terms;  // the first is constant, and the others are not
  uint16_t neighbours;
};
// Eight edges, with both parts of a complex field, and the other part of the edge itself.
constexpr uint16_t kMostNeighbours = 17;

// A term has a weight for the edge itself, and one for each neighbour of a range. Unless it is constant, its law is the
// loss and the poles, as in an isotropic ResponseBlock.
struct SurfaceTerm {
  uint32_t law;  // in vectors
  uint16_t real_poles, complex_poles;
  uint16_t first_neighbour, end_neighbour;
};

struct SurfaceView {
  RowLists<SurfaceEdge> edges;    // three lists for each row, one for each component
  RowLists<SurfaceBlock> blocks;  // of the edges that each row completes
  const SurfaceTerm* terms;
  float* records;
  bool present;
  bool coupled;   // whether any edge draws on another
  bool crystals;  // whether any medium has off-diagonal terms
};

// A face on lossy metal. For each part, its state is H as the last step left it, and the current of each branch.
struct SkinFace {
  uint32_t field;  // in floats, from the start of its row
  uint32_t state;  // in floats
  uint32_t first_branch, branches;
  float gain;
};

struct SkinBranch {
  float resistance, rate;
};

// All null if there is no such face. The faces of a row are in the order of their fields.
struct SkinView {
  RowLists<SkinFace> faces;
  const SkinBranch* branches;
  float* states;
};

// One row of a patch: `first` is the number of its first point.
struct Tap {
  uint32_t owner, first;
};

struct PatchView {
  const uint32_t* offsets;  // of each point of a row, in floats from the row's start
  uint32_t per_row;
  bool magnetic;
  size_t points;
};

struct CurrentView {
  PatchView patch;
  int terms;
  int64_t first, steps;
  const float *signals, *weights;
};

// The free carriers at one point of E. All are null where its medium frees none.
struct CarrierTap {
  const float *made, *density;  // of its CarrierState
  const float* share_lost;      // of its CarrierLaw
};

struct RecorderView {
  PatchView patch;
  const CarrierTap* carriers;  // per point; null in a recorder of a field
  const int32_t* slots;        // per step of the pass: which sample it is, or -1
  float* samples;              // [slot][part][point]
};

struct View {
  AxisView x, y, z;
  Polarisation polarisation;
  int parts;  // 1 for real fields, 2 for complex
  int blocks;
  int clear_begin, clear_end;  // the blocks of a row that are clear of the z PML
  int first_row, held_rows;    // see Layout
  size_t row_stride, plane_stride;
  float* fields;
  const float* zeros;      // a row of them
  const float* z_factors;  // CurlFactors for each block
  const uint32_t* block_media;
  const float* coefficients;  // block_media counts vectors into it, to 1 / inertia of Ex, Ey and Ez
  float* pole_states[2];      // per part
  const uint8_t* row_extras;
  RowLists<ResponseBlock> responses;
  RowLists<ScaleBlock> scales;
  RowLists<ActiveBlock> actives;
  float* active_states;
  const Phasor* tone_phasors;  // [step of the pass][tone], at the end of the step
  int rounds;
  CouplingView coupling;
  SurfaceView surfaces;
  SkinView skins;
  RowLists<Tap> current_taps, spectrum_taps, trace_taps;
  const CurrentView* currents;
  const RecorderView* recorders;
  const float* z_widths;
  double* row_energy;
  int64_t first_step;          // of this pass
  const uint8_t* step_extras;  // per step of the pass
};

// Rows [first_row, end_row) of one plane, to be taken through some phases of one step of the pass.
struct Slice {
  int step, plane, first_row, end_row, phases;
};

// Memory to be brought into the cache while a front is worked on. Each row fetches the chunk at `place`, kFetchVectors
// vectors with each of its blocks, and moves on by `pace`. Both count chunks in units of 1 / kPaceUnit.
struct Fetches {
  const char* const* chunks;
  size_t place, pace;
};
constexpr size_t kFetchVectors = 2;
constexpr size_t kPaceUnit = 1024;

// A thread's own memory: kScratchRows rows.
struct Workspace {
  float* scratch;
  Fetches fetches;
};
constexpr int kScratchRows = 4;

// Sums are kept for groups of this many points, as [group][frequency][real, imaginary][point].
constexpr size_t kGroup = 32;
constexpr size_t kMostSamples = 64;

// Adds samples[s * stride + point] * phasors[frequency][s] to one group's sums, one sample after another.
struct TransformJob {
  const float* samples;
  size_t stride, sample_count, points, frequencies;
  const double* phasors;
  double* sums;
};

// See project_jobs.h.
struct FarJob;
struct ExactJob;
struct WavesJob;
struct BackJob;

struct Kernels {
  const char* name;
  int lanes;
  void (*sweep)(const View&, Workspace&, const Slice&);
  void (*mend_seams)(const View&);  // sets the ghost cells of periodic rows from the real ones
  void (*transform)(const TransformJob&);
  void (*project_far)(const FarJob&);
  void (*project_exact)(const ExactJob&);
  void (*sum_waves)(const WavesJob&);
  void (*project_back)(const BackJob&);
};

}  // namespace leapwave::kernels
