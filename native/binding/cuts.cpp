#include "binding/cuts.h"

#include "binding/engine_spec.h"
#include "engine/cpu.h"
#include "engine/cuts.h"
#include "engine/recorders.h"

namespace leapwave::binding {
namespace {

Napi::Object object_of(Napi::Env env, engine::Range range) {
  Napi::Object object = Napi::Object::New(env);
  object["first"] = range.first;
  object["end"] = range.end;
  return object;
}

Napi::Value profile(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const engine::Spec spec = read_engine_spec({info[0], "spec"});
  const engine::Profile found = engine::profile_of(spec);
  const std::array outer = engine::Layout(spec, engine::choose_kernels(spec.tuning.instruction_set).lanes).outer;
  Napi::Object facts = Napi::Object::New(env);
  facts["order"] = typed_array(env, std::vector<int32_t>(outer.begin(), outer.end()));
  facts["longestPass"] = engine::longest_pass_of(spec);
  facts["planes"] = found.planes;
  facts["periodic"] = found.periodic;
  facts["phases"] = found.phases;
  facts["rowBytes"] = found.row_bytes;
  facts["work"] = typed_array(env, found.work);
  facts["bytes"] = typed_array(env, found.bytes);
  return facts;
}

engine::Profile read_profile(const Input& in) {
  engine::Profile profile{int(in["planes"].integer(1)), in["periodic"].boolean(),  int(in["phases"].integer(2, 3)),
                          in["rowBytes"].number(),      in["work"].copy<double>(), in["bytes"].copy<double>()};
  const auto is_load = [](double value) { return value > 0 && std::isfinite(value); };
  in.expect(!profile.work.empty() && profile.work.size() == profile.bytes.size() &&
                std::ranges::all_of(profile.work, is_load) && std::ranges::all_of(profile.bytes, is_load),
            "a positive work and size for each row");
  return profile;
}

Napi::Value cut(const Napi::CallbackInfo& info) {
  const Napi::Env env = info.Env();
  const Input team(info[1], "team");
  const double first_rank_bytes = team["firstRankBytes"].number();
  team.expect(first_rank_bytes >= 0 && std::isfinite(first_rank_bytes), "of a finite size");
  const auto [diamonds, shares] =
      engine::cut_between(read_profile({info[0], "profile"}),
                          {int(team["ranks"].integer(1)), int(team["threads"].integer(1, 4096)), first_rank_bytes});
  Napi::Object shape = Napi::Object::New(env);
  shape["rows"] = diamonds.rows;
  shape["periodic"] = diamonds.periodic;
  shape["phases"] = diamonds.phases;
  shape["columns"] = diamonds.columns;
  shape["shift"] = diamonds.shift;
  Napi::Array list = Napi::Array::New(env);
  for (const engine::Share& share : shares) {
    Napi::Object each = Napi::Object::New(env);
    each["diamonds"] = shape;
    each["positions"] = object_of(env, share.positions);
    each["held"] = object_of(env, diamonds.held_rows(share.positions));
    each["work"] = share.work;
    each["bytes"] = share.bytes;
    list[list.Length()] = each;
  }
  return list;
}

}  // namespace

void export_cuts(Napi::Env env, Napi::Object exports) {
  exports["profile"] = Napi::Function::New(env, profile);
  exports["cut"] = Napi::Function::New(env, cut);
}

}  // namespace leapwave::binding
