#include "binding/engine_spec.h"

#include "binding/scene.h"

namespace leapwave::binding {
namespace {

using namespace engine;

Stagger read_stagger(const Input& in) {
  return {{in["at"].copy<double>(), in["low"].copy<double>(), in["high"].copy<double>()},
          {in["gain"].copy<float>(), in["decay"].copy<float>(), in["feed"].copy<float>()},
          in["conductivity"].copy<double>()};
}

AxisSpec read_axis(const Input& in) {
  return {int(in["cells"].integer()),    in["periodic"].boolean(),     in["blochPhase"].number(),
          int(in["pmlMinus"].integer()), int(in["pmlPlus"].integer()), read_stagger(in["nodes"]),
          read_stagger(in["centres"])};
}

std::complex<double> read_complex(const Input& in) { return {in["real"].number(), in["imag"].number()}; }

Response read_response(const Input& in) {
  const auto read_pole = [](const Input& pole) {
    return Pole{read_complex(pole["rate"]), read_complex(pole["feedback"])};
  };
  Response response{in["inertia"].number(), in["loss"].number(), in["permittivity"].number(),
                    in["poles"].list(read_pole)};
  in.expect(response.poles.size() <= 1000, "a medium of at most 1000 poles");
  return response;
}

Patch read_patch(const Input& in) {
  return {int(in["component"].integer()), in["indices"].triple([](const Input& axis) { return axis.copy<int32_t>(); })};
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
  if (in["transform"].absent()) return {read_patch(in["patch"]), -1, read_clock(in["clock"])};
  return {read_patch(in["patch"]), int(in["transform"].integer()), {}};
}

Tuning read_tuning(const Input& in) {
  Tuning tuning;
  if (in.absent()) return tuning;
  if (!in["instructionSet"].absent()) tuning.instruction_set = in["instructionSet"].text();
  if (!in["vectorAxis"].absent()) tuning.vector_axis = int(in["vectorAxis"].integer());
  if (!in["tileWidth"].absent()) tuning.tile_width = int(in["tileWidth"].integer());
  return tuning;
}

}  // namespace

Spec read_engine_spec(const Input& in) {
  Spec spec;
  spec.axes = in["axes"].triple(read_axis);
  spec.complex_fields = in["complexFields"].boolean();
  spec.scene = read_scene(in["scene"]);
  spec.media = in["media"].list([](const Input& medium) { return medium.triple(read_response); });
  spec.currents = in["currents"].list(read_current);
  spec.transforms = in["transforms"].list(read_transform);
  spec.recorders = in["recorders"].list(read_recorder);
  spec.threads = int(in["threads"].integer(1, 4096));
  spec.tuning = read_tuning(in["tuning"]);
  check(spec);
  return spec;
}

}  // namespace leapwave::binding
