#include "binding/engine.h"

#include <memory>

#include "binding/engine_spec.h"
#include "binding/ranks.h"
#include "engine/cpu.h"
#include "engine/engine.h"
#include "engine/footprint.h"

namespace leapwave::binding {
namespace {

class EngineObject : public Napi::ObjectWrap<EngineObject> {
 public:
  explicit EngineObject(const Napi::CallbackInfo& info) : ObjectWrap(info) {
    stop_ = read_stop({info[1], "stop"});
    engine_ = std::make_unique<engine::Engine>(read_engine_spec({info[0], "spec"}), stop_, link_to_ranks());
    sums_ = engine_->recorders().sums();
    stop_memory_ = Napi::Persistent(info[1].As<Napi::Object>());
  }

  static Napi::Function define(Napi::Env env) {
    return DefineClass(
        env, "Engine",
        {InstanceMethod("advance", &EngineObject::advance), InstanceMethod("spectrum", &EngineObject::spectrum),
         InstanceMethod("takeTrace", &EngineObject::take_trace), InstanceMethod("describe", &EngineObject::describe),
         InstanceMethod("hottestCell", &EngineObject::hottest_cell), InstanceMethod("heat", &EngineObject::heat),
         InstanceMethod("stateSizes", &EngineObject::state_sizes),
         InstanceMethod("busyShare", &EngineObject::busy_share), InstanceMethod("peek", &EngineObject::peek),
         InstanceMethod("readState", &EngineObject::read_state),
         InstanceMethod("writeState", &EngineObject::write_state), InstanceMethod("readSums", &EngineObject::read_sums),
         InstanceMethod("writeSums", &EngineObject::write_sums), InstanceMethod("resumeAt", &EngineObject::resume_at),
         InstanceMethod("writeUnreduced", &EngineObject::write_unreduced),
         InstanceMethod("resample", &EngineObject::resample), InstanceMethod("retire", &EngineObject::retire),
         InstanceMethod("dispose", &EngineObject::dispose)});
  }

 private:
  engine::Engine& live() const {
    if (!engine_) throw std::logic_error("the engine has been disposed of");
    return *engine_;
  }

  static size_t index(const Napi::Value& value, const char* name) { return size_t(Input(value, name).integer()); }

  engine::Sums& sums_of(const Napi::Value& recorder) const {
    const size_t number = index(recorder, "recorder");
    if (number >= sums_.size() || !sums_[number]) throw std::out_of_range("the recorder keeps no sums");
    return *sums_[number];
  }

  Napi::Value advance(const Napi::CallbackInfo& info) {
    return Napi::Number::New(info.Env(), live().advance(int(Input(info[0], "steps").integer(1))));
  }

  Napi::Value spectrum(const Napi::CallbackInfo& info) {
    return typed_array(info.Env(), sums_of(info[0]).spectrum(index(info[1], "frequency")));
  }

  void resample(const Napi::CallbackInfo& info) {
    const engine::Stencils stencils = read_stencils({info[1], "stencils"});
    const bool keeps = info[4].ToBoolean();
    sums_of(info[0]).resample(stencils, Input(info[2], "factors").view<double>(), Input(info[3], "to").view<float>(),
                              !engine_ && !keeps, stop_);
  }

  Napi::Value take_trace(const Napi::CallbackInfo& info) {
    return typed_array(info.Env(), live().recorders().take_trace(index(info[0], "recorder")));
  }

  Napi::Value hottest_cell(const Napi::CallbackInfo& info) {
    const std::array<int, 3> cell = live().heat().cell();
    return typed_array(info.Env(), std::vector<int32_t>(cell.begin(), cell.end()));
  }

  Napi::Value heat(const Napi::CallbackInfo& info) {
    const engine::Heat found = live().heat();
    Napi::Object facts = Napi::Object::New(info.Env());
    facts["hottest"] = typed_array(info.Env(), std::vector<int32_t>(found.hottest.begin(), found.hottest.end()));
    facts["size"] = found.size;
    facts["overflowed"] = found.overflowed;
    facts["sums"] = typed_array(info.Env(), std::vector<double>(found.sums.begin(), found.sums.end()));
    return facts;
  }

