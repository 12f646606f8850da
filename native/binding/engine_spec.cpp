#include "binding/engine_spec.h"

#include "binding/scene.h"

namespace leapwave::binding {
namespace {

using namespace engine;

Stagger read_stagger(const Input& in) {
  return {{in["at"].copy<double>(), in["low"].copy<double>(), in["high"].copy<double>()},
          {in["gain"].copy<float>(), in["decay"].copy<float>(), in["feed"].copy<float>()},
          in["conductivity"].copy<double>(),
          in["depth"].copy<double>()};
}

AxisSpec read_axis(const Input& in) {
  return {int(in["cells"].integer()),    in["periodic"].boolean(),     in["blochPhase"].number(),
          int(in["pmlMinus"].integer()), int(in["pmlPlus"].integer()), read_stagger(in["nodes"]),
          read_stagger(in["centres"])};
}

double read_number(const Input& in) { return in.number(); }

std::array<double, 2> read_pair(const Input& in) {
  const std::vector<double> values = in.list(read_number);
  in.expect(values.size() == 2, "two numbers");
  return {values[0], values[1]};
}

Nonlinearity read_nonlinearity(const Input& in) {
  return {in["cubic"].number(),        in["kerr"].number(),          in["absorption"].number(),
          in["generation"].number(),   in["recombination"].number(), in["carrierLoss"].number(),
          read_pair(in["carrierChi"]), read_pair(in["powers"])};
}

Tensor read_tensor(const Input& in) {
  const auto read_row = [](const Input& row) { return row.triple(read_number); };
  return {read_row(in["scale"]), in["mixes"].list([&](const Input& mix) { return mix.triple(read_row); })};
}

Branch read_branch(const Input& in) {
  const Branch branch{in["resistance"].number(), in["rate"].number()};
  in.expect(branch.resistance >= 0 && branch.rate >= 0 && branch.rate <= 2, "passive");
  return branch;
}

MediumSpec read_medium(const Input& in) {
  MediumSpec medium;
  medium.tables = in["tables"].triple([](const Input& table) {
    return ResponseTable{size_t(table["poles"].integer()), table["values"].copy<double>(),
                         table["tone"].absent() ? -1 : int(table["tone"].integer()),
                         table["deepValues"].absent() ? std::vector<double>() : table["deepValues"].copy<double>()};
  });
  if (!in["impedance"].absent()) medium.impedance = in["impedance"].list(read_branch);
  if (!in["nonlinearity"].absent()) medium.nonlinearity = read_nonlinearity(in["nonlinearity"]);
  if (!in["tensor"].absent()) medium.tensor = read_tensor(in["tensor"]);
  return medium;
}

CurrentSpec read_current(const Input& in) {
  return {read_patch(in["patch"]), int(in["part"].integer()),   int(in["terms"].integer()),
          in["first"].integer(),   in["signals"].copy<float>(), in["weights"].copy<float>()};
}

Clock read_clock(const Input& in) { return {in["first"].integer(), in["stride"].integer(), in["count"].integer()}; }

TransformSpec read_transform(const Input& in) {
  return {read_clock(in["clock"]), in["angles"].copy<double>(), in["lag"].number(),
          in["start"].number(),    in["end"].number(),          in["width"].number()};
}

RecorderSpec read_recorder(const Input& in) {
  const bool carriers = !in["carriers"].absent() && in["carriers"].boolean();
  if (in["transform"].absent()) return {read_patch(in["patch"]), -1, read_clock(in["clock"]), carriers};
  RecorderSpec recorder{read_patch(in["patch"]), int(in["transform"].integer()), {}, carriers};
  if (!in["reduction"].absent()) recorder.reduction = read_stencils(in["reduction"]);
  recorder.packed = !in["packed"].absent() && in["packed"].boolean();
  return recorder;
}

Tuning read_tuning(const Input& in) {
  Tuning tuning;
  if (in.absent()) return tuning;
  if (!in["instructionSet"].absent()) tuning.instruction_set = in["instructionSet"].text();
  if (!in["vectorAxis"].absent()) tuning.vector_axis = int(in["vectorAxis"].integer());
  if (!in["tileWidth"].absent()) tuning.tile_width = int(in["tileWidth"].integer());
  return tuning;
}

Slab read_slab(const Input& in) {
  const auto whole = [](const Input& value) { return int(value.integer(-2, 1 << 26)); };
  const Input diamonds = in["diamonds"];
  return {{whole(diamonds["rows"]), diamonds["periodic"].boolean(), whole(diamonds["phases"]),
           whole(diamonds["columns"]), whole(diamonds["shift"])},
          {whole(in["positions"]["first"]), whole(in["positions"]["end"])},
          whole(in["rank"]),
          whole(in["ranks"]),
          whole(in["longestPass"])};
}

}  // namespace

Stencils read_stencils(const Input& in) {
  const auto read_term = [](const Input& term) {
    return Term{size_t(term["column"].integer()), {term["real"].number(), term["imag"].number()}};
  };
  return in.triple(
      [&](const Input& axis) { return axis.list([&](const Input& terms) { return terms.list(read_term); }); });
}

Patch read_patch(const Input& in) {
  return {int(in["component"].integer()), in["indices"].triple([](const Input& axis) { return axis.copy<int32_t>(); })};
}

Spec read_engine_spec(const Input& in) {
  Spec spec;
  spec.axes = in["axes"].triple(read_axis);
  spec.complex_fields = in["complexFields"].boolean();
  spec.scene = read_scene(in["scene"]);
  if (!in["magneticScene"].absent()) spec.magnetic_scene = read_scene(in["magneticScene"]);
  spec.media = in["media"].list(read_medium);
  spec.tones = in["tones"].list(read_number);
  spec.rounds = int(in["rounds"].integer());
  spec.least_opening = in["leastOpening"].number();
  if (!in["stride"].absent()) spec.stride = in["stride"].number();
  spec.currents = in["currents"].list(read_current);
  spec.transforms = in["transforms"].list(read_transform);
  spec.recorders = in["recorders"].list(read_recorder);
  spec.threads = int(in["threads"].integer(1, 4096));
  spec.tuning = read_tuning(in["tuning"]);
  if (!in["slab"].absent()) spec.slab = read_slab(in["slab"]);
  check(spec);
  return spec;
}

}  // namespace leapwave::binding
