#include "binding/paint.h"

#include "binding/scene.h"
#include "support/parallel.h"

namespace leapwave::binding {
namespace {

using raster::Painting;
using raster::Samples;

Samples read_samples(const Input& input) {
  Samples samples{read_lengths(input["at"]), read_lengths(input["low"]), read_lengths(input["high"])};
  input.expect(samples.low.size() == samples.at.size() && samples.high.size() == samples.at.size(), "of one length");
  for (size_t n = 0; n < samples.at.size(); n++) input["low"].expect(samples.low[n] <= samples.high[n], "at most high");
  return samples;
}

// Paints slabs of x planes in parallel. Their size is fixed, so that the numbering of mixtures ignores the thread
// count.
Painting paint_slabs(const raster::Scene& scene, int component, const std::array<Samples, 3>& samples, int threads) {
  const size_t planes = samples[0].at.size(), area = samples[1].at.size() * samples[2].at.size();
  const size_t thickness = std::max<size_t>(8, 16384 / std::max<size_t>(area, 1));
  std::vector<Painting> slabs((planes + thickness - 1) / thickness);
  parallel_for(slabs.size(), threads, [&](size_t slab, int) {
    const auto part = [&](const std::vector<double>& all) {
      return std::vector<double>(all.data() + slab * thickness, all.data() + std::min(planes, (slab + 1) * thickness));
    };
    const Samples x{part(samples[0].at), part(samples[0].low), part(samples[0].high)};
    slabs[slab] = scene.paint(component, {x, samples[1], samples[2]});
  });
  Painting whole;
  whole.ids.reserve(planes * area);
  const uint32_t media = scene.media_count();
  for (Painting& slab : slabs) {
    if (whole.shares.size() + slab.shares.size() > UINT32_MAX) throw std::length_error("too many mixtures of media");
    const auto mixtures = uint32_t(whole.starts.size() - 1), shares = uint32_t(whole.shares.size());
    for (uint32_t id : slab.ids) whole.ids.push_back(id < media ? id : id + mixtures);
    for (size_t n = 1; n < slab.starts.size(); n++) whole.starts.push_back(slab.starts[n] + shares);
    whole.shares.insert(whole.shares.end(), slab.shares.begin(), slab.shares.end());
    slab = {};
  }
  return whole;
}

std::array<Samples, 3> read_points(const Input& grid) {
  std::array<Samples, 3> samples = grid.triple(read_samples);
  double points = 1;
  for (const Samples& along : samples) points *= double(along.at.size());
  grid.expect(points <= kMostPoints, "fewer than 2^31 points");
  return samples;
}

Napi::Value open_shares(const Napi::CallbackInfo& info) {
  const auto scene = read_scene({info[0], "scene"});
  const int component = int(Input(info[1], "component").integer(0, 2));
  return typed_array(info.Env(), scene->open_shares(component, read_points({info[2], "samples"})));
}

Napi::Value singular_ratios(const Napi::CallbackInfo& info) {
  const auto scene = read_scene({info[0], "scene"});
  const int radial = int(Input(info[1], "radial").integer(0, 2));
  const int line = int(Input(info[2], "line").integer(0, 2));
  Input(info[2], "line").expect(line != radial, "another axis than radial");
  return typed_array(info.Env(), scene->singular_ratios(radial, line, read_points({info[3], "samples"})));
}

Napi::Value paint(const Napi::CallbackInfo& info) {
  const auto scene = read_scene({info[0], "scene"});
  const int component = int(Input(info[1], "component").integer(0, 2));
  const std::array<Samples, 3> samples = read_points({info[2], "samples"});
  const Painting painting = paint_slabs(*scene, component, samples, int(Input(info[3], "threads").integer(1, 4096)));

  std::vector<uint32_t> media, entries;
  std::vector<float> weights;
  std::vector<uint8_t> series;
  for (const raster::Share& share : painting.shares) {
    media.push_back(share.medium);
    entries.push_back(share.sample);
    weights.push_back(share.weight);
    series.push_back(share.series);
  }
  Napi::Object result = Napi::Object::New(info.Env());
  result.Set("ids", typed_array(info.Env(), painting.ids));
  result.Set("starts", typed_array(info.Env(), painting.starts));
  result.Set("media", typed_array(info.Env(), media));
  result.Set("samples", typed_array(info.Env(), entries));
  result.Set("weights", typed_array(info.Env(), weights));
  result.Set("series", typed_array(info.Env(), series));
  return result;
}

}  // namespace

void export_paint(Napi::Env env, Napi::Object exports) {
  exports.Set("paint", Napi::Function::New(env, paint));
  exports.Set("openShares", Napi::Function::New(env, open_shares));
  exports.Set("singularRatios", Napi::Function::New(env, singular_ratios));
}

}  // namespace leapwave::binding