  Napi::Value describe(const Napi::CallbackInfo& info) {
    Napi::Object facts = Napi::Object::New(info.Env());
    facts["instructionSet"] = live().instruction_set();
    facts["threads"] = live().threads();
    facts["phases"] = live().phases();
    facts["statePieces"] = double(live().state().pieces());
    return facts;
  }

  Napi::Value busy_share(const Napi::CallbackInfo& info) { return Napi::Number::New(info.Env(), live().busy_share()); }

  Napi::Value peek(const Napi::CallbackInfo& info) {
    const engine::Patch patch = read_patch({info[0], "patch"});
    return typed_array(info.Env(), live().peek(patch));
  }

  Napi::Value state_sizes(const Napi::CallbackInfo& info) {
    return typed_array(info.Env(), live().state().sizes(index(info[0], "piece")));
  }

  Napi::Value read_state(const Napi::CallbackInfo& info) {
    return typed_array(info.Env(), live().state().read(index(info[0], "piece")));
  }

  void write_state(const Napi::CallbackInfo& info) {
    live().state().write(index(info[0], "piece"), Input(info[1], "values").view<float>());
  }

  static engine::Range planes_of(const engine::Sums& sums, const Napi::Value& value) {
    const Input planes(value, "planes");
    return planes.absent() ? sums.planes()
                           : engine::Range{int(planes["first"].integer()), int(planes["end"].integer())};
  }

  Napi::Value read_sums(const Napi::CallbackInfo& info) {
    const engine::Sums& sums = sums_of(info[0]);
    return typed_array(info.Env(), sums.read(index(info[1], "frequency"), planes_of(sums, info[2])));
  }

  void write_sums(const Napi::CallbackInfo& info) {
    engine::Sums& sums = sums_of(info[0]);
    sums.write(index(info[1], "frequency"), planes_of(sums, info[3]), Input(info[2], "values").view<double>());
  }

  void write_unreduced(const Napi::CallbackInfo& info) {
    sums_of(info[0]).write_unreduced(index(info[1], "frequency"), Input(info[2], "values").view<double>());
  }

  void resume_at(const Napi::CallbackInfo& info) { live().resume_at(Input(info[0], "step").integer()); }

  void retire(const Napi::CallbackInfo&) { engine_.reset(); }

  void dispose(const Napi::CallbackInfo&) {
    engine_.reset();
    sums_.clear();
  }

  Napi::ObjectReference stop_memory_;
  engine::StopFlag stop_;
  std::unique_ptr<engine::Engine> engine_;
  std::vector<std::shared_ptr<engine::Sums>> sums_;
};

Napi::Value footprint(const Napi::CallbackInfo& info) {
  const engine::Footprint found = engine::footprint_of(read_engine_spec({info[0], "spec"}));
  Napi::Object facts = Napi::Object::New(info.Env());
  facts["bytes"] = found.bytes;
  facts["work"] = found.work;
  facts["threads"] = found.threads;
  return facts;
}

Napi::Value painting_seconds(const Napi::CallbackInfo& info) {
  return Napi::Number::New(info.Env(), engine::painting_seconds(read_engine_spec({info[0], "spec"})));
}

Napi::Value instruction_sets(const Napi::CallbackInfo& info) {
  Napi::Array names = Napi::Array::New(info.Env());
  for (const kernels::Kernels* kernels : engine::runnable_kernels()) names[names.Length()] = kernels->name;
  return names;
}

}  // namespace

void export_engine(Napi::Env env, Napi::Object exports) {
  exports["Engine"] = EngineObject::define(env);
  exports["footprint"] = Napi::Function::New(env, footprint);
  exports["paintingSeconds"] = Napi::Function::New(env, painting_seconds);
  exports["instructionSets"] = Napi::Function::New(env, instruction_sets);
}

}  // namespace leapwave::binding
